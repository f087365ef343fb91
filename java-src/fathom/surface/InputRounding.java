package fathom.surface;

import fathom.draw.Draw;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** How the coordinates of one draw were rounded before fathom saw them. It is immutable. */
public final class InputRounding {
  private static final double FLOAT_ULP = 0x1p-23;
  private static final double DOUBLE_NOISE = 0x1p-47;

  private final Draw draw;
  private final Matrix4dc view;
  private final Matrix4dc modelView;
  private final Matrix4dc termSizes;
  private final CoordinatePrecision[] meshPrecision;
  private final CoordinatePrecision[] placePrecision = new CoordinatePrecision[3];
  private final boolean scaledInFloat32;

  /** For normals and heights in the world. */
  public InputRounding(Draw draw) {
    this(draw, new Matrix4d());
  }

  /** For normals and heights in the space that {@code view} takes the world to. */
  public InputRounding(Draw draw, Matrix4dc view) {
    this.draw = draw;
    this.view = view;
    Matrix4dc model = draw.model();
    modelView = view.mul(model, new Matrix4d());
    termSizes = sizes(view).mul(sizes(model));
    meshPrecision = CoordinatePrecision.of(draw.mesh());
    for (int axis = 0; axis < 3; axis++) {
      placePrecision[axis] = CoordinatePrecision.of(model.get(3, axis));
    }
    CoordinatePrecision scale = CoordinatePrecision.of(model.m00(), model.m11(), model.m22());
    scaledInFloat32 = scale.float32() && scale.decimalError() < FLOAT_ULP / 2;
  }

  /** The tolerance of one element of the draw's mesh, along a {@code normal} of unit length. */
  public PlaneTolerance tolerance(int element, Vector3dc normal) {
    return tolerance(reach(element, new Vector3d()), normal);
  }

  /** The same for an element whose {@link #reach} is known. */
  public PlaneTolerance tolerance(Vector3dc reach, Vector3dc normal) {
    Vector3d terms = termSizes(reach, new Vector3d());
    double decimal = 0;
    double binary = DOUBLE_NOISE * (terms.x + terms.y + terms.z);
    for (int axis = 0; axis < 3; axis++) {
      double meshShare = share(normal, modelView, axis);
      double worldShare = share(normal, view, axis);
      decimal += meshShare * meshPrecision[axis].decimalError();
      decimal += worldShare * placePrecision[axis].decimalError();
      binary += meshShare * meshPrecision[axis].floatError(reach.get(axis));
      binary += meshShare * (scaledInFloat32 ? FLOAT_ULP * reach.get(axis) : 0);
      binary += worldShare * placePrecision[axis].floatError(draw.model().get(3, axis));
    }
    return new PlaneTolerance(decimal, binary);
  }

  /** Writes the greatest size of each coordinate among an element's corners, as its mesh has them. */
  public Vector3d reach(int element, Vector3d reach) {
    double[] xyz = draw.mesh().positions();
    int a = 3 * draw.vertex(element, 0);
    int b = 3 * draw.vertex(element, 1);
    int c = 3 * draw.vertex(element, 2);
    return reach.set(
        greatest(xyz[a], xyz[b], xyz[c]),
        greatest(xyz[a + 1], xyz[b + 1], xyz[c + 1]),
        greatest(xyz[a + 2], xyz[b + 2], xyz[c + 2]));
  }

  /** Writes the summed sizes of the terms that make up each coordinate of a transformed point. */
  public Vector3d termSizes(Vector3dc reach, Vector3d terms) {
    return termSizes.transformPosition(reach, terms);
  }

  /** A matrix of the sizes of another's entries. */
  public static Matrix4d sizes(Matrix4dc matrix) {
    double[] entries = matrix.get(new double[16]);
    for (int i = 0; i < entries.length; i++) {
      entries[i] = Math.abs(entries[i]);
    }
    return new Matrix4d().set(entries);
  }

  /** The greatest size among three numbers. */
  public static double greatest(double a, double b, double c) {
    return Math.max(Math.abs(a), Math.max(Math.abs(b), Math.abs(c)));
  }

  /** How much of a move along one axis of a matrix's source goes along a normal in its target. */
  private static double share(Vector3dc normal, Matrix4dc matrix, int axis) {
    return Math.abs(normal.dot(matrix.get(axis, 0), matrix.get(axis, 1), matrix.get(axis, 2)));
  }
}
