package fathom.io.model.builder;

import earcut4j.Earcut;
import fathom.InputException;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** Cuts concave polygons in space into triangles. */
public final class Polygons {
  /** Ear cutting takes quadratic time, and worse on an outline that crosses itself. */
  private static final int MAX_CONCAVE_CORNERS = 10_000;

  private Polygons() {}

  /**
   * Null if the fan from the first corner covers the polygon. Otherwise as many triangles that do,
   * wound as the polygon is, in indices into {@code outline}. Spare ones have no area.
   * {@code positions} gives x, y and z of each vertex in turn.
   */
  public static int[] cutIfConcave(IntToDoubleFunction positions, int[] outline,
      Function<String, InputException> refusal) {
    double[] flat = flatten(positions, outline);
    boolean folds = false;
    for (int i = 2; i < outline.length; i++) {
      folds |= twiceArea(flat, 0, i - 1, i) < 0;
    }
    if (!folds) {
      return null;
    }
    if (outline.length > MAX_CONCAVE_CORNERS) {
      throw refusal.apply("a concave face has " + outline.length + " corners; the limit is "
          + MAX_CONCAVE_CORNERS + ". Export the model as triangles.");
    }
    List<Integer> ears = Earcut.earcut(flat);
    int[] cut = new int[3 * (outline.length - 2)];
    for (int i = 0; i < Math.min(cut.length, ears.size()); i += 3) {
      boolean reversed = twiceArea(flat, ears.get(i), ears.get(i + 1), ears.get(i + 2)) < 0;
      cut[i] = ears.get(i);
      cut[i + 1] = ears.get(reversed ? i + 2 : i + 1);
      cut[i + 2] = ears.get(reversed ? i + 1 : i + 2);
    }
    return cut;
  }

  /**
   * The outline, counter-clockwise, on the coordinate plane where it is largest. It is measured
   * from its first corner, so that survey coordinates do not drown its area.
   */
  private static double[] flatten(IntToDoubleFunction positions, int[] outline) {
    double[] largest = new double[2 * outline.length];
    double largestArea = 0;
    for (int axis = 0; axis < 3; axis++) {
      double[] flat = project(positions, outline, axis, (axis + 1) % 3);
      double area = 0;
      for (int i = 2; i < outline.length; i++) {
        area += twiceArea(flat, 0, i - 1, i);
      }
      if (Double.isFinite(area) && Math.abs(area) > largestArea) {
        largestArea = Math.abs(area);
        largest = area > 0 ? flat : project(positions, outline, (axis + 1) % 3, axis);
      }
    }
    return largest;
  }

  private static double[] project(IntToDoubleFunction positions, int[] outline, int across, int up) {
    double[] flat = new double[2 * outline.length];
    for (int i = 0; i < outline.length; i++) {
      flat[2 * i] = positions.applyAsDouble(3 * outline[i] + across)
          - positions.applyAsDouble(3 * outline[0] + across);
      flat[2 * i + 1] = positions.applyAsDouble(3 * outline[i] + up)
          - positions.applyAsDouble(3 * outline[0] + up);
    }
    return flat;
  }

  private static double twiceArea(double[] flat, int a, int b, int c) {
    return (flat[2 * b] - flat[2 * a]) * (flat[2 * c + 1] - flat[2 * a + 1])
        - (flat[2 * c] - flat[2 * a]) * (flat[2 * b + 1] - flat[2 * a + 1]);
  }
}
