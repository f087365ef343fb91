package fathom.raster.kernel;

/** Some pixels of a frame. All bounds are inclusive. */
public final class Rectangle {
  public int left;
  public int bottom;
  public int right;
  public int top;

  public Rectangle set(int newLeft, int newBottom, int newRight, int newTop) {
    left = newLeft;
    bottom = newBottom;
    right = newRight;
    top = newTop;
    return this;
  }

  public boolean isEmpty() {
    return left > right || bottom > top;
  }
}
