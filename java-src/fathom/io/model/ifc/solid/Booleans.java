package fathom.io.model.ifc.solid;

import fathom.util.Box;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Vector3d;

/**
 * Set operations on closed solids whose faces point outward. A face is part of the result where the space on its one
 * side is in the result and that on its other is not, so faces in one plane never come out twice.
 */
public final class Booleans {
  private static final int BEHIND = -1;
  private static final int AHEAD = 1;
  private static final int MOST_CUTTERS_AT_ONCE = 8;

  private final double tolerance;
  private final LongConsumer work;

  /**
   * Makes the operations for one file.
   *
   * @param tolerance how near a plane a point must be to count as in it
   * @param work is told of each step, so that it can end an operation that takes too long
   */
  public Booleans(double tolerance, LongConsumer work) {
    this.tolerance = tolerance;
    this.work = work;
  }

  public List<Face> difference(List<Face> solid, List<List<Face>> holes) {
    Bsp whole = tree(solid);
    List<Bsp> cutters = holes.stream().map(this::tree).filter(whole::isNear).toList();
    List<Face> faces = new ArrayList<>();
    List<Set<Integer>> neighbours = Stream.<Set<Integer>>generate(TreeSet::new).limit(cutters.size()).toList();
    subtract(solid, IntStream.range(0, cutters.size()).boxed().toList(), cutters, faces, neighbours);
    for (int i = 0; i < cutters.size(); i++) {
      List<Face> walls = whole.select(whole.select(cutters.get(i).faces, AHEAD, true), BEHIND, true);
      for (int j : neighbours.get(i)) {
        walls = cutters.get(j).select(walls, AHEAD, false);
        walls = j < i ? cutters.get(j).select(walls, BEHIND, false) : walls;
      }
      walls.forEach(wall -> faces.add(wall.flipped()));
    }
    return faces;
  }

  /** Whether any of a surface lies well within a solid. */
  public boolean meets(List<Face> surface, List<Face> solid) {
    Bsp tree = tree(solid);
    return !tree.select(tree.select(surface, AHEAD, true), BEHIND, true).isEmpty();
  }

  /**
   * Adds what the {@code chosen} cutters leave of some faces, and notes which of them are near each other. Many are
   * first halved by a plane, as in a k-d tree, so that a slab with n holes takes n log n steps.
   */
  private void subtract(
      List<Face> faces, List<Integer> chosen, List<Bsp> cutters, List<Face> kept, List<Set<Integer>> neighbours) {
    Box lows = Box.empty();
    chosen.forEach(i -> lows.include(cutters.get(i).low));
    if (chosen.size() > MOST_CUTTERS_AT_ONCE) {
      int axis = lows.size().maxComponent();
      double middle = chosen.stream().mapToDouble(i -> cutters.get(i).low.get(axis)).sorted()
          .toArray()[chosen.size() / 2] - 4 * tolerance;
      List<Integer> above = chosen.stream().filter(i -> cutters.get(i).high.get(axis) >= middle - tolerance).toList();
      List<Integer> below = chosen.stream().filter(i -> cutters.get(i).low.get(axis) <= middle + tolerance).toList();
      if (Math.max(above.size(), below.size()) <= 0.8 * chosen.size()) {
        Face plane = new Face(List.of(new Vector3d().setComponent(axis, middle)), new Vector3d().setComponent(axis, 1));
        List<Face> ahead = new ArrayList<>();
        List<Face> behind = new ArrayList<>();
        for (Face face : faces) {
          Bsp.Halves halves = cutters.get(0).split(face, plane);
          Bsp.addIfAny(halves.behind() == null ? face : halves.ahead(), ahead);
          Bsp.addIfAny(halves.behind(), behind);
        }
        subtract(ahead, above, cutters, kept, neighbours);
        subtract(behind, below, cutters, kept, neighbours);
        return;
      }
    }
    List<Face> left = faces;
    for (int i : chosen) {
      left = cutters.get(i).select(left, BEHIND, false);
      chosen.stream().filter(j -> j != i && cutters.get(i).isNear(cutters.get(j))).forEach(neighbours.get(i)::add);
    }
    kept.addAll(left);
  }

  public List<Face> intersection(List<Face> a, List<Face> b) {
    Bsp first = tree(a);
    List<Face> faces = new ArrayList<>(tree(b).select(a, BEHIND, true));
    faces.addAll(first.select(first.select(b, BEHIND, true), AHEAD, true));
    return faces;
  }

  public List<Face> union(List<Face> a, List<Face> b) {
    Bsp first = tree(a);
    List<Face> faces = new ArrayList<>(tree(b).select(a, AHEAD, false));
    faces.addAll(first.select(first.select(b, AHEAD, false), BEHIND, false));
    return faces;
  }

  private Bsp tree(List<Face> solid) {
    return new Bsp(solid, tolerance, work);
  }
}
