package fathom.repair;

import fathom.draw.DrawCall;
import fathom.mesh.Part;
import fathom.repair.cut.Geometry;
import fathom.repair.cut.PartTriangle;
import fathom.scan.Overlap;
import fathom.scan.Piece;
import fathom.scan.Place;
import fathom.scan.Scan;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/** What a scan found that is to be mended: which surfaces fight, and then which triangles lie over each loser. */
final class Fights {
  private final Scan scan;
  private final Geometry geometry;
  private final Ranking ranking;
  private final Rules rules;
  private final DrawCall[] calls;
  private final Map<List<Surface>, Rivalry> rivalries = new LinkedHashMap<>();
  /** The triangles that are known to fight, and those of them whose rivals are yet to be found. */
  private final Set<Long> met = new HashSet<>();
  private final Deque<Long> pending = new ArrayDeque<>();

  private Map<Long, Long> repeats;

  /** A fight within an object, as it is in every copy. A mirror image has the same array of positions. */
  private record InnerFight(Object positions, int triangle, Object otherPositions, int otherTriangle) {}

  private record Found(Overlap overlap, Place place) {}

  Fights(Scan scan, Geometry geometry, Ranking ranking, Rules rules) {
    this.scan = scan;
    this.geometry = geometry;
    this.ranking = ranking;
    this.rules = rules;
    calls = new DrawCall[geometry.parts().size()];
    List<Found> visible = new ArrayList<>();
    for (Overlap overlap : scan.overlaps()) {
      overlap.calls().forEach(call -> calls[call.draw.surface()] = call);
      overlap.places().stream().filter(Place::isVisible).forEach(place -> visible.add(new Found(overlap, place)));
    }
    // What is exposed in one copy is mended in all, so that they go on sharing their mesh.
    Set<InnerFight> exposed = new HashSet<>();
    List<Found> hidden = new ArrayList<>();
    for (Found found : visible) {
      InnerFight inner = inner(found.place);
      if (exposed.contains(inner) || found.place.isExposed()) {
        add(found);
        if (inner != null) {
          exposed.add(inner);
        }
      } else {
        hidden.add(found);
      }
    }
    hidden.stream().filter(found -> exposed.contains(inner(found.place))).forEach(this::add);
  }

  static long front(Piece piece) {
    return PartTriangle.key(piece.front().draw.surface(), piece.frontTriangle());
  }

  static long back(Piece piece) {
    return PartTriangle.key(piece.back().draw.surface(), piece.backTriangle());
  }

  Collection<Rivalry> rivalries() {
    return rivalries.values();
  }

  /** That of two surfaces, or null if they are layers of a stack that the scan did not pair. */
  Rivalry rivalry(Surface a, Surface b) {
    return rivalries.getOrDefault(List.of(a, b), rivalries.get(List.of(b, a)));
  }

  /** How a part that overlaps anything is drawn. */
  DrawCall call(int part) {
    return calls[part];
  }

  boolean mayChange(int part) {
    return !rules.isIgnored(part) && geometry.isEditable(part);
  }

  /** For each loser, the triangles over it from the top down. The surfaces must have their ranks. */
  Map<Long, long[]> covers() {
    Map<Long, long[]> covers = new LinkedHashMap<>();
    Comparator<Long> byRank = Comparator.comparingLong(ranking::rank);
    while (!pending.isEmpty()) {
      long key = pending.poll();
      Surface surface = ranking.of(key);
      long rank = ranking.rank(key);
      List<Long> over = new ArrayList<>();
      visitRivals(key, rival -> {
        if (surface.isLinkedTo(ranking.of(rival))) {
          meet(rival);
          if (ranking.rank(rival) > rank) {
            over.add(rival);
          }
        }
      });
      if (!over.isEmpty()) {
        // In a pile of duplicates, each needs only the next.
        long lowest = over.stream().min(byRank).get();
        covers.put(key, geometry.triangle(lowest).coincidesWith(geometry.triangle(key)) ? new long[] {lowest}
            : over.stream().sorted(byRank.reversed()).mapToLong(Long::longValue).toArray());
      }
    }
    return covers;
  }

