package fathom.draw.state;

/** How many samples a pixel has, and what is read back of their depths. */
public record Multisampling(int samples, Resolve resolve) {
  public static final Multisampling NONE = new Multisampling(1, Resolve.SAMPLE_ZERO);

  /** The standard positions for 1, 2, 4 and 8 samples: x and y in sixteenths, from the pixel's top left. */
  private static final int[] POSITIONS = {
    8, 8,
    12, 12, 4, 4,
    6, 2, 14, 6, 2, 10, 10, 14,
    9, 5, 7, 11, 13, 9, 5, 3, 3, 13, 1, 7, 11, 15, 15, 1};

  /** Colour is always averaged. */
  public enum Resolve { SAMPLE_ZERO, MIN, MAX, AVERAGE }

  /** The viewport in which the centres of the pixels see what one of their samples does. */
  public Viewport forSample(Viewport port, int sample) {
    int at = 2 * (samples - 1 + sample);
    return new Viewport(port.x(), port.y(), port.width(), port.height(),
        (8 - POSITIONS[at]) / 16f, (POSITIONS[at + 1] - 8) / 16f);
  }
}
