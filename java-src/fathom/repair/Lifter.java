package fathom.repair;

import fathom.repair.cut.Geometry;
import fathom.repair.cut.PartTriangle;
import fathom.repair.edit.Corner;
import fathom.repair.edit.MeshEdit;
import fathom.repair.edit.ModelFile;
import fathom.repair.edit.Motion;
import fathom.spatial.Group;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Lifts winners off their losers. The faces that are joined to a winner stretch with it, and where an edge
 * leaves one that it only touched, a skirt joins the two. So no crack opens.
 */
final class Lifter {
  /** Where faces meet at a sharp angle, a corner goes at most this many times as far as any of them has to. */
  private static final double LONGEST_MITRE = 4;
  private static final int ROUNDS = 16;

  /** The places along an edge at which to look for a crack. */
  private static final double[] PROBES = {0.1, 0.5, 0.9};

  /** The model with the lifts so far. */
  final Geometry geometry;

  private final Geometry unmoved;
  private final Ranking ranking;
  private final ModelFile file;
  private final Group scene;
  private final IntPredicate mayChange;
  private final double rounding;

  /** The corners at which the edges start that need one. */
  private final Set<TriangleCorner> skirts = new LinkedHashSet<>();

  private record TriangleCorner(long key, int corner) {}

  /** A corner must go at least {@code distance} along {@code direction}. */
  private record Demand(TriangleCorner of, Vector3dc direction, double distance) {}

  /** A lift that is worked out and not yet made: the moved triangles by key, and how far it parts each pair. */
  record Lift(Map<Long, PartTriangle> triangles, Map<Covering, Double> distances, double farthestMove) {}

  Lifter(Geometry unmoved, Ranking ranking, ModelFile file, Group scene, IntPredicate mayChange) {
    this.unmoved = unmoved;
    this.ranking = ranking;
    this.file = file;
    this.scene = scene;
    this.mayChange = mayChange;
    geometry = new Geometry(unmoved.parts());
    rounding = unmoved.greatestTolerance();
  }

  /** Works out the lift that takes a surface {@code gap} from each loser. */
  Lift plan(Surface surface, List<Covering> pairs, double gap) {
    Map<Vector3dc, List<Demand>> demands = new LinkedHashMap<>();
    Map<Covering, Double> distances = new LinkedHashMap<>();
    for (Covering pair : pairs) {
      PartTriangle winner = geometry.triangle(pair.winner());
      PartTriangle loser = geometry.triangle(pair.loser());
      Vector3dc up = winner.normal.mul(surface.side, new Vector3d());
      double slack = winner.tolerance + loser.tolerance + geometry.slack(winner.part, loser.part);
      // Where two surfaces cross, a lift would bring out what is meant to be buried.
      boolean crosses =
          -leastHeight(unmoved, pair, surface.side) > Math.max(gap, surface.leeway(ranking.of(loser.key())));
      double distance = crosses ? 0 : gap + slack - leastHeight(geometry, pair, surface.side);
      for (int corner = 0; corner < 3 && distance > 0; corner++) {
        distances.put(pair, distance);
        demands.computeIfAbsent(place(winner.key(), corner), place -> new ArrayList<>())
            .add(new Demand(new TriangleCorner(winner.key(), corner), up, distance));
      }
    }
    Map<Long, PartTriangle> moved = new HashMap<>();
    double farthest = 0;
    for (Map.Entry<Vector3dc, List<Demand>> here : demands.entrySet()) {
      Vector3dc move = leastMove(here.getValue());
      for (TriangleCorner mover : movers(surface, here.getValue().get(0).of, cornersAt(here.getKey()))) {
        PartTriangle triangle = moved.getOrDefault(mover.key, geometry.triangle(mover.key)).moved(mover.corner, move);
        moved.put(mover.key, triangle);
        farthest = Math.max(farthest, triangle.corner(mover.corner).distance(here.getKey()));
      }
    }
    return new Lift(moved, distances, farthest);
  }

  void make(Surface surface, Lift lift) {
    for (PartTriangle moved : lift.triangles.values()) {
      PartTriangle old = unmoved.triangle(moved.key());
      Surface own = ranking.of(moved.key());
      for (int i = 0; i < 3 * PROBES.length; i++) {
        Vector3d weights = new Vector3d().setComponent(i % 3, PROBES[i / 3]);
        weights.setComponent((i + 1) % 3, 1 - PROBES[i / 3]);
        if (opens(surface, lift, old.at(weights), moved.at(weights))
            && (own == null || opens(own, lift, old.at(weights), moved.at(weights)))) {
          skirts.add(new TriangleCorner(moved.key(), i % 3));
        }
      }
    }
    lift.triangles.values().forEach(geometry::move);
  }

  /** Adds to the edits two triangles for each edge that needs a skirt, from where it was to where it is. */
  void addSkirts(List<MeshEdit> edits) {
    for (TriangleCorner start : skirts) {
      MeshEdit edit = edits.get(PartTriangle.part(start.key));
      int end = (start.corner + 1) % 3;
      Corner oldStart = new Corner(new Vector3d().setComponent(start.corner, 1), null);
      Corner oldEnd = new Corner(new Vector3d().setComponent(end, 1), null);
      Corner newStart = geometry.corner(start.key, start.corner);
      Corner newEnd = geometry.corner(start.key, end);
      if (newEnd.position() != null) {
        edit.add((int) start.key, List.of(oldStart, oldEnd, newEnd));
      }
      if (newStart.position() != null) {
        edit.add((int) start.key, List.of(oldStart, newEnd, newStart));
      }
    }
  }

