package fathom.draw.state;

/** The pixels that the clip volume fills, from the frame's bottom left corner. */
public record Viewport(int x, int y, int width, int height) {
  /** No pixel lies this far from the origin, or farther. */
  public static final int LIMIT = 16384;

  public Viewport {
    if (width < 1 || height < 1 || x > LIMIT - width || y > LIMIT - height) {
      throw new IllegalArgumentException("A viewport holds pixels, all below " + LIMIT);
    }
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
