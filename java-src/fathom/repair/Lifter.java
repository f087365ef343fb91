package fathom.repair;

import fathom.repair.cut.Geometry;
import fathom.repair.cut.PartTriangle;
import fathom.repair.cut.PointTree;
import fathom.repair.edit.ModelFile;
import fathom.repair.edit.Motion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Lifts winners off their losers. The faces that are joined to a winner stretch with it, so that no crack opens. */
final class Lifter {
  /** Where faces meet at a sharp angle, a corner goes at most this many times as far as any of them has to. */
  private static final double LONGEST_MITRE = 4;
  private static final int ROUNDS = 16;

  private final Geometry geometry;
  private final Geometry unmoved;
  private final Ranking ranking;
  private final ModelFile file;
  /** The corners of all triangles at each place where a winner has one. */
  private final Map<Vector3dc, List<TriangleCorner>> corners = new HashMap<>();

  /** A triangle of a surface that is lifted, and one that it is lifted off. */
  record Pair(long winner, long loser) {}

  private record TriangleCorner(long key, int corner) {}

  /** A corner must go at least {@code distance} along {@code direction}. */
  private record Demand(TriangleCorner of, Vector3dc direction, double distance) {}

  Lifter(Geometry geometry, Ranking ranking, ModelFile file, List<Pair> all, IntPredicate mayChange) {
    this.geometry = geometry;
    this.ranking = ranking;
    this.file = file;
    unmoved = new Geometry(geometry.parts());
    for (int i = 0; i < 3 * all.size(); i++) {
      corners.putIfAbsent(place(all.get(i / 3).winner, i % 3), new ArrayList<>());
    }
    unmoved.visitNear(new PointTree(List.copyOf(corners.keySet())), geometry.greatestTolerance(), triangle -> {
      for (int corner = 0; corner < 3 && mayChange.test(triangle.part); corner++) {
        List<TriangleCorner> here = corners.get(place(triangle.key(), corner));
        if (here != null) {
          here.add(new TriangleCorner(triangle.key(), corner));
        }
      }
    });
  }

  /** Lifts a surface until it is {@code gap} from each loser, and returns how far that is for each pair. */
  double[] lift(Surface surface, List<Pair> pairs, double gap) {
    Map<Vector3dc, List<Demand>> demands = new LinkedHashMap<>();
    double[] distances = new double[pairs.size()];
    for (int i = 0; i < distances.length; i++) {
      PartTriangle winner = geometry.triangle(pairs.get(i).winner);
      PartTriangle loser = geometry.triangle(pairs.get(i).loser);
      Vector3dc up = winner.normal.mul(surface.side, new Vector3d());
      double rounding = winner.tolerance + loser.tolerance + geometry.slack(winner.part, loser.part);
      // Where two surfaces cross, a lift would bring out what is meant to be buried.
      double buried = -leastHeight(unmoved, pairs.get(i), surface.side);
      boolean crosses = buried > Math.max(gap, surface.leeway(ranking.of(loser.key())));
      distances[i] = crosses ? 0 : Math.max(0, gap + rounding - leastHeight(geometry, pairs.get(i), surface.side));
      for (int corner = 0; corner < 3 && distances[i] > 0; corner++) {
        demands.computeIfAbsent(place(winner.key(), corner), place -> new ArrayList<>())
            .add(new Demand(new TriangleCorner(winner.key(), corner), up, distances[i]));
      }
    }
    demands.forEach((place, here) -> {
      Vector3dc move = leastMove(here);
      movers(surface, here.get(0).of, corners.get(place))
          .forEach(mover -> geometry.move(mover.key, mover.corner, move));
    });
    return distances;
  }

  /** How near the winner comes to the loser, or infinity if they do not overlap. */
  private static double leastHeight(Geometry geometry, Pair pair, int side) {
    return Arrays.stream(geometry.triangle(pair.winner).heightsOver(geometry.triangle(pair.loser)))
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
   * goes along only if it is plainly the winner's and not the other's.
   */
  private List<TriangleCorner> movers(Surface winner, TriangleCorner lifted, List<TriangleCorner> here) {
    Motion motion = motion(lifted);
    List<TriangleCorner> rivals = here.stream()
        .filter(each -> winner.isLinkedTo(ranking.of(each.key)) && !winner.equals(ranking.of(each.key))).toList();
    boolean ambiguous =
        rivals.stream().anyMatch(each -> PartTriangle.part(each.key) == winner.part && motion(each).resembles(motion));
    return here.stream().filter(each -> {
      Surface surface = ranking.of(each.key);
      int part = PartTriangle.part(each.key);
      if (winner.isLinkedTo(surface)) {
        return winner.equals(surface);
      }
      boolean belongs =
          rivals.isEmpty() ? geometry.shareTransform(part, winner.part) : part == winner.part && !ambiguous;
      return belongs && motion(each).resembles(motion);
    }).toList();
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
