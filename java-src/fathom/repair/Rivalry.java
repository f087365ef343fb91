package fathom.repair;

import fathom.repair.cut.Geometry;
import fathom.scan.Piece;
import fathom.scan.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.joml.Vector3d;

/** Two surfaces that fight, and what the sides from which they are seen mean for the winner and for the cure. */
final class Rivalry {
  /** Rays are cast from so many of the largest pieces on each side. */
  private static final int SAMPLES = 4;

  /** Whether it is more than a seam or a crumb. */
  boolean isFight;

  /** Whether a cut would show from the other side. */
  boolean twoSided;

  private final Surface a;
  private final Surface b;
  /** The largest pieces that are seen from the front of a, and from its back. */
  private final List<List<Sample>> sides = List.of(new ArrayList<>(), new ArrayList<>());
  private double gap;
  private Sample seen;
  private boolean seenFromBoth;
  private boolean stated;

  /** {@code facingA} and {@code facingB} are 1 if the piece is seen from that surface's front, and otherwise -1. */
  private record Sample(Place place, Piece piece, boolean nearerIsA, int facingA, int facingB) {}

  Rivalry(Surface a, Surface b) {
    this.a = a;
    this.b = b;
  }

  void add(Place place, Piece piece, Surface nearer, Geometry geometry) {
    Vector3d toEye = new Vector3d(piece.normal());
    int ofFront = geometry.triangle(Fights.front(piece)).normal.dot(toEye) > 0 ? 1 : -1;
    int ofBack = geometry.triangle(Fights.back(piece)).normal.dot(toEye) > 0 ? 1 : -1;
    boolean nearerIsA = nearer.equals(a);
    Sample sample = new Sample(place, piece, nearerIsA, nearerIsA ? ofFront : ofBack, nearerIsA ? ofBack : ofFront);
    List<Sample> side = sides.get(sample.facingA > 0 ? 0 : 1);
    side.add(sample);
    side.sort(Comparator.comparingDouble(each -> -each.piece.area()));
    if (side.size() > SAMPLES) {
      side.remove(SAMPLES);
    }
    gap = Math.max(gap, piece.gap());
    if (!piece.seam() && !place.isMinor()) {
      isFight = true;
      a.fights = true;
      b.fights = true;
    }
  }

  /** Overrules the order by size where the user, a gap or the way that they face tells better. */
  void chooseWinner(Rules rules, IntPredicate statesSides) {
    stated = statesSides.test(a.part) && statesSides.test(b.part);
    Sample front = exposed(0);
    Sample back = exposed(1);
    seenFromBoth = front != null && back != null;
    if (front == null && back == null) {
      front = sides.get(0).get(0);
    }
    // Seen from both sides, the side that the larger faces is the one that was meant.
    seen = back == null || (seenFromBoth && (a.area >= b.area || front.facingB > 0)) ? front : back;
    boolean aPreferred = rules.prefers(a.part, b.part);
    if (aPreferred != rules.prefers(b.part, a.part)) {
      prefer(aPreferred);
    } else if (seen.piece.gap() > 0) {
      prefer(seen.nearerIsA);
    } else if (areOpposed() && !seenFromBoth && (a.tier == b.tier || !(stated || (seen.facingA > 0 ? b : a).isSheet))) {
      // What shows its back may be a decal that is wound the wrong way, but not if it is one side of a solid.
      prefer(seen.facingA > 0);
    }
  }

  /** Notes on the winner the side that it is seen from, and whether a cut would show from the other. */
  void chooseCure() {
    Surface winner = a.rank > b.rank ? a : b;
    int facing = winner.equals(a) ? seen.facingA : seen.facingB;
    if (facing < 0 && !(seenFromBoth && gap == 0)) {
      winner.side = -1;
    }
    // Back to back, each is the look of one side. An engine that culls would find a hole behind a cut.
    boolean eachHasASide = areOpposed() && (stated ? seenFromBoth && a.tier == b.tier : seenFromBoth || facing < 0);
    twoSided = eachHasASide || (seenFromBoth && gap > 0);
  }

  private boolean areOpposed() {
    return seen.facingA != seen.facingB;
  }

  private void prefer(boolean aWins) {
    if (!a.equals(b)) {
      (aWins ? b : a).betters.add(aWins ? a : b);
    }
  }

  /** The largest piece on a side that can be seen from open space, or null. */
  private Sample exposed(int side) {
    boolean onlySide = sides.get(1 - side).isEmpty();
    return sides.get(side).stream().filter(sample -> onlySide || sample.place.isExposed(sample.piece))
        .findFirst().orElse(null);
  }
}
