package fathom.repair;

import fathom.mesh.Part;
import fathom.repair.cut.Geometry;
import fathom.repair.cut.PartTriangle;
import fathom.util.Box;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.joml.Matrix4d;

/**
 * The surfaces that take part in a fight, in one order from loser to winner. With one order for all, no three can
 * each be cut away in favour of the next.
 */
final class Ranking {
  /** Areas that differ by less than this factor are the same. */
  private static final double SAME_AREA = 1.001;
  /** A see-through surface is taken for a decal, and so wins, unless it is this many times the other's size. */
  private static final double DECAL_FACTOR = 4;
  private static final Comparator<Surface> NATURAL = Comparator.<Surface>comparingInt(surface -> surface.tier)
      .thenComparingLong(surface -> PartTriangle.key(surface.part, surface.first));

  private final Geometry geometry;
  /** By their array of positions, which a mesh shares with its mirror image. */
  private final IdentityHashMap<double[], SmoothRegions> regionsOfMeshes = new IdentityHashMap<>();
  private final SmoothRegions[] regions;
  private final Map<Long, Surface> byFirst = new HashMap<>();
  private final List<Surface> all = new ArrayList<>();

  Ranking(Geometry geometry) {
    this.geometry = geometry;
    regions = new SmoothRegions[geometry.parts().size()];
  }

  /** The surface of a triangle, which from now on takes part. */
  Surface add(int part, int triangle) {
    if (regions[part] == null) {
      regions[part] = regionsOfMeshes.computeIfAbsent(geometry.parts().get(part).mesh().positions(),
          positions -> new SmoothRegions(geometry.parts().get(part).mesh()));
    }
    int first = regions[part].first(triangle);
    return byFirst.computeIfAbsent(PartTriangle.key(part, first), key -> {
      all.add(new Surface(part, first, geometry.triangle(part, triangle).area * regions[part].areaRatio(triangle),
          regions[part].isSheet(triangle)));
      return all.get(all.size() - 1);
    });
  }

  /** The surface of the triangle with this key, or null if it takes no part. */
  Surface of(long key) {
    int part = PartTriangle.part(key);
    return regions[part] == null ? null : byFirst.get(PartTriangle.key(part, regions[part].first((int) key)));
  }

  /** The box of a surface in the model's space. */
  Box box(Surface surface) {
    Part part = geometry.parts().get(surface.part);
    return regions[surface.part].box(surface.first, part.mesh()).transformed(new Matrix4d().set(part.matrix()));
  }

  /** A number that is higher for the winner of two triangles. Within one surface, the later wins. */
  long rank(long key) {
    return PartTriangle.key(of(key).rank, (int) key);
  }

  /** Gives each surface its tier. */
  void compareSizes(IntPredicate isSeeThrough) {
    Map<Surface, Double> sizes = new HashMap<>();
    all.forEach(surface -> sizes.put(surface, surface.area / (isSeeThrough.test(surface.part) ? DECAL_FACTOR : 1)));
    all.sort(Comparator.<Surface, Double>comparing(sizes::get).reversed());
    for (int i = 1; i < all.size(); i++) {
      all.get(i).tier = all.get(i - 1).tier + (sizes.get(all.get(i - 1)) > SAME_AREA * sizes.get(all.get(i)) ? 1 : 0);
    }
  }

  /**
   * Gives each surface its rank: the smaller wins, and then the later. One that has betters drops to just under the
   * lowest of them, by Kahn's topological sort.
   */
  void rankAll() {
    all.sort(NATURAL.reversed());
    Map<Surface, List<Surface>> waiting = new HashMap<>();
    Map<Surface, Integer> unmet = new HashMap<>();
    int next = all.size();
    // A second round takes those that are their own betters by a detour.
    for (int round = 0; round < 2; round++) {
      for (Surface surface : all) {
        List<Surface> betters = surface.betters.stream().filter(better -> better.rank == 0).toList();
        if (round == 0 && !betters.isEmpty()) {
          unmet.put(surface, betters.size());
          betters.forEach(better -> waiting.computeIfAbsent(better, key -> new ArrayList<>()).add(surface));
          continue;
        }
        Deque<Surface> ready = new ArrayDeque<>(List.of(surface));
        while (!ready.isEmpty()) {
          Surface placed = ready.poll();
          if (placed.rank == 0) {
            placed.rank = next--;
            waiting.getOrDefault(placed, List.of()).stream()
                .filter(lower -> unmet.merge(lower, -1, Integer::sum) == 0).forEach(ready::add);
          }
        }
      }
    }
  }
}
