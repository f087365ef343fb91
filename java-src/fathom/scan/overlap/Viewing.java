package fathom.scan.overlap;

import fathom.buffer.DepthFormat;
import fathom.buffer.DepthMapping;
import fathom.buffer.DepthRange;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.draw.state.Projection;
import fathom.spatial.Instance;
import fathom.surface.ColorDifference;
import java.util.Arrays;
import java.util.List;

/** From how far a model is seen, and what its depth buffer and its screen can tell apart there. It is immutable. */
public final class Viewing {
  /** Sizes in pixels are those of a screen with this many rows. */
  private static final int ROWS = 1080;


  /** A fight on fewer pixels of that screen is a crumb. */
  static final double CRUMB_PIXELS = 1920.0 * ROWS / ColorDifference.PIXELS_PER_CRUMB;

  private static final int STEPS = 1024;
  private static final double WIDEST_SHARE = 0.25;

  /** With no near plane to go by, a person comes close enough to notice a sticker of 10 cm in a hall of 100 m. */
  private static final double DIAGONALS_PER_CLOSEST = 25;

  private final double near;
  private final double far;
  private final double distance;
  private final double closest;
  private final boolean perspective;
  private final double pixel;

  /** The greatest step of the buffer up to each of some distances, which rise geometrically. */
  private final double[] gaps = new double[STEPS + 1];

  private final double firstDistance;
  private final double logRatio;
  private final double farthestGap;

  /** For a model whose box has this {@code diagonal}, seen from as far as {@code farthest} or the far plane. */
  public Viewing(DrawList list, double diagonal, double farthest, boolean statesNear) {
    List<DepthMapping> mappings = list.passes().stream().map(pass -> mapping(list, pass)).toList();
    near = mappings.stream().mapToDouble(DepthMapping::near).min().orElseThrow();
    far = mappings.stream().mapToDouble(DepthMapping::far).max().orElseThrow();
    distance = Math.min(farthest, far);
    closest = Math.max(2 * near, near <= 0 ? diagonal / 20
        : statesNear ? Math.min(10 * near, diagonal / 2) : diagonal / DIAGONALS_PER_CLOSEST);
    Projection projection = list.passes().get(0).projection();
    perspective = projection.isPerspective();
    pixel = 2 / Math.abs(projection.matrix().m11()) / ROWS;
    firstDistance = near > 0 ? near : closest / 2;
    // The table runs on past the farthest view, since a camera stands back from where a fight starts.
    logRatio = Math.log(Math.max(2, 4 * distance / firstDistance)) / STEPS;
    for (int i = 0; i <= STEPS; i++) {
      double step = step(mappings, list.format(), Math.min(far, firstDistance * Math.exp(i * logRatio)));
      gaps[i] = Math.max(step, i == 0 ? Double.MIN_NORMAL : Math.nextUp(gaps[i - 1]));
    }
    farthestGap = gapAt(distance);
  }

  private static DepthMapping mapping(DrawList list, Pass pass) {
    DepthRange range = pass.draws().isEmpty() ? DepthRange.FULL : pass.draws().get(0).depth().range();
    return pass.projection().mapping(list.encoding(), range.high() > range.low() ? range : DepthRange.FULL);
  }

  /** Where passes slice the depth, each distance has the step of the first that holds it. */
  private static double step(List<DepthMapping> mappings, DepthFormat format, double eyeDepth) {
    for (DepthMapping mapping : mappings) {
      if (eyeDepth >= mapping.near() && eyeDepth <= mapping.far()) {
        return mapping.resolution(eyeDepth, format);
      }
    }
    return 0;
  }

  public double near() {
    return near;
  }

  public double far() {
    return far;
  }

  /** The farthest that the model is seen from. */
  public double distance() {
    return distance;
  }

  /** The nearest that a person is taken to come: ten times a stated near plane, if the model is that large. */
  public double closest() {
    return closest;
  }

  /** The widest gap that is lost in the buffer from any distance up to this one: one step of it. */
  public double gapAt(double eyeDepth) {
    double place = Math.log(Math.max(1, eyeDepth / firstDistance)) / logRatio;
    int index = (int) Math.min(STEPS - 1, place);
    return gaps[index] * Math.pow(gaps[index + 1] / gaps[index], place - index);
  }

  /**
   * The widest gap at which a part overlaps another. A very near plane can lose a gap as wide as the scene, and every
   * part would then be set against every other.
   */
  public double widestGap(Instance part) {
    return Math.min(farthestGap, WIDEST_SHARE * part.bounds.diagonal());
  }

  /** The least distance from which a gap is lost: 0 for no gap, and infinity for one that never is. */
  public double fromDistance(double gap) {
    if (gap <= gaps[0] || gap >= gaps[STEPS]) {
      return gap == 0 ? 0 : gap <= gaps[0] ? firstDistance : Double.POSITIVE_INFINITY;
    }
    int found = Arrays.binarySearch(gaps, gap);
    int index = found >= 0 ? found : -found - 2;
    return firstDistance * Math.exp(logRatio * (index + (gap - gaps[index]) / (gaps[index + 1] - gaps[index])));
  }

  /** The width of a pixel at a distance. */
  public double pixelAt(double eyeDepth) {
    return perspective ? pixel * eyeDepth : pixel;
  }

  /** From how far off an area is only a crumb. */
  public double crumbDistance(double area) {
    return perspective ? Math.sqrt(area / CRUMB_PIXELS) / pixel : Double.POSITIVE_INFINITY;
  }

  /** The width of a pixel from as near as a gap fights, and as a person comes to triangles of some width. */
  public double pixelFor(double gap, double width) {
    return pixelAt(Math.max(fromDistance(gap), Math.max(closest, width / 4)));
  }
}
