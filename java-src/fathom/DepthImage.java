package fathom;

import fathom.frame.Frame;
import fathom.frame.Readback;
import fathom.raster.Rasterizer;
import java.util.List;
import java.util.Optional;

/** What {@link Fathom#render} drew. Pixels count from the bottom left, as gl_FragCoord does. */
public final class DepthImage {
  private final Rasterizer rasterizer;
  private final Frame frame;
  private final List<String> partNames;

  DepthImage(Rasterizer rasterizer, Frame frame, List<String> partNames) {
    this.rasterizer = rasterizer;
    this.frame = frame;
    this.partNames = partNames;
  }

  public int width() {
    return frame.width();
  }

  public int height() {
    return frame.height();
  }

  /** The value that the buffer stores, on the scale 0 to 1. */
  public double windowDepthAt(int x, int y) {
    return checked(x, y).windowDepth(x, y);
  }

  /** The distance along the view axis that the stored value stands for, or 0 where nothing was drawn. */
  public double eyeDepthAt(int x, int y) {
    return rasterizer.eyeDepths(checked(x, y)).at(x, y);
  }

  /** The name of the part that a pixel shows. */
  public Optional<String> partAt(int x, int y) {
    int surface = checked(x, y).surface(x, y);
    return surface < 0 ? Optional.empty() : Optional.of(partNames.get(surface));
  }

  /** A new array of every pixel's eye depth, with the top row first, as pictures have it. */
  public double[] eyeDepths() {
    return Readback.eyeDepths(rasterizer.eyeDepths(frame));
  }

  /** The name of the kernel that drew it, which starts with "vector" or "scalar". */
  public String kernel() {
    return rasterizer.kernel().name();
  }

  private Frame checked(int x, int y) {
    if (x < 0 || y < 0 || x >= width() || y >= height()) {
      throw new InputException("The pixel " + x + ", " + y + " is outside the image of " + width() + " x "
          + height() + ".");
    }
    return frame;
  }
}
