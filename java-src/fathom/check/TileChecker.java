package fathom.check;

import static fathom.draw.DrawList.NO_ID;

import fathom.buffer.Tiling;
import fathom.check.exact.CheckedDraw;
import fathom.check.exact.CheckedDraws;
import fathom.check.exact.ExactTriangle;
import fathom.check.exact.ExactTriangles;
import fathom.check.pair.BlendedPair;
import fathom.check.pair.Cause;
import fathom.check.pair.Detail;
import fathom.check.pair.Finding;
import fathom.check.pair.LinePair;
import fathom.check.pair.Pair;
import fathom.check.pair.SurfacePair;
import fathom.draw.DrawCall;
import fathom.draw.EyeTriangle;
import fathom.raster.bin.TileQueue;
import fathom.raster.bin.TileVisitor;
import fathom.raster.kernel.Coverage;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Tile;

/** One thread's share of a check: it judges a pair wherever a fragment comes near what is shown. */
final class TileChecker implements TileVisitor {
  /** A primitive with a box smaller than this is not worth a test of the whole. */
  private static final int SMALL_BOX = 16;

  /** The reach of a depth that a program writes. It is finite, to stay under the floor of what is not judged. */
  private static final double ANYWHERE = 1e300;

  private final CheckedDraws draws;
  private final TileFindings[] tiles;
  private final ExactTriangles shownTriangles;
  private final ExactTriangles rivalTriangles;
  private final Pair opaquePair;
  private final Pair blendedPair;
  private final Pair linePair;
  private final EyeTriangle alphaMask = new EyeTriangle();
  private final FightCounter counter;

  /** For each pixel, the inverse depth under which no fragment can matter there. */
  private final double[] floors = new double[Tiling.AREA];

  private final double[] stripFloors = new double[Tiling.SIDE / Tiling.STRIP];
  private double tileFloor;
  private TileFindings found;

  TileChecker(CheckedDraws draws, TileFindings[] tiles) {
    this.draws = draws;
    this.tiles = tiles;
    shownTriangles = new ExactTriangles(draws);
    rivalTriangles = new ExactTriangles(draws);
    opaquePair = new SurfacePair(draws);
    blendedPair = new BlendedPair(draws);
    linePair = new LinePair(draws);
    counter = new FightCounter(draws);
  }

  @Override
  public void visit(Tile tile, TileQueue primitives, int pass) {
    if (tiles[tile.index] == null) {
      tiles[tile.index] = new TileFindings();
    }
    found = tiles[tile.index];
    loadShown(tile);
    for (Primitive p = primitives.next(); p != null; p = primitives.next()) {
      CheckedDraw checked = draws.ofCall(p.callIndex);
      if (!checked.call.writesColor) {
        if (checked.call.writesDepth) {
          occlude(p, tile);
        }
      } else if (!checked.exempt && checked.call.isSolid(p.id)) {
        contend(checked.call.blends ? blendedPair : opaquePair, p, tile);
      } else if (!checked.exempt) {
        contendAsLine(p, tile);
      }
    }
  }

  @Override
  public void finish(Tile tile) {
    found = tiles[tile.index];
    int[] hiddenIds = draws.log.hiddenIds(tile.index);
    if (found != null && (found.findings != null || hiddenIds != null)) {
      draws.frame.loadIds(tile.index, tile.ids);
      for (int x = tile.x; hiddenIds != null && x <= tile.lastX(); x++) {
        for (int y = tile.y; y <= tile.lastY(); y++) {
          keepHidden(tile, hiddenIds[Tiling.offset(x, y)], x, y);
        }
      }
      if (found.findings != null) {
        counter.count(tile, found);
      }
    }
  }

