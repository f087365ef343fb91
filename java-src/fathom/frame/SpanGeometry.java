package fathom.frame;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.draw.PixelRays;
import fathom.draw.PixelRays.Affine;
import fathom.draw.state.Span;
import fathom.mesh.Mesh;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/**
 * Where the fragments of a span are, from their exact triangles. Programs and the read-back both use it. It is for one
 * thread and one draw list, and keeps what the pixels of a triangle share.
 */
public final class SpanGeometry {
  /** The bit that asks for the normal of the face, whatever normals the mesh has. */
  public static final int FLAT = 256;

  private static final int CACHED = 1024;

  /** 0, 1, 2 and so on. A loop that reads its count from here is one that the JIT vectorizes. */
  private static final double[] STEPS = IntStream.range(0, Span.LONGEST).asDoubleStream().toArray();

  // A triangle's place in the cache holds planes over the window, and then its normal and a corner's depth.
  private static final int HEIGHT = 0;
  private static final int BELOW = 3;
  private static final int NORMAL = 6;
  private static final int FALLBACK = 9;
  private static final int FRONT = 10;
  /** How many different normals its corners have, which is 0, 1 or 3, and then those. It is NaN until asked for. */
  private static final int CORNERS = 11;
  private static final int SIZE = 21;

  private final EyeTriangle triangle = new EyeTriangle();
  private final int[] ids = new int[CACHED];
  private final double[] planes = new double[SIZE * CACHED];
  private final double[] weights1 = new double[Span.LONGEST];
  private final double[] weights2 = new double[Span.LONGEST];
  private final Matrix3d normalsToWorld = new Matrix3d();
  private final Matrix3d meshNormalsToWorld = new Matrix3d();
  private final Vector3d[] normals = {new Vector3d(), new Vector3d(), new Vector3d()};
  private final Vector3d face = new Vector3d();
  private Matrix4d toWorld;
  private PixelRays rays;
  private DrawCall smoothed;

  public SpanGeometry() {
    Arrays.fill(ids, DrawList.NO_ID);
  }

  /** Makes a whole span of some pixels of one triangle. The centre of the first is at {@code x} and {@code y}. */
  public void fill(Span span, DrawCall call, int id, double x, double y, int length, int reads) {
    span.x = x;
    span.y = y;
    span.count = 0;
    add(span, call, id, length, reads);
    finish(span, call, reads);
  }

  /** Adds some pixels of one triangle to the end of a span, with what the bits of {@code reads} ask for. */
  public void add(Span span, DrawCall call, int id, int length, int reads) {
    if (call.rays != rays) {
      rays = call.rays;
      toWorld = call.pass.toWorld();
      toWorld.normal(normalsToWorld);
    }
    int from = span.count;
    span.count += length;
    int at = load(call, id, reads);
    double[] p = planes;
    double height = p[at + HEIGHT + 1] * span.y + p[at + HEIGHT + 2];
    double below = p[at + BELOW + 1] * span.y + p[at + BELOW + 2];
    double x = span.x + from;
    for (int i = from; i < span.count; i++, x++) {
      double eyeDepth = (p[at + HEIGHT] * x + height) / (p[at + BELOW] * x + below);
      span.eyeDepth[i] = Math.abs(eyeDepth) <= Double.MAX_VALUE ? eyeDepth : p[at + FALLBACK];
    }
    if ((reads & (Span.FRONT | Span.NORMAL | Span.UV)) != 0) {
      addAttributes(span, call, id, from, at, reads);
    }
  }

  /** Adds what needs only the eye depths, once the span of a call is whole. */
  public void finish(Span span, DrawCall call, int reads) {
    if ((reads & Span.POSITION) != 0) {
      place(span, span.positionX, toWorld.m00(), toWorld.m10(), toWorld.m20(), toWorld.m30());
      place(span, span.positionY, toWorld.m01(), toWorld.m11(), toWorld.m21(), toWorld.m31());
      place(span, span.positionZ, toWorld.m02(), toWorld.m12(), toWorld.m22(), toWorld.m32());
    }
    for (int i = 0; (reads & Span.CLIP_W) != 0 && i < span.count; i++) {
      span.inverseClipW[i] = 1 / call.rays.clipW(span.eyeDepth[i]);
    }
  }

  /** One coordinate in the world, from a row of the matrix that leads there. */
  private void place(Span span, double[] coordinates, double perX, double perY, double perZ, double constant) {
    double origin = perX * rays.originX.at(span.x, span.y) + perY * rays.originY.at(span.x, span.y) + constant;
    double direction = perX * rays.directionX.at(span.x, span.y) + perY * rays.directionY.at(span.x, span.y) - perZ;
    double originStep = perX * rays.originX.perX() + perY * rays.originY.perX();
    double directionStep = perX * rays.directionX.perX() + perY * rays.directionY.perX();
    double[] depths = span.eyeDepth;
    for (int i = 0; i < span.count; i++) {
      coordinates[i] = origin + STEPS[i] * originStep + depths[i] * (direction + STEPS[i] * directionStep);
    }
  }

