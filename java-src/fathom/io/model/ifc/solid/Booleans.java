package fathom.io.model.ifc.solid;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Set operations on closed solids whose faces point outward. A face is part of the result where the space on its one
 * side is in the result and that on its other is not, so faces in one plane never come out twice.
 */
public final class Booleans {
  private static final int BEHIND = -1;
  private static final int AHEAD = 1;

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
    List<Face> kept = solid;
    for (Bsp cutter : cutters) {
      kept = cutter.select(kept, BEHIND, false);
    }
    List<Face> faces = new ArrayList<>(kept);
    for (int i = 0; i < cutters.size(); i++) {
      List<Face> walls = whole.select(whole.select(cutters.get(i).faces, AHEAD, true), BEHIND, true);
      for (int j = 0; j < cutters.size(); j++) {
        if (j != i && cutters.get(i).isNear(cutters.get(j))) {
          walls = cutters.get(j).select(walls, AHEAD, false);
          walls = j < i ? cutters.get(j).select(walls, BEHIND, false) : walls;
        }
      }
      walls.forEach(wall -> faces.add(wall.flipped()));
    }
    return faces;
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