  /** A fragment that is lost behind a see-through one fights with that, and not with what shows in its place. */
  private void keepHidden(Tile tile, int id, int x, int y) {
    if (id != NO_ID && !draws.ofId(id).exempt && !draws.ofId(draws.log.hidingId(x, y)).exempt) {
      int at = Tiling.offset(x, y);
      ExactTriangle hidden = rivalTriangles.get(id);
      found.keep(at, Finding.of(Finding.WRONG, Cause.STATE, Detail.TRANSPARENT_WRITES_DEPTH)
          | Finding.VISIBLE | Finding.RIVAL_IN_FRONT, id, (float) hidden.held(hidden.inverseDepth(x, y)));
      tile.ids[at] = draws.log.hidingId(x, y);
    }
  }

  private void loadShown(Tile tile) {
    draws.frame.loadIds(tile.index, tile.ids);
    found.shownPixels = 0;
    found.unjudgedPixels = 0;
    tileFloor = Double.POSITIVE_INFINITY;
    for (int x = tile.x; x <= tile.lastX(); x++) {
      int strip = (x - tile.x) / Tiling.STRIP;
      double floor = x % Tiling.STRIP == 0 ? Double.POSITIVE_INFINITY : stripFloors[strip];
      int at = Tiling.offset(x, tile.y);
      for (int y = tile.y; y <= tile.lastY(); ) {
        int length = 1;
        while (y + length <= tile.lastY() && tile.ids[at + length * Tiling.STRIP] == tile.ids[at]) {
          length++;
        }
        floor = Math.min(floor, loadRun(tile.ids[at], x, y, length));
        y += length;
        at += length * Tiling.STRIP;
      }
      stripFloors[strip] = floor;
      tileFloor = Math.min(tileFloor, floor);
    }
  }

  /** Sets the floors of a run of pixels up a column that show one id, and gives the least. */
  private double loadRun(int id, int x, int y, int length) {
    double floor = Double.NEGATIVE_INFINITY;
    double rise = 0;
    if (id != NO_ID) {
      ExactTriangle shown = shownTriangles.get(id);
      double first = shown.held(shown.inverseDepth(x, y));
      double last = shown.held(shown.inverseDepth(x, y + length - 1));
      found.shownPixels += length;
      found.see(shown.checked.depthStep.eyeDepth(first));
      found.see(shown.checked.depthStep.eyeDepth(last));
      boolean judged = !shown.checked.exempt && shown.checked.call.isSolid(id);
      found.unjudgedPixels += judged ? 0 : length;
      double reach = shown.checked.mayWriteDepth ? ANYWHERE : Math.max(shown.reach(first), shown.reach(last));
      floor = judged ? shown.inverseDepth(x, y) - reach : Double.POSITIVE_INFINITY;
      rise = shown.perY;
    }
    int at = Tiling.offset(x, y);
    for (int i = 0; i < length; i++) {
      floors[at + i * Tiling.STRIP] = floor + rise * i;
    }
    return Math.min(floor, floor + rise * (length - 1));
  }

  private void contend(Pair pair, Primitive p, Tile tile) {
    Coverage box = tile.coverage;
    box.load(p, tile);
    boolean small = (box.right - box.left + 1) * (box.top - box.bottom + 1) < SMALL_BOX;
    if (small && showsWhereverItCovers(p, tile)) {
      return;
    }
    ExactTriangle rival = rivalTriangles.get(p.id);
    int nearestY = rival.perY > 0 ? box.top : box.bottom;
    double most = rival.inverseDepth(rival.perX > 0 ? box.right : box.left, nearestY);
    double least = rival.inverseDepth(rival.perX > 0 ? box.left : box.right, box.top + box.bottom - nearestY);
    double reach = rival.checked.mayWriteDepth ? ANYWHERE
        : Math.max(rival.reach(rival.held(most)), rival.reach(rival.held(least)));
    if (most + reach < tileFloor) {
      return;
    }
    int loadedId = p.id;
    for (int x = box.left; x <= box.right; x++) {
      if (rival.inverseDepth(x, nearestY) + reach < stripFloors[(x - tile.x) / Tiling.STRIP]) {
        continue;
      }
      box.moveTo(x);
      double ceiling = rival.inverseDepth(x, box.firstY) + reach;
      int at = Tiling.offset(x, box.firstY);
      for (int y = box.firstY; y <= box.lastY; y++, at += Tiling.STRIP, ceiling += rival.perY) {
        int shownId = tile.ids[at];
        if (ceiling >= floors[at] && shownId != p.id) {
          if (shownId != loadedId) {
            pair.load(shownId == NO_ID ? null : shownTriangles.get(shownId), rival);
            loadedId = shownId;
          }
          fight(pair, p, rival, at, x, y);
        }
      }
    }
  }

