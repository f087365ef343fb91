package fathom.check;

import static fathom.draw.DrawList.NO_ID;

import fathom.buffer.Tiling;
import fathom.check.exact.CheckedDraw;
import fathom.check.exact.CheckedDraws;
import fathom.check.exact.ExactTriangle;
import fathom.check.exact.ExactTriangles;
import fathom.check.pair.Finding;
import fathom.raster.kernel.Tile;
import java.util.HashMap;
import java.util.Map;

/** Counts a tile's findings into one {@link Fight} for each pair of subjects. */
final class FightCounter {
  private final CheckedDraws draws;
  private final ExactTriangles shownTriangles;
  private final Map<Long, Fight> fights = new HashMap<>();

  FightCounter(CheckedDraws draws) {
    this.draws = draws;
    shownTriangles = new ExactTriangles(draws);
  }

  void count(Tile tile, TileFindings found) {
    fights.clear();
    if (found.occluderInverseDepth != null) {
      dropOccluded(tile, found);
    }
    for (int x = tile.x; x <= tile.lastX(); x++) {
      int at = Tiling.offset(x, tile.y);
      for (int y = tile.y; y <= tile.lastY(); ) {
        int length = 1;
        int next = at + Tiling.STRIP;
        while (y + length <= tile.lastY()
            && found.findings[next] == found.findings[at]
            && found.rivalIds[next] == found.rivalIds[at]
            && tile.ids[next] == tile.ids[at]) {
          length++;
          next += Tiling.STRIP;
        }
        if (found.finding(at) != Finding.NONE) {
          countRun(found, tile.ids[at], x, y, length);
        }
        y += length;
        at = next;
      }
    }
  }

  /** Counts pixels up a column that have the same finding about the same two triangles. */
  private void countRun(TileFindings found, int shownId, int x, int y, int length) {
    int at = Tiling.offset(x, y);
    int finding = found.finding(at);
    found.lostPixels += shownId == NO_ID ? length : 0;
    if (Finding.kind(finding) == Finding.EDGE) {
      found.edgePixels += length;
      return;
    }
    CheckedDraw rival = draws.ofId(found.rivalIds[at]);
    int shownSubject = shownId == NO_ID ? Fight.BACKGROUND : draws.ofId(shownId).subject;
    Fight fight = fights.get(Fight.key(rival.subject, shownSubject));
    if (fight == null) {
      fight = new Fight(rival.subject, shownSubject);
      fights.put(fight.key(), fight);
      found.fights.add(fight);
    }
    boolean rivalInFront = Finding.has(finding, Finding.RIVAL_IN_FRONT);
    fight.count(finding, rivalInFront ? rival.subject : shownSubject, x, y, length);
    for (int end = y; end < y + length; end += Math.max(1, length - 1)) {
      double eyeDepth = rival.depthStep.eyeDepth(found.rivalInverseDepth[Tiling.offset(x, end)]);
      fight.reach(eyeDepth, x, end);
      found.see(eyeDepth);
    }
  }

  private void dropOccluded(Tile tile, TileFindings found) {
    for (int x = tile.x; x <= tile.lastX(); x++) {
      for (int y = tile.y; y <= tile.lastY(); y++) {
        int at = Tiling.offset(x, y);
        if (found.finding(at) != Finding.NONE && found.isOccluded(at, found.rivalInverseDepth[at])) {
          ExactTriangle shown = tile.ids[at] == NO_ID ? null : shownTriangles.get(tile.ids[at]);
          if (shown == null || found.isOccluded(at, shown.held(shown.inverseDepth(x, y)))) {
            found.findings[at] = Finding.NONE;
          }
        }
      }
    }
  }
}