  /** Whether a point of an edge leaves an edge that it met, with no loser beneath to close the crack. */
  private boolean opens(Surface surface, Lift lift, Vector3dc from, Vector3dc to) {
    boolean parted = false;
    for (long key : from.distance(to) > rounding ? near(from) : List.<Long>of()) {
      Vector3d weights = unmoved.triangle(key).weightsNear(from, rounding);
      if (weights != null
          && lift.triangles.getOrDefault(key, geometry.triangle(key)).weightsNear(to, 4 * rounding) == null) {
        if (surface.isLinkedTo(ranking.of(key)) && !surface.equals(ranking.of(key))) {
          return false;
        }
        parted |= weights.get(weights.minComponent()) == 0;
      }
    }
    return parted;
  }

  private List<Long> near(Vector3dc point) {
    List<Long> keys = new ArrayList<>();
    scene.visitNear(point, rounding, (owner, index) -> keys.add(PartTriangle.key(owner.call.draw.surface(), index)));
    return keys;
  }

  private List<TriangleCorner> cornersAt(Vector3dc place) {
    return near(place).stream().filter(key -> mayChange.test(PartTriangle.part(key)))
        .flatMap(key -> IntStream.range(0, 3).mapToObj(corner -> new TriangleCorner(key, corner)))
        .filter(each -> place(each.key, each.corner).equals(place)).toList();
  }

  /** How near the winner comes to the loser, or infinity if they do not overlap. */
  private static double leastHeight(Geometry geometry, Covering pair, int side) {
    return Arrays.stream(geometry.triangle(pair.winner()).heightsOver(geometry.triangle(pair.loser())))
        .map(height -> side * height).min().orElse(Double.POSITIVE_INFINITY);
  }

  /** Agmon and Motzkin's relaxation: meeting each demand in turn converges on a short move that meets them all. */
  private static Vector3dc leastMove(List<Demand> demands) {
    Vector3d move = new Vector3d();
    for (int round = 0; round < ROUNDS; round++) {
      demands.forEach(demand -> move.fma(Math.max(0, demand.distance - move.dot(demand.direction)), demand.direction));
    }
    double longest = LONGEST_MITRE * demands.stream().mapToDouble(Demand::distance).max().orElse(0);
    return move.length() > longest ? move.normalize(longest) : move;
  }

  /**
   * The corners at one place that move with the winner's. Where a surface that it fights has one there too, a face
   * goes along only if it is of the winner's part alone, or is joined to the winner by fewer edges.
   */
  private List<TriangleCorner> movers(Surface winner, TriangleCorner lifted, List<TriangleCorner> here) {
    List<TriangleCorner> movers = new ArrayList<>();
    List<TriangleCorner> stayers = new ArrayList<>();
    List<TriangleCorner> open = new ArrayList<>();
    Motion motion = motion(lifted);
    for (TriangleCorner each : here) {
      Surface surface = ranking.of(each.key);
      if (winner.isLinkedTo(surface)) {
        (winner.equals(surface) ? movers : stayers).add(each);
      } else if (motion(each).resembles(motion)) {
        open.add(each);
      }
    }
    boolean alone = stayers.isEmpty();
    if (stayers.stream().noneMatch(each -> PartTriangle.part(each.key) == winner.part)) {
      open.stream().filter(each -> PartTriangle.part(each.key) == winner.part).forEach(movers::add);
      open.removeAll(movers);
    }
    for (boolean grew = true; grew; ) {
      List<TriangleCorner> staying = takeJoined(open, stayers);
      List<TriangleCorner> moving = takeJoined(open, movers);
      stayers.addAll(staying);
      movers.addAll(moving);
      grew = !staying.isEmpty() || !moving.isEmpty();
    }
    open.removeIf(each -> !alone || !geometry.shareTransform(PartTriangle.part(each.key), winner.part));
    movers.addAll(open);
    return movers;
  }

  /** Takes those corners whose triangles go the other way along an edge of one of the {@code others} there. */
  private List<TriangleCorner> takeJoined(List<TriangleCorner> open, List<TriangleCorner> others) {
    List<TriangleCorner> joined = open.stream().filter(each -> others.stream().anyMatch(other ->
        beside(each, 1).equals(beside(other, 2)) || beside(each, 2).equals(beside(other, 1)))).toList();
    open.removeAll(joined);
    return joined;
  }

  private Vector3dc beside(TriangleCorner corner, int steps) {
    return place(corner.key, (corner.corner + steps) % 3);
  }

  private Motion motion(TriangleCorner corner) {
    int part = PartTriangle.part(corner.key);
    return file.motion(part, geometry.vertex(part, (int) corner.key, corner.corner));
  }

  /** Adding 0 makes -0 the same as 0. */
  private Vector3dc place(long key, int corner) {
    return unmoved.triangle(key).corner(corner).add(0, 0, 0, new Vector3d());
  }
}