  /**
   * The triangles that their own part repeats, facing the same way and with the same looks, each with the last that
   * repeats it. They do not flicker, so they are among no fights.
   */
  Map<Long, Long> repeats() {
    if (repeats != null) {
      return repeats;
    }
    repeats = new HashMap<>();
    Set<Long> seen = new HashSet<>();
    for (Overlap overlap : scan.overlaps()) {
      if (overlap.calls().size() > 1) {
        continue;
      }
      overlap.places().stream().filter(place -> !place.isVisible()).flatMap(place -> place.pieces().stream())
          .filter(piece -> !seen.contains(front(piece)) && isRepeat(front(piece), back(piece))).forEach(piece -> {
            LongStream.Builder found = LongStream.builder().add(front(piece));
            visitRivals(front(piece), found);
            long[] same = found.build().filter(key -> isRepeat(key, front(piece))).sorted().toArray();
            for (long key : same) {
              seen.add(key);
              repeats.put(key, same[same.length - 1]);
            }
            repeats.remove(same[same.length - 1]);
          });
    }
    return repeats;
  }

  private boolean mayMend(int part, int other) {
    return mayChange(part) && mayChange(other) && !rules.areIgnored(part, other);
  }

  private boolean isRepeat(long key, long otherKey) {
    PartTriangle triangle = geometry.triangle(key);
    PartTriangle other = geometry.triangle(otherKey);
    return triangle.part == other.part && mayMend(other.part, other.part) && triangle.coincidesWith(other)
        && triangle.normal.dot(other.normal) > 0;
  }

  private InnerFight inner(Place place) {
    Piece piece = place.pieces().get(0);
    int front = piece.front().draw.surface();
    int back = piece.back().draw.surface();
    List<Part> parts = geometry.parts();
    return !geometry.shareTransform(front, back) ? null : new InnerFight(parts.get(front).mesh().positions(),
        piece.frontTriangle(), parts.get(back).mesh().positions(), piece.backTriangle());
  }

  private void add(Found found) {
    Set<DrawCall> members = new HashSet<>(found.overlap.calls());
    Set<Long> searched = new HashSet<>();
    for (Piece piece : found.place.pieces()) {
      if (!mayMend(piece.front().draw.surface(), piece.back().draw.surface())) {
        continue;
      }
      Surface front = ranking.add(piece.front().draw.surface(), piece.frontTriangle());
      Surface back = ranking.add(piece.back().draw.surface(), piece.backTriangle());
      front.link(back);
      meet(front(piece));
      meet(back(piece));
      boolean inOrder = PartTriangle.key(front.part, front.first) < PartTriangle.key(back.part, back.first);
      rivalries.computeIfAbsent(inOrder ? List.of(front, back) : List.of(back, front),
          pair -> new Rivalry(pair.get(0), pair.get(1))).add(found.place, piece, front, geometry);
      PartTriangle one = geometry.triangle(front(piece));
      PartTriangle other = geometry.triangle(back(piece));
      if (searched.add(one.area <= other.area ? one.key() : other.key())) {
        addLayers(one.area <= other.area ? one : other, members);
      }
    }
  }

  /** Of three or more layers in one part or one pile, the scan pairs only the top two. */
  private void addLayers(PartTriangle triangle, Set<DrawCall> members) {
    Surface surface = ranking.of(triangle.key());
    visitRivals(triangle.key(), rival -> {
      if (members.contains(calls[PartTriangle.part(rival)])) {
        ranking.add(PartTriangle.part(rival), (int) rival).link(surface);
      }
    });
  }

  private void meet(long key) {
    if (met.add(key)) {
      pending.add(key);
    }
  }

  private void visitRivals(long key, LongConsumer visitor) {
    scan.rivals(calls[PartTriangle.part(key)], (int) key, (other, triangle, gap) -> {
      int part = other.draw.surface();
      calls[part] = other;
      if (mayMend(PartTriangle.part(key), part)) {
        visitor.accept(PartTriangle.key(part, triangle));
      }
      return true;
    });
  }
}
