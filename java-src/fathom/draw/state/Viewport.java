package fathom.draw.state;

/**
 * The pixels that the clip volume fills, from the frame's bottom left corner.
 *
 * @param shiftX how far the picture is moved, in pixels, to bring a sample to each pixel's centre
 */
public record Viewport(int x, int y, int width, int height, float shiftX, float shiftY) {
  /** No pixel lies this far from the origin, or farther. */
  public static final int LIMIT = 16384;

  public Viewport {
    if (width < 1 || height < 1 || x > LIMIT - width || y > LIMIT - height) {
      throw new IllegalArgumentException("A viewport holds pixels, all below " + LIMIT);
    }
  }

  public Viewport(int x, int y, int width, int height) {
    this(x, y, width, height, 0, 0);
  }

  /** The first column past the viewport. */
  public int right() {
    return x + width;
  }

  /** The first row past the viewport. */
  public int top() {
    return y + height;
  }
}
