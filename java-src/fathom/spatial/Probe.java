package fathom.spatial;

import java.util.function.IntPredicate;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/**
 * Finds the triangles that lie over or under one triangle. It is a cursor for one thread.
 *
 * <p>It works in the triangle's own frame: u along its first side, v across that, and h along its normal. This is the
 * hot loop of a scan, and most of what it is shown is a neighbour that only touches.
 */
public final class Probe {
  /** Hears of each triangle whose shadow on the plane may overlap the probe's. */
  public interface Visitor {
    /** {@code uvh} has its corners in the frame, and is reused. Returns false to end the search. */
    boolean visit(Instance instance, int triangle, double[] uvh);
  }

  /** A triangle that reaches into another by less than this share of its height only touches it. */
  private static final double TOUCH = 1e-9;

  public final Triangle triangle = new Triangle();
  public final Vector3d alongU = new Vector3d();
  public final Vector3d alongV = new Vector3d();

  /** The triangle in its own frame. */
  public Polygon outline;

  private final Matrix4d frameToWorld = new Matrix4d();
  private final Matrix4d worldToFrame = new Matrix4d();
  private final Matrix4d frameToMesh = new Matrix4d();
  private final Matrix4d meshToFrame = new Matrix4d();
  private final Query amongMembers = new Query();
  private final Query amongTriangles = new Query();
  private final double[] uvh = new double[9];
  private final IntPredicate tester = this::test;
  private double u1;
  private double u2;
  private double v2;
  private long seed;
  private Instance target;
  private double reach;
  private Visitor visitor;

  /** Moves to a triangle, and returns false if it has no area. */
  public boolean load(Instance instance, int index) {
    triangle.load(instance, index);
    u1 = triangle.side1.length();
    if (!(triangle.area > 1e-12 * u1 * triangle.side2.length() && triangle.area < Double.POSITIVE_INFINITY)) {
      return false;
    }
    Vector3d normal = triangle.normal;
    Vector3d origin = triangle.corners[0];
    normal.cross(triangle.side1.div(u1, alongU), alongV);
    u2 = triangle.side2.dot(alongU);
    v2 = triangle.side2.dot(alongV);
    outline = new Polygon(0, 0, u1, 0, u2, v2);
    frameToWorld.set(alongU.x, alongU.y, alongU.z, 0, alongV.x, alongV.y, alongV.z, 0,
        normal.x, normal.y, normal.z, 0, origin.x, origin.y, origin.z, 1);
    worldToFrame.set(alongU.x, alongV.x, normal.x, 0, alongU.y, alongV.y, normal.y, 0,
        alongU.z, alongV.z, normal.z, 0, -alongU.dot(origin), -alongV.dot(origin), -normal.dot(origin), 1);
    seed = (index + 31L * instance.call.firstId) * 0x9E3779B97F4A7C15L;
    return true;
  }

  public Vector3d toWorld(double u, double v) {
    return frameToWorld.transformPosition(new Vector3d(u, v, 0));
  }

  /** The barycentric weights of corners 1 and 2 at each corner of a polygon in the frame. */
  public float[] weights(Polygon polygon) {
    float[] weights = new float[2 * polygon.size()];
    for (int i = 0; i < polygon.size(); i++) {
      double second = polygon.v(i) / v2;
      weights[2 * i] = (float) ((polygon.u(i) - second * u2) / u1);
      weights[2 * i + 1] = (float) second;
    }
    return weights;
  }

  /**
   * Visits the other triangles of a group that come within {@code gap} of a part of the outline, or are coplanar
   * with it. Returns false if the visitor ended the search.
   */
  public boolean search(Group group, Polygon part, double gap, Visitor next) {
    visitor = next;
    reach = gap + group.tolerance + triangle.instance.tolerance;
    if (group.members.size() == 1) {
      return search(group.members.get(0), part);
    }
    amongMembers.setPrism(part, reach, frameToWorld, worldToFrame, seed++);
    return group.bvh.visit(amongMembers, item -> search(group.members.get(item), part));
  }

  private boolean search(Instance member, Polygon part) {
    target = member;
    member.toLocal.mulAffine(frameToWorld, frameToMesh);
    worldToFrame.mulAffine(member.toWorld, meshToFrame);
    return member.tree.bvh.visit(amongTriangles.setPrism(part, reach, frameToMesh, meshToFrame, seed++), tester);
  }

  private boolean test(int index) {
    if (index == triangle.index && target == triangle.instance) {
      return true;
    }
    double[] xyz = target.tree.positions;
    Matrix4d m = meshToFrame;
    for (int corner = 0; corner < 3; corner++) {
      int at = 3 * target.tree.triangles[3 * index + corner];
      uvh[3 * corner] = m.m00() * xyz[at] + m.m10() * xyz[at + 1] + m.m20() * xyz[at + 2] + m.m30();
      uvh[3 * corner + 1] = m.m01() * xyz[at] + m.m11() * xyz[at + 1] + m.m21() * xyz[at + 2] + m.m31();
      uvh[3 * corner + 2] = m.m02() * xyz[at] + m.m12() * xyz[at + 1] + m.m22() * xyz[at + 2] + m.m32();
    }
    return isApart() || visitor.visit(target, index, uvh);
  }

  /** Whether one of the two planes of the reach, or a side of either triangle, parts the two. */
  private boolean isApart() {
    if ((uvh[2] > reach && uvh[5] > reach && uvh[8] > reach)
        || (uvh[2] < -reach && uvh[5] < -reach && uvh[8] < -reach)) {
      return true;
    }
    double touch = TOUCH * u1 * v2;
    if (isBeyond(0, 0, u1, 0, touch) || isBeyond(u1, 0, u2, v2, touch) || isBeyond(u2, v2, 0, 0, touch)) {
      return true;
    }
    double twiceArea = (uvh[3] - uvh[0]) * (uvh[7] - uvh[1]) - (uvh[6] - uvh[0]) * (uvh[4] - uvh[1]);
    return twiceArea == 0 || shuns(0, 3, twiceArea) || shuns(3, 6, twiceArea) || shuns(6, 0, twiceArea);
  }

  /** Whether the other triangle is wholly outside a side of this one. */
  private boolean isBeyond(double fromU, double fromV, double toU, double toV, double touch) {
    double perU = fromV - toV;
    double perV = toU - fromU;
    double limit = touch + perU * fromU + perV * fromV;
    return perU * uvh[0] + perV * uvh[1] <= limit
        && perU * uvh[3] + perV * uvh[4] <= limit
        && perU * uvh[6] + perV * uvh[7] <= limit;
  }

  /** Whether this triangle is wholly outside a side of the other. */
  private boolean shuns(int from, int to, double twiceArea) {
    double sign = twiceArea > 0 ? 1 : -1;
    double perU = sign * (uvh[from + 1] - uvh[to + 1]);
    double perV = sign * (uvh[to] - uvh[from]);
    double limit = TOUCH * sign * twiceArea + perU * uvh[from] + perV * uvh[from + 1];
    return 0 <= limit && perU * u1 <= limit && perU * u2 + perV * v2 <= limit;
  }
}
