package fathom.surface;

import fathom.draw.Draw;
import fathom.draw.state.ShadingState;
import fathom.mesh.Emission;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import fathom.mesh.Texture;
import org.joml.Matrix3d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * How a surface looks at one point, by the model's own material and not by the palette that fathom paints it with.
 * A draw with no material looks as its shading state says.
 *
 * <p>It is a cursor for one thread: {@link #load} an element, {@link #moveTo} a point, and give two of them to
 * {@link ColorDifference}.
 */
public final class Appearance {
  /** Red, green and blue from 0 to 1, as a display shows them. */
  final Vector3d color = new Vector3d();

  final Vector3d emission = new Vector3d();

  /** Of unit length, on the side that is seen. */
  final Vector3d normal = new Vector3d();

  /** The share of a pixel's colour that comes from this surface. */
  double alpha;

  boolean lit;
  Draw draw;

  private final Vector3d baseColor = new Vector3d();
  private final Matrix3d normalMatrix = new Matrix3d();
  private final Vector3d origin = new Vector3d();
  private final Vector3d side1 = new Vector3d();
  private final Vector3d side2 = new Vector3d();
  private final Vector3d perWeight1 = new Vector3d();
  private final Vector3d perWeight2 = new Vector3d();
  private final Vector3d[] cornerNormals = {new Vector3d(), new Vector3d(), new Vector3d()};
  private Matrix4dc placement;
  private int element;
  private Texture texture;
  private Emission light;
  private float[] colors;
  private boolean smooth;
  private double weight1;
  private double weight2;

  /**
   * Starts on an element of a draw's mesh.
   *
   * @param placement from the mesh to the space of {@code side} and of the points, such as {@code draw.model()}
   * @param side the element's normal, of unit length, on the side from which it is seen
   */
  @SuppressWarnings("ReferenceEquality") // Only the very same one can be skipped cheaply.
  public void load(Draw next, Matrix4dc placement, int nextElement, Vector3dc side) {
    if (next != draw || placement != this.placement) {
      loadDraw(next, placement);
    }
    element = nextElement;
    boolean solid = !draw.isLine(element) && !draw.faces().wireframe();
    lit = solid
        && draw.shadingState().shading() != ShadingState.Shading.UNLIT
        && !(draw.material() != null && draw.material().finish().unlit());
    normal.set(side);
    loadCorners();
    smooth = lit && draw.mesh().normals() != null && loadNormals(side);
  }

  /** Whether every point of the element looks the same. */
  public boolean isUniform() {
    return !smooth && texture == null && colors == null && !draw.alpha().blends()
        && (light == null || light.texture() == null);
  }

  /** Moves to a point in the element's plane. One outside the element is moved onto its edge. */
  public void moveTo(Vector3dc point) {
    double x = point.x() - origin.x;
    double y = point.y() - origin.y;
    double z = point.z() - origin.z;
    moveTo(perWeight1.dot(x, y, z), perWeight2.dot(x, y, z));
  }

  /** Moves to the point with these barycentric weights for corners 1 and 2. */
  public void moveTo(double share1, double share2) {
    // Written so that NaN, from an element of no area, becomes 0.
    weight1 = share1 > 0 ? share1 : 0;
    weight2 = share2 > 0 ? share2 : 0;
    double sum = weight1 + weight2;
    if (sum > 1) {
      weight1 /= sum;
      weight2 /= sum;
    }
    color.set(baseColor);
    if (colors != null) {
      color.mul(vertexColor(0), vertexColor(1), vertexColor(2));
    }
    Mesh mesh = draw.mesh();
    if (texture != null) {
      tint(color, texture.sample(uv(mesh.uvs(), 0), uv(mesh.uvs(), 1)));
    }
    if (light != null && light.texture() != null) {
      tint(emission.set(1), light.sample(uv(mesh.emissionUvs(), 0), uv(mesh.emissionUvs(), 1)));
    }
    if (smooth) {
      cornerNormals[0].mul(1 - weight1 - weight2, normal).fma(weight1, cornerNormals[1]).fma(weight2, cornerNormals[2]);
      normal.normalize();
    }
    alpha = draw.alpha().blends() ? draw.alphaAt(element, weight1, weight2) : 1;
  }

  /** Whether everything that decides a draw's looks was read. Vertex colours stand in for a material. */
  public static boolean isKnown(Draw draw) {
    Material material = draw.material();
    return material == null
        || material.looksKnown()
        || (material.name() == null && material.unread().isEmpty() && draw.mesh().colors() != null);
  }

  private void loadDraw(Draw next, Matrix4dc nextPlacement) {
    draw = next;
    placement = nextPlacement;
    Material material = draw.material();
    ShadingState painted = draw.shadingState();
    if (material == null) {
      tint(baseColor.set(1), painted.rgb());
    } else {
      baseColor.set(material.baseColor());
    }
    texture = draw.mesh().uvs() == null ? null : material == null ? painted.texture() : material.texture();
    colors = painted.vertexColors() ? draw.mesh().colors() : null;
    light = material == null ? null : material.emission();
    tint(emission.set(1), light == null ? 0 : light.sample(0, 0));
    if (draw.mesh().normals() != null) {
      placement.normal(normalMatrix);
    }
  }

  /** Sets the normals of the corners, turned to the side that is seen, and tells whether they vary. */
  private boolean loadNormals(Vector3dc side) {
    float[] xyz = draw.mesh().normals();
    double facing = 0;
    for (int corner = 0; corner < 3; corner++) {
      int at = 3 * draw.mesh().normalIndices()[3 * element + corner];
      facing += normalMatrix.transform(cornerNormals[corner].set(xyz[at], xyz[at + 1], xyz[at + 2])).normalize()
          .dot(side);
    }
    if (Double.isNaN(facing)) {
      return false;
    }
    // An engine turns the normals of a double-sided material by the winding, even where that points them away.
    if (draw.material() != null && draw.material().sides() == Material.Sides.BOTH) {
      facing = side1.cross(side2, normal).dot(side);
    }
    for (Vector3d corner : cornerNormals) {
      corner.mul(facing < 0 ? -1 : 1);
    }
    normal.set(cornerNormals[0]);
    return !(normal.equals(cornerNormals[1], 1e-4) && normal.equals(cornerNormals[2], 1e-4));
  }

  private void loadCorners() {
    corner(0, origin);
    corner(1, side1).sub(origin);
    if (draw.isLine(element)) {
      side1.div(side1.lengthSquared(), perWeight1);
      perWeight2.zero();
      return;
    }
    corner(2, side2).sub(origin);
    Vector3d across = side1.cross(side2, perWeight2);
    across.div(across.lengthSquared());
    side2.cross(across, perWeight1);
    across.cross(side1, perWeight2);
  }

  private Vector3d corner(int corner, Vector3d point) {
    double[] xyz = draw.mesh().positions();
    int at = 3 * draw.vertex(element, corner);
    return placement.transformPosition(point.set(xyz[at], xyz[at + 1], xyz[at + 2]));
  }

  private double vertexColor(int channel) {
    return blend(
        colors[3 * draw.vertex(element, 0) + channel],
        colors[3 * draw.vertex(element, 1) + channel],
        colors[3 * draw.vertex(element, 2) + channel]);
  }

  private double uv(float[] uvs, int axis) {
    int at = 6 * element + axis;
    return uvs == null || draw.isLine(element) ? 0 : blend(uvs[at], uvs[at + 2], uvs[at + 4]);
  }

  private double blend(double at0, double at1, double at2) {
    return at0 + (at1 - at0) * weight1 + (at2 - at0) * weight2;
  }

  static Vector3d tint(Vector3d color, int rgb) {
    return color.mul((rgb >> 16 & 255) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0);
  }
}