  /** A line is compared at a point beside the pixel's centre, so the floors do not hold for it. */
  private void contendAsLine(Primitive p, Tile tile) {
    Coverage box = tile.coverage;
    box.load(p, tile);
    int loadedId = p.id;
    for (int x = box.left; x <= box.right; x++) {
      box.moveTo(x);
      for (int y = box.firstY; y <= box.lastY; y++) {
        int at = Tiling.offset(x, y);
        int shownId = tile.ids[at];
        if (shownId != NO_ID && floors[at] < Double.POSITIVE_INFINITY) {
          ExactTriangle line = rivalTriangles.get(p.id);
          if (shownId != loadedId) {
            linePair.load(shownTriangles.get(shownId), line);
            loadedId = shownId;
          }
          fight(linePair, p, line, at, x, y);
        }
      }
    }
  }

  private void fight(Pair pair, Primitive p, ExactTriangle rival, int at, int x, int y) {
    float inverseDepth = (float) rival.held(rival.inverseDepth(x, y));
    int keptRank = Finding.rank(found.finding(at));
    if (keptRank == Finding.TOP_RANK && inverseDepth <= found.rivalInverseDepth[at]) {
      return;
    }
    int finding = isGone(rival.checked.call, p.id, x, y) ? Finding.NONE : pair.judge(p, x, y);
    int lead = Finding.rank(finding) - keptRank;
    if (lead > 0 || (lead == 0 && finding != Finding.NONE && outdoesKept(finding, rival, inverseDepth, at))) {
      found.keep(at, finding, p.id, inverseDepth);
    }
  }

  private boolean isGone(DrawCall call, int id, int x, int y) {
    return alphaMask.isCut(call, id, x, y) || (draws.log.follows(call) && draws.log.isDropped(id, x, y));
  }

  /** The nearer rival, or in one plane the smaller, so that no fix buries a decal under another. */
  private boolean outdoesKept(int finding, ExactTriangle rival, float inverseDepth, int at) {
    return Finding.kind(finding) == Finding.COPLANAR
        ? rival.checked.size < draws.ofId(found.rivalIds[at]).size
        : inverseDepth > found.rivalInverseDepth[at];
  }

  private static boolean showsWhereverItCovers(Primitive p, Tile tile) {
    Coverage box = tile.coverage;
    for (int x = box.left; x <= box.right; x++) {
      box.moveTo(x);
      for (int y = box.firstY; y <= box.lastY; y++) {
        if (tile.ids[Tiling.offset(x, y)] != p.id) {
          return false;
        }
      }
    }
    return true;
  }

  private void occlude(Primitive p, Tile tile) {
    ExactTriangle triangle = rivalTriangles.get(p.id);
    DrawCall call = triangle.checked.call;
    Coverage box = tile.coverage;
    box.load(p, tile);
    for (int x = box.left; x <= box.right; x++) {
      box.moveTo(x);
      for (int y = box.firstY; y <= box.lastY; y++) {
        if (!isGone(call, p.id, x, y)) {
          found.occlude(Tiling.offset(x, y), (float) triangle.held(triangle.inverseDepth(x, y)));
        }
      }
    }
  }
}
