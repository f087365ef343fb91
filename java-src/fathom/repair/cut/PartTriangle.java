package fathom.repair.cut;

import fathom.util.Box;
import java.util.Arrays;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A triangle of a part, in the model's space, with its corners in the file's order. */
public final class PartTriangle {
  public final int part;
  public final int index;
  /** Of unit length, toward the front. */
  public final Vector3dc normal;
  public final double area;
  /** Points closer than this are one point, for all that the file's numbers can say. */
  public final double tolerance;

  private final Vector3dc[] corners;
  private final boolean clockwise;

  /** A triangle is {@code clockwise} from its front when its transform mirrors it. */
  PartTriangle(int part, int index, Vector3dc[] corners, boolean clockwise, double tolerance) {
    this.part = part;
    this.index = index;
    this.corners = corners;
    this.clockwise = clockwise;
    this.tolerance = tolerance;
    Vector3d cross = corners[1].sub(corners[0], new Vector3d()).cross(corners[2].sub(corners[0], new Vector3d()));
    area = cross.length() / 2;
    normal = cross.div(clockwise ? -2 * area : 2 * area);
  }

  /** One number for a triangle of a part. Those that are drawn later have greater ones. */
  public static long key(int part, int index) {
    return (long) part << 32 | index;
  }

  public long key() {
    return key(part, index);
  }

  /** The part in a key. */
  public static int part(long key) {
    return (int) (key >> 32);
  }

  public Vector3dc corner(int corner) {
    return corners[corner];
  }

  /** The point with these barycentric weights. */
  public Vector3d at(Vector3dc weights) {
    return corners[0].mul(weights.x(), new Vector3d()).fma(weights.y(), corners[1]).fma(weights.z(), corners[2]);
  }

  /** The barycentric weights of a point that is within {@code reach} of the triangle, or null for any other. */
  public Vector3d weightsNear(Vector3dc point, double reach) {
    if (!(Math.abs(height(point)) <= reach)) {
      return null;
    }
    Vector3d across = corners[1].sub(corners[0], new Vector3d()).cross(corners[2].sub(corners[0], new Vector3d()));
    Vector3d weights = new Vector3d();
    for (int i = 0; i < 3; i++) {
      Vector3d edge = corners[(i + 2) % 3].sub(corners[(i + 1) % 3], new Vector3d());
      double slack = reach * edge.length() / (2 * area);
      double weight = edge.cross(point.sub(corners[(i + 1) % 3], new Vector3d())).dot(across) / across.lengthSquared();
      if (!(weight >= -slack)) {
        return null;
      }
      weights.setComponent(i, weight > slack ? weight : 0);
    }
    return weights.div(weights.x + weights.y + weights.z);
  }

  public Box box() {
    return Box.empty().include(corners[0]).include(corners[1]).include(corners[2]);
  }

  /** This triangle with one corner moved. */
  public PartTriangle moved(int corner, Vector3dc by) {
    Vector3dc[] others = corners.clone();
    others[corner] = corners[corner].add(by, new Vector3d());
    return new PartTriangle(part, index, others, clockwise, tolerance);
  }

  /** How far this is in front of {@code other}, along its own normal, at each corner of their overlap. */
  public double[] heightsOver(PartTriangle other) {
    FlatTriangle top = new FlatTriangle(this, this);
    FlatTriangle bottom = new FlatTriangle(other, this);
    double[] common = top.overlap(bottom, 0);
    double[] heights = new double[common == null ? 0 : common.length / 2];
    Arrays.setAll(heights, i -> -height(other.at(bottom.weights(common[2 * i], common[2 * i + 1]))));
    return heights;
  }

  /** Whether the two are no farther apart than {@code distance} wherever they overlap. */
  public boolean isWithin(double distance, PartTriangle other) {
    return (Math.abs(other.height(corners[0])) <= distance && Math.abs(other.height(corners[1])) <= distance
        && Math.abs(other.height(corners[2])) <= distance)
        || Arrays.stream(heightsOver(other)).allMatch(height -> Math.abs(height) <= distance);
  }

  /** Whether the two have the same corners, in any order. A copy that was turned into place has rounded its own way. */
  public boolean coincidesWith(PartTriangle other) {
    return hasCornersOf(other) && other.hasCornersOf(this);
  }

  private boolean hasCornersOf(PartTriangle other) {
    double apart = Math.max(tolerance, other.tolerance);
    for (Vector3dc corner : corners) {
      if (!corner.equals(other.corners[0], apart) && !corner.equals(other.corners[1], apart)
          && !corner.equals(other.corners[2], apart)) {
        return false;
      }
    }
    return true;
  }

  private double height(Vector3dc point) {
    return point.sub(corners[0], new Vector3d()).dot(normal);
  }
}
