package fathom.draw;

import java.util.List;
import org.joml.Matrix4dc;
import org.joml.Vector3d;

/** The world-space boxes of some draws, from which a camera and its planes are fitted. */
public final class Extent {
  private final double[] boxes;
  private final double[] union = {1, 1, 1, -1, -1, -1};
  private int count;

  public Extent(List<Draw> draws) {
    boxes = new double[6 * draws.size()];
    Vector3d min = new Vector3d();
    Vector3d max = new Vector3d();
    for (Draw draw : draws) {
      double[] box = draw.mesh().bounds();
      draw.model().transformAab(box[0], box[1], box[2], box[3], box[4], box[5], min, max);
      if (min.isFinite() && max.isFinite()) {
        add(min, max);
      }
    }
  }

  public boolean isEmpty() {
    return count == 0;
  }

  public Vector3d centre() {
    return new Vector3d(union[0] + union[3], union[1] + union[4], union[2] + union[5]).mul(0.5);
  }

  /** The length of the diagonal of the box around everything. */
  public double size() {
    return Vector3d.distance(union[0], union[1], union[2], union[3], union[4], union[5]);
  }

  /** One of the eight corners of the box around everything. */
  public Vector3d corner(int index) {
    return new Vector3d(
        union[3 * (index & 1)], union[1 + 3 * (index >> 1 & 1)], union[2 + 3 * (index >> 2 & 1)]);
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
    for (int at = 0; at < 6 * count; at += 6) {
      min.set(boxes[at], boxes[at + 1], boxes[at + 2]);
      max.set(boxes[at + 3], boxes[at + 4], boxes[at + 5]);
      double distance = new Vector3d(eye).max(min).min(max).distance(eye);
      view.transformAab(min, max, min, max);
      if (cornerCosine == 0 || min.z < 0) {
        double nearest = cornerCosine == 0 ? -max.z : Math.max(-max.z, distance * cornerCosine);
        least = Math.min(least, nearest);
        greatest = Math.max(greatest, -min.z);
      }
    }
    return Double.isFinite(least + greatest) ? new double[] {Math.min(least, greatest), greatest} : null;
  }

  private void add(Vector3d min, Vector3d max) {
    for (int axis = 0; axis < 3; axis++) {
      boxes[6 * count + axis] = min.get(axis);
      boxes[6 * count + axis + 3] = max.get(axis);
      union[axis] = count == 0 ? min.get(axis) : Math.min(union[axis], min.get(axis));
      union[axis + 3] = count == 0 ? max.get(axis) : Math.max(union[axis + 3], max.get(axis));
    }
    count++;
  }
}
