package fathom.check;

import static fathom.draw.DrawList.NO_ID;

import fathom.buffer.Tiling;
import fathom.check.exact.Cast;
import fathom.check.exact.ExactTriangle;
import fathom.check.exact.ExactTriangles;
import fathom.check.exact.Role;
import fathom.check.pair.Duel;
import fathom.check.pair.Finding;
import fathom.raster.bin.TileQueue;
import fathom.raster.bin.TileVisitor;
import fathom.raster.kernel.Coverage;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Tile;

/** One thread's share of an audit: it calls a duel wherever a fragment comes near what is shown. */
final class TileAuditor implements TileVisitor {
  /** A primitive with a box smaller than this is not worth a test of the whole. */
  private static final int SMALL_BOX = 16;

  private final Cast cast;
  private final TileFindings[] tiles;
  private final ExactTriangles shownTriangles;
  private final ExactTriangles rivalTriangles;
  private final Duel duel;
  private final Tally tally;

  /** For each pixel, the nearness under which no fragment can matter there. */
  private final double[] floors = new double[Tiling.AREA];

  private final double[] stripFloors = new double[Tiling.SIDE / Tiling.STRIP];
  private double tileFloor;
  private TileFindings found;

  TileAuditor(Cast cast, TileFindings[] tiles) {
    this.cast = cast;
    this.tiles = tiles;
    shownTriangles = new ExactTriangles(cast);
    rivalTriangles = new ExactTriangles(cast);
    duel = new Duel(cast);
    tally = new Tally(cast);
  }

  @Override
  public void visit(Tile tile, TileQueue primitives, int pass) {
    if (tiles[tile.index] == null) {
      tiles[tile.index] = new TileFindings();
    }
    found = tiles[tile.index];
    loadShown(tile);
    for (Primitive p = primitives.next(); p != null; p = primitives.next()) {
      Role role = cast.ofCall(p.callIndex);
      if (!role.call.writesColor) {
        if (role.call.writesDepth) {
          mask(p, tile);
        }
      } else if (role.contends && role.call.isSolid(p.id)) {
        contend(p, tile);
      }
    }
  }

  @Override
  public void finish(Tile tile) {
    if (tiles[tile.index] != null && tiles[tile.index].findings != null) {
      cast.frame.loadIds(tile.index, tile.ids);
      tally.count(tile, tiles[tile.index]);
    }
  }

  private void loadShown(Tile tile) {
    cast.frame.loadIds(tile.index, tile.ids);
    found.shownPixels = 0;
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
      double first = shown.held(shown.nearness(x, y));
      double last = shown.held(shown.nearness(x, y + length - 1));
      found.shownPixels += length;
      found.see(shown.role.grain.eyeDepth(first));
      found.see(shown.role.grain.eyeDepth(last));
      boolean judged = shown.role.judged && shown.role.call.isSolid(id);
      double reach = Math.max(shown.reach(first), shown.reach(last));
      floor = judged ? shown.nearness(x, y) - reach : Double.POSITIVE_INFINITY;
      rise = shown.perY;
    }
    int at = Tiling.offset(x, y);
    for (int i = 0; i < length; i++) {
      floors[at + i * Tiling.STRIP] = floor + rise * i;
    }
    return Math.min(floor, floor + rise * (length - 1));
  }

  private void contend(Primitive p, Tile tile) {
    Coverage box = tile.coverage;
    box.load(p, tile);
    boolean small = (box.right - box.left + 1) * (box.top - box.bottom + 1) < SMALL_BOX;
    if (small && showsWhereverItCovers(p, tile)) {
      return;
    }
    ExactTriangle rival = rivalTriangles.get(p.id);
    int nearestY = rival.perY > 0 ? box.top : box.bottom;
    double most = rival.nearness(rival.perX > 0 ? box.right : box.left, nearestY);
    double least = rival.nearness(rival.perX > 0 ? box.left : box.right, box.top + box.bottom - nearestY);
    double reach = Math.max(rival.reach(rival.held(most)), rival.reach(rival.held(least)));
    if (most + reach < tileFloor) {
      return;
    }
    int loadedId = p.id;
    for (int x = box.left; x <= box.right; x++) {
      if (rival.nearness(x, nearestY) + reach < stripFloors[(x - tile.x) / Tiling.STRIP]) {
        continue;
      }
      box.moveTo(x);
      double ceiling = rival.nearness(x, box.firstY) + reach;
      int at = Tiling.offset(x, box.firstY);
      for (int y = box.firstY; y <= box.lastY; y++, at += Tiling.STRIP, ceiling += rival.perY) {
        int shownId = tile.ids[at];
        if (ceiling >= floors[at] && shownId != p.id) {
          if (shownId != loadedId) {
            duel.load(shownId == NO_ID ? null : shownTriangles.get(shownId), rival);
            loadedId = shownId;
          }
          fight(p, rival, at, x, y);
        }
      }
    }
  }

  private void fight(Primitive p, ExactTriangle rival, int at, int x, int y) {
    float nearness = (float) rival.held(rival.nearness(x, y));
    int keptRank = Finding.rank(found.finding(at));
    if (keptRank == Finding.TOP_RANK && nearness <= found.rivalNearness[at]) {
      return;
    }
    int finding = duel.judge(p, x, y);
    int lead = Finding.rank(finding) - keptRank;
    if (lead > 0 || (lead == 0 && finding != Finding.NONE && outdoesKept(finding, rival, nearness, at))) {
      found.keep(at, finding, p.id, nearness);
    }
  }

  /** The nearer rival, or in one plane the smaller, so that no fix buries a decal under another. */
  private boolean outdoesKept(int finding, ExactTriangle rival, float nearness, int at) {
    return Finding.kind(finding) == Finding.COPLANAR
        ? rival.role.size < cast.ofId(found.rivalIds[at]).size
        : nearness > found.rivalNearness[at];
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

  private void mask(Primitive p, Tile tile) {
    ExactTriangle triangle = rivalTriangles.get(p.id);
    Coverage box = tile.coverage;
    box.load(p, tile);
    for (int x = box.left; x <= box.right; x++) {
      box.moveTo(x);
      for (int y = box.firstY; y <= box.lastY; y++) {
        found.mask(Tiling.offset(x, y), (float) triangle.held(triangle.nearness(x, y)));
      }
    }
  }
}
