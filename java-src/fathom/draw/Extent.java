package fathom.draw;

import fathom.util.Box;
import java.util.List;
import org.joml.Matrix4dc;
import org.joml.Vector3d;

/** The world-space boxes of some draws, from which a camera and its planes are fitted. */
public final class Extent {
  private final List<Box> boxes;
  private final Box union = Box.empty();

  public Extent(List<Draw> draws) {
    boxes = draws.stream().map(draw -> draw.mesh().bounds().transformed(draw.model())).filter(Box::isFinite).toList();
    boxes.forEach(union::include);
    if (isEmpty()) {
      union.include(-1, -1, -1).include(1, 1, 1);
    }
  }

  public boolean isEmpty() {
    return boxes.isEmpty();
  }

  public Vector3d centre() {
    return union.centre();
  }

  /** The length of the diagonal of the box around everything. */
  public double size() {
    return union.diagonal();
  }

  /** One of the eight corners of the box around everything. */
  public Vector3d corner(int index) {
    return union.corner(index);
  }

  /**
   * The least and the greatest eye depth that can be in view, or null if nothing can be.
   *
   * @param cornerCosine the cosine of the widest angle between a ray and the view axis, or 0 in a
   *     parallel projection. A floor passes under the eye, but none of it is seen nearer than its
   *     distance times this.
   */
  public double[] eyeDepths(Matrix4dc view, double cornerCosine) {
    Vector3d eye = view.origin(new Vector3d());
    Vector3d min = new Vector3d();
    Vector3d max = new Vector3d();
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (Box box : boxes) {
      double distance = min.set(eye).max(box.min).min(box.max).distance(eye);
      view.transformAab(box.min, box.max, min, max);
      if (cornerCosine == 0 || min.z < 0) {
        double nearest = cornerCosine == 0 ? -max.z : Math.max(-max.z, distance * cornerCosine);
        least = Math.min(least, nearest);
        greatest = Math.max(greatest, -min.z);
      }
    }
    return Double.isFinite(least + greatest) ? new double[] {Math.min(least, greatest), greatest} : null;
  }
}
