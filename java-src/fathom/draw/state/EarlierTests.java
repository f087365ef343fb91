package fathom.draw.state;

/**
 * The tests that come before the depth test, in their order. Any of them may be null.
 *
 * @param bounds the stored depths at which a fragment goes on, with both ends
 * @param front the stencil test of front faces and lines; {@code back} is null only if this is
 */
public record EarlierTests(Scissor scissor, Bounds bounds, Stencil front, Stencil back) {
  /** A box of pixels, from the bottom left. */
  public record Scissor(int x, int y, int width, int height) {
    public boolean holds(int pixelX, int pixelY) {
      return pixelX >= x && pixelX - x < width && pixelY >= y && pixelY - y < height;
    }
  }

  /** Window depths. */
  public record Bounds(double min, double max) {}

  /** Whether any of them can drop a fragment. */
  public boolean mayDrop() {
    return scissor != null || bounds != null
        || (front != null && (front.compare() != Compare.ALWAYS || back.compare() != Compare.ALWAYS));
  }
}
