package fathom.check;

import static fathom.draw.DrawList.NO_ID;

import fathom.buffer.Tiling;
import fathom.check.exact.CheckedDraws;
import fathom.check.exact.ExactTriangle;
import fathom.check.exact.ExactTriangles;
import fathom.check.pair.Detail;
import fathom.check.pair.Finding;
import fathom.frame.EyeDepths;
import fathom.frame.Frame;
import fathom.raster.Rasterizer;
import fathom.surface.PictureDifference;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A frame held against the truth. It reads the frame, so it lasts until that is drawn again. Its
 * memory grows with the pixels and the calls, and never with pairs of them.
 */
public final class ViewCheck {
  /** In thousandths of the frame's side: how far from a fight a fix may move its outline. */
  private static final int NEAR = 25;

  final CheckedDraws draws;
  private final TileFindings[] tiles;
  private final List<Fight> fights;
  private final Clipping clipping;
  private final ExactTriangles shownTriangles;
  private final ExactTriangles rivalTriangles;

  /**
   * Checks a frame that has ids.
   *
   * @param subjects for each surface, the number by which fights name it
   * @param exempt for each surface, whether it is left out
   */
  public ViewCheck(Rasterizer rasterizer, Frame frame, int[] subjects, boolean[] exempt) {
    draws = new CheckedDraws(rasterizer, frame, subjects, exempt);
    TileFindings[] found = new TileFindings[draws.list.tiling().tileCount()];
    rasterizer.visit(draws.list, () -> new TileChecker(draws, found));
    tiles = found;
    Map<Long, Fight> byPair = new LinkedHashMap<>();
    visited().forEach(tile -> tile.fights.forEach(fight -> byPair.merge(fight.key(), fight, Fight::absorb)));
    fights = List.copyOf(byPair.values());
    clipping = new Clipping(rasterizer, draws);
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

  /** Those among them that show a line, or a surface that the scene leaves out. */
  public int unjudgedPixels() {
    return visited().mapToInt(tile -> tile.unjudgedPixels).sum();
  }

  /** Counts the pixels, away from all that was found and clipped, at which two pictures of this view differ. */
  public int changedElsewhere(int[] before, int[] after) {
    int width = frame().width();
    int height = frame().height();
    return PictureDifference.count(before, after, width, at -> !isNearFinding(at % width, height - 1 - at / width));
  }

  private boolean isNearFinding(int x, int y) {
    int reach = (int) Math.max(2, NEAR * draws.hairline);
    for (int i = 0; i < 25; i++) {
      int aroundX = Math.max(0, Math.min(frame().width() - 1, x + (i % 5 - 2) * reach / 2));
      int aroundY = Math.max(0, Math.min(frame().height() - 1, y + (i / 5 - 2) * reach / 2));
      if (Finding.kind(finding(aroundX, aroundY)) > (i == 12 ? Finding.NONE : Finding.EDGE)) {
        return true;
      }
    }
    return clipping.isClipped(x, y);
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

  /** What the planes cut away. */
  public Clipping clipping() {
    return clipping;
  }

  /** The two sides at a pixel of a fight. */
  public Contest contest(Fight fight, Fight.Pixel pixel) {
    int x = pixel.x();
    int y = pixel.y();
    ExactTriangle rival = rivalTriangles.get(rivalId(x, y));
    boolean seeThrough = Finding.detail(finding(x, y)) == Detail.TRANSPARENT_WRITES_DEPTH;
    int shownId = seeThrough ? draws.log.hidingId(x, y) : frame().id(x, y);
    ExactTriangle shown = shownId == NO_ID ? null : shownTriangles.get(shownId);
    boolean rivalInFront =
        fight.front() == fight.back()
            ? Finding.has(finding(x, y), Finding.RIVAL_IN_FRONT)
            : rival.checked.subject == fight.front();
    return Contest.of(shown, rival, rivalInFront, finding(x, y), x, y);
  }

  /** The number of cameras that draw anything. Passes are compared only if they share one. */
  public long cameraCount() {
    return IntStream.range(0, draws.list.callCount()).map(i -> draws.ofCall(i).layer).distinct().count();
  }

  /** The exact eye depth of a pixel's nearest opaque surface, or NaN if it has none. */
  private double trueEyeDepth(int x, int y) {
    boolean hidden = Finding.has(finding(x, y), Finding.RIVAL_IN_FRONT) && draws.ofId(rivalId(x, y)).call.writesId;
    int id = hidden ? rivalId(x, y) : frame().id(x, y);
    return id == NO_ID ? Double.NaN : shownTriangles.get(id).eyeDepth(x, y);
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
  short[] findings(int tile) {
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
