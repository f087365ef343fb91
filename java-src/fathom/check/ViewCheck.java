package fathom.check;

import static fathom.draw.DrawList.NO_ID;

import fathom.buffer.Tiling;
import fathom.check.exact.CheckedDraws;
import fathom.check.exact.ExactTriangle;
import fathom.check.exact.ExactTriangles;
import fathom.check.exact.CheckedDraw;
import fathom.check.pair.SurfacePair;
import fathom.check.pair.Finding;
import fathom.frame.EyeDepths;
import fathom.frame.Frame;
import fathom.raster.Rasterizer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/**
 * A frame held against the truth. It reads the frame, so it lasts until that is drawn again. Its
 * memory grows with the pixels and the calls, and never with pairs of them.
 */
public final class ViewCheck {
  /**
   * Two surfaces at one pixel, measured along the view axis.
   *
   * @param step the buffer's resolution there
   * @param clearance how far apart, along their normal, they would be safe
   * @param normal in the world, on the side of the eye
   */
  public record Contest(double gap, double step, double clearance, Vector3d normal) {}

  final CheckedDraws draws;
  private final TileFindings[] tiles;
  private final List<Fight> fights;
  private final ExactTriangles shownTriangles;
  private final ExactTriangles rivalTriangles;

  /**
   * Checks a frame that has ids.
   *
   * @param subjects for each surface, the number by which fights name it
   * @param exempt for each surface, whether it is left out
   */
  public ViewCheck(Rasterizer rasterizer, Frame frame, int[] subjects, boolean[] exempt) {
    draws = new CheckedDraws(frame, subjects, exempt);
    TileFindings[] found = new TileFindings[draws.list.tiling().tileCount()];
    CheckedDraws players = draws;
    rasterizer.visit(draws.list, () -> new TileChecker(players, found));
    tiles = found;
    Map<Long, Fight> byPair = new LinkedHashMap<>();
    visited().forEach(tile -> tile.fights.forEach(fight -> byPair.merge(fight.key(), fight, Fight::absorb)));
    fights = List.copyOf(byPair.values());
    shownTriangles = new ExactTriangles(draws);
    rivalTriangles = new ExactTriangles(draws);
  }

  public Frame frame() {
    return draws.frame;
  }

  public List<Fight> fights() {
    return fights;
  }

  /** The pixels that show a surface, or should. */
  public int coveredPixels() {
    return visited().mapToInt(tile -> tile.shownPixels + tile.lostPixels).sum();
  }

  public int edgePixels() {
    return visited().mapToInt(tile -> tile.edgePixels).sum();
  }

  /** Of all that is seen, or should be. It is infinite in an empty frame. */
  public double leastEyeDepth() {
    return visited().mapToDouble(tile -> tile.leastEyeDepth).reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  public double greatestEyeDepth() {
    return visited().mapToDouble(tile -> tile.greatestEyeDepth).reduce(Double.NEGATIVE_INFINITY, Math::max);
  }

  /** The two sides at a pixel of a fight. */
  public Contest contest(Fight.Pixel pixel) {
    int x = pixel.x();
    int y = pixel.y();
    ExactTriangle rival = rivalTriangles.get(rivalId(x, y));
    CheckedDraw checked = rival.checked;
    ExactTriangle shown = frame().id(x, y) == NO_ID ? rival : shownTriangles.get(frame().id(x, y));
    double inverseDepth = rival.held(rival.inverseDepth(x, y));
    double eyeDepth = checked.depthStep.eyeDepth(inverseDepth);
    double otherDepth =
        frame().id(x, y) == NO_ID
            ? checked.call.mapping.far()
            : shown.checked.depthStep.eyeDepth(shown.held(shown.inverseDepth(x, y)));
    boolean coplanar = Finding.kind(finding(x, y)) == Finding.COPLANAR || Finding.has(finding(x, y), Finding.SUNK);
    return new Contest(
        coplanar ? 0 : Math.abs(otherDepth - eyeDepth),
        checked.call.mapping.resolution(eyeDepth, checked.call.format),
        SurfacePair.margin(rival, shown, inverseDepth) / rival.lift(1, inverseDepth)
            + SurfacePair.coplanarTolerance(rival, shown),
        checked.call.pass.view().transpose3x3(new Matrix4d())
            .transformDirection(new Vector3d(rival.normal)).normalize());
  }

  /** The exact eye depth of a pixel's nearest surface, or NaN if it has none. */
  public double trueEyeDepth(int x, int y) {
    int id = Finding.has(finding(x, y), Finding.RIVAL_IN_FRONT) ? rivalId(x, y) : frame().id(x, y);
    if (id == NO_ID) {
      return Double.NaN;
    }
    ExactTriangle nearest = shownTriangles.get(id);
    return nearest.checked.depthStep.eyeDepth(nearest.held(nearest.inverseDepth(x, y)));
  }

  /** The number of pixels whose nearest surface planes at these distances would cut away. */
  public int pixelsOutside(double near, double far) {
    if (near <= leastEyeDepth() && greatestEyeDepth() <= far) {
      return 0;
    }
    int outside = 0;
    for (int y = 0; y < frame().height(); y++) {
      for (int x = 0; x < frame().width(); x++) {
        double eyeDepth = trueEyeDepth(x, y);
        outside += eyeDepth < near || eyeDepth > far ? 1 : 0;
      }
    }
    return outside;
  }

  /** The greatest and the RMS error of the eye depth that a frame of this scene reads back. */
  public double[] depthError(EyeDepths stored) {
    double greatest = 0;
    double squares = 0;
    int count = 0;
    for (int y = 0; y < frame().height(); y++) {
      for (int x = 0; x < frame().width(); x++) {
        double error = Math.abs(stored.at(x, y) - trueEyeDepth(x, y));
        if (!Double.isNaN(error) && stored.writer(x, y) != null) {
          greatest = Math.max(greatest, error);
          squares += error * error;
          count++;
        }
      }
    }
    return new double[] {greatest, count == 0 ? 0 : Math.sqrt(squares / count)};
  }

  /** A tile's findings, or null if it has none. */
  byte[] findings(int tile) {
    return tiles[tile] == null ? null : tiles[tile].findings;
  }

  int finding(int x, int y) {
    TileFindings tile = tileOf(x, y);
    return tile == null ? Finding.NONE : tile.finding(Tiling.offset(x, y));
  }

  int rivalId(int x, int y) {
    return tileOf(x, y).rivalIds[Tiling.offset(x, y)];
  }

  private TileFindings tileOf(int x, int y) {
    return tiles[draws.list.tiling().index(x, y) / Tiling.AREA];
  }

  private Stream<TileFindings> visited() {
    return Arrays.stream(tiles).filter(Objects::nonNull);
  }
}