  private int load(DrawCall call, int id, int reads) {
    int slot = id & (CACHED - 1);
    int at = SIZE * slot;
    if (ids[slot] != id) {
      ids[slot] = id;
      triangle.load(call, id);
      Vector3d normal = triangle.normal();
      putPlane(at + HEIGHT, -normal.x, rays.originX, -normal.y, rays.originY, normal.dot(triangle.corner(0)));
      putPlane(at + BELOW, normal.x, rays.directionX, normal.y, rays.directionY, -normal.z);
      planes[at + FALLBACK] = triangle.cornerDepth(0);
      planes[at + CORNERS] = Double.NaN;
      if ((reads & (Span.FRONT | Span.NORMAL)) != 0) {
        normalsToWorld.transform(normal, face).normalize(triangle.facesEye() ? 1 : -1);
        planes[at + NORMAL] = face.x;
        planes[at + NORMAL + 1] = face.y;
        planes[at + NORMAL + 2] = face.z;
        planes[at + FRONT] = triangle.isFront() ? 1 : 0;
      }
    }
    return at;
  }

  private void putPlane(int at, double weightA, Affine a, double weightB, Affine b, double constant) {
    planes[at] = weightA * a.perX() + weightB * b.perX();
    planes[at + 1] = weightA * a.perY() + weightB * b.perY();
    planes[at + 2] = weightA * a.constant() + weightB * b.constant() + constant;
  }

  private void addAttributes(Span span, DrawCall call, int id, int from, int at, int reads) {
    Mesh mesh = call.draw.mesh();
    int element = call.element(id);
    boolean line = call.draw.isLine(element);
    float[] uvs = (reads & Span.UV) == 0 || line ? null : mesh.uvs();
    boolean own = (reads & (Span.NORMAL | FLAT)) == Span.NORMAL && !line && mesh.normals() != null;
    if (own && Double.isNaN(planes[at + CORNERS])) {
      loadNormals(call, element, at);
    }
    boolean smooth = own && planes[at + CORNERS] == 3;
    if (uvs != null || smooth) {
      weigh(span, call, id, from);
    }
    for (int i = from; (reads & Span.UV) != 0 && i < span.count; i++) {
      int first = 6 * element;
      span.u[i] = uvs == null ? 0 : blend(i, uvs[first], uvs[first + 2], uvs[first + 4]);
      span.v[i] = uvs == null ? 0 : blend(i, uvs[first + 1], uvs[first + 3], uvs[first + 5]);
    }
    if ((reads & (Span.NORMAL | Span.FRONT)) != 0) {
      addNormals(span, from, own && planes[at + CORNERS] != 0 ? at + CORNERS + 1 : at + NORMAL, smooth);
      Arrays.fill(span.front, from, span.count, planes[at + FRONT] != 0);
    }
  }

  private void addNormals(Span span, int from, int at, boolean smooth) {
    double[] p = planes;
    for (int i = from; !smooth && i < span.count; i++) {
      span.normalX[i] = p[at];
      span.normalY[i] = p[at + 1];
      span.normalZ[i] = p[at + 2];
    }
    for (int i = from; smooth && i < span.count; i++) {
      double x = blend(i, p[at], p[at + 3], p[at + 6]);
      double y = blend(i, p[at + 1], p[at + 4], p[at + 7]);
      double z = blend(i, p[at + 2], p[at + 5], p[at + 8]);
      double scale = 1 / Math.sqrt(x * x + y * y + z * z + Double.MIN_NORMAL);
      span.normalX[i] = x * scale;
      span.normalY[i] = y * scale;
      span.normalZ[i] = z * scale;
    }
  }

  /** Caches the corners' normals, on the side of the face that is seen. */
  private void loadNormals(DrawCall call, int element, int slot) {
    face.set(planes[slot + NORMAL], planes[slot + NORMAL + 1], planes[slot + NORMAL + 2]);
    if (call != smoothed) {
      smoothed = call;
      call.draw.model().normal(meshNormalsToWorld);
    }
    float[] xyz = call.draw.mesh().normals();
    double facing = 0;
    for (int corner = 0; corner < 3; corner++) {
      int at = 3 * call.draw.mesh().normalIndices()[3 * element + corner];
      facing += meshNormalsToWorld.transform(normals[corner].set(xyz[at], xyz[at + 1], xyz[at + 2])).normalize()
          .dot(face);
    }
    for (int i = 0; i < 9; i++) {
      planes[slot + CORNERS + 1 + i] = (facing < 0 ? -1 : 1) * normals[i / 3].get(i % 3);
    }
    boolean alike = normals[0].equals(normals[1]) && normals[0].equals(normals[2]);
    planes[slot + CORNERS] = Double.isNaN(facing) ? 0 : alike ? 1 : 3;
  }

  private void weigh(Span span, DrawCall call, int id, int from) {
    triangle.load(call, id);
    double[] p = triangle.weightPlanes();
    double x = span.x + from;
    for (int i = from; i < span.count; i++, x++) {
      double inverse = 1 / (p[6] * x + (p[7] * span.y + p[8]));
      double weight1 = (p[0] * x + (p[1] * span.y + p[2])) * inverse;
      double weight2 = (p[3] * x + (p[4] * span.y + p[5])) * inverse;
      boolean known = Double.isFinite(weight1 + weight2);
      weights1[i] = known ? weight1 : 0;
      weights2[i] = known ? weight2 : 0;
    }
  }

  private double blend(int fragment, double at0, double at1, double at2) {
    return at0 + (at1 - at0) * weights1[fragment] + (at2 - at0) * weights2[fragment];
  }
}
