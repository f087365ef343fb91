package fathom.io.model.ifc;

import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** IFC's placements and transformation operators as matrices. */
final class Placements {
  private static final int MAX_CHAIN = 100;

  private Placements() {}

  /** The matrix of an object's placement, which may be unset, with all those that it is relative to. */
  static Matrix4d ofObject(Object placement) {
    Matrix4d matrix = new Matrix4d();
    int depth = 0;
    for (Object link = placement; link instanceof Entity entity; link = entity.get(0)) {
      // A placement along an alignment may also give the point that it comes to.
      boolean linear = entity.is("IFCLINEARPLACEMENT") && entity.get(2) != null;
      if (!linear && !entity.is("IFCLOCALPLACEMENT")) {
        throw entity.unread();
      }
      if (++depth > MAX_CHAIN) {
        throw entity.invalid();
      }
      matrix = ofAxes(entity.get(linear ? 2 : 1)).mul(matrix);
    }
    return matrix;
  }

  /** The matrix of an IfcAxis2Placement, which may be unset. */
  static Matrix4d ofAxes(Object value) {
    if (!(value instanceof Entity axes)) {
      return new Matrix4d();
    }
    boolean flat = axes.is("IFCAXIS2PLACEMENT2D");
    if (!flat && !axes.is("IFCAXIS2PLACEMENT3D")) {
      throw axes.unread();
    }
    return frame(axes, axes.get(flat ? 1 : 2), flat ? null : axes.get(1), axes.entity(0));
  }

  /** The matrix of an IfcCartesianTransformationOperator. Its second axis counts only for whether it mirrors. */
  static Matrix4d ofOperator(Entity operator) {
    boolean flat = operator.type.contains("2D");
    Matrix4d frame = frame(operator, operator.get(0), flat ? null : operator.get(4), operator.entity(2));
    if (flat && operator.get(0) == null && operator.get(1) != null) {
      Vector3d y = point(operator.entity(1));
      frame.rotateZ(StrictMath.atan2(-y.x, y.y));
    }
    Vector3d second = frame.getColumn(1, new Vector3d());
    // In three dimensions, the schema takes an unset one for +y, even where that mirrors.
    double side = vector(operator.get(1), flat ? second : new Vector3d(0, 1, 0)).dot(second) < -1e-9 ? -1 : 1;
    double scale = operator.number(3, 1);
    return frame.scale(scale, side * operator.number(flat ? 4 : 5, scale), flat ? 1 : operator.number(6, scale));
  }

  /** An IfcCartesianPoint or an IfcDirection. */
  static Vector3d point(Entity point) {
    return coordinates(point, point.get(0));
  }

  /** The points of an IfcCartesianPointList. */
  static List<Vector3d> points(Entity list) {
    return list.list(0).stream().map(point -> coordinates(list, point)).toList();
  }

  private static Vector3d coordinates(Entity owner, Object value) {
    List<?> numbers = owner.asList(value);
    if (numbers.size() < 2) {
      throw owner.invalid();
    }
    return new Vector3d(owner.asNumber(numbers.get(0)), owner.asNumber(numbers.get(1)),
        numbers.size() > 2 ? owner.asNumber(numbers.get(2)) : 0);
  }

  private static Matrix4d frame(Entity owner, Object first, Object third, Entity origin) {
    Vector3d z = vector(third, new Vector3d(0, 0, 1)).normalize();
    Vector3d hint = vector(first, Math.abs(z.x) > 1 - 1e-12 ? new Vector3d(0, 1, 0) : new Vector3d(1, 0, 0));
    Vector3d y = z.cross(hint, new Vector3d()).normalize();
    Vector3d x = y.cross(z, new Vector3d());
    Vector3d at = point(origin);
    Matrix4d frame = new Matrix4d(x.x, x.y, x.z, 0, y.x, y.y, y.z, 0, z.x, z.y, z.z, 0, at.x, at.y, at.z, 1);
    if (!frame.isFinite()) {
      throw owner.invalid();
    }
    return frame;
  }

  private static Vector3d vector(Object direction, Vector3d absent) {
    return direction instanceof Entity entity ? point(entity) : absent;
  }
}
