package fathom.repair.cut;

import fathom.mesh.Mesh;
import fathom.mesh.Origin;
import fathom.mesh.Part;
import fathom.repair.edit.Corner;
import fathom.repair.edit.MeshEdit;
import fathom.util.Box;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** The triangles of a model in the model's space, with the corners that have been moved so far. */
public final class Geometry {
  /** A few steps of float32, as a share of a coordinate. */
  private static final double ROUNDING = 0x1p-22;
  /** A mesh farther from its origin than so many of its diagonals would be ruined in float32, so it is finer. */
  private static final double FARTHEST = 16;

  private final List<Part> parts;
  private final Placement[] placements;
  private final Map<Long, PartTriangle> moved = new HashMap<>();
  private double farthestMove;

  /** A part's transform, and bounds on the rounding of its coordinates and of its translation. */
  private record Placement(Matrix4d toModel, Matrix4d toMesh, double scale, double tolerance, double slack) {
    static Placement of(Part part) {
      Matrix4d toModel = new Matrix4d().set(part.matrix());
      Vector3d scales = toModel.getScale(new Vector3d());
      double scale = scales.get(scales.maxComponent());
      Box box = part.mesh().bounds();
      double limit = FARTHEST * part.mesh().diagonal();
      double reach = Math.max(box.min.length(), box.max.length());
      double shift = toModel.getTranslation(new Vector3d()).length();
      return new Placement(toModel, toModel.invertAffine(new Matrix4d()), scale,
          ROUNDING * scale * Math.min(reach, limit), ROUNDING * Math.min(shift, scale * limit));
    }
  }

  public Geometry(List<Part> parts) {
    this.parts = parts;
    placements = parts.stream().map(Placement::of).toArray(Placement[]::new);
  }

  public List<Part> parts() {
    return parts;
  }

  /** The index in the part's mesh of a triangle's corner, with corners counted in the file's order. */
  public int vertex(int part, int triangle, int corner) {
    return parts.get(part).mesh().triangles()[3 * triangle + (isMirrored(part) ? (3 - corner) % 3 : corner)];
  }

  public PartTriangle triangle(long key) {
    return triangle(PartTriangle.part(key), (int) key);
  }

  public PartTriangle triangle(int part, int index) {
    PartTriangle known = moved.isEmpty() ? null : moved.get(PartTriangle.key(part, index));
    if (known != null) {
      return known;
    }
    Placement placement = placements[part];
    Vector3dc[] corners = new Vector3dc[3];
    double reach = 0;
    for (int corner = 0; corner < 3; corner++) {
      Vector3d position = inMesh(part, index, corner);
      reach = Math.max(reach, position.length());
      corners[corner] = placement.toModel.transformPosition(position);
    }
    return new PartTriangle(part, index, corners, isMirrored(part),
        Math.min(placement.tolerance, ROUNDING * placement.scale * reach));
  }

  /** Puts a moved triangle in the place of the one with its key. */
  public void move(PartTriangle triangle) {
    PartTriangle old = triangle(triangle.key());
    for (int corner = 0; corner < 3; corner++) {
      farthestMove = Math.max(farthestMove, 2 * old.corner(corner).distance(triangle.corner(corner)));
    }
    moved.put(triangle.key(), triangle);
  }

  /** A corner of a triangle where it now is, as an edit gives it. */
  public Corner corner(long key, int corner) {
    int part = PartTriangle.part(key);
    Vector3dc place = triangle(key).corner(corner);
    boolean stays = placements[part].toModel.transformPosition(inMesh(part, (int) key, corner)).equals(place, 0);
    return new Corner(new Vector3d().setComponent(corner, 1), stays ? null : toMesh(part, place));
  }

  /** How far an edit takes any point of a triangle from where the file has it. The geometry must be unmoved. */
  public double farthestMove(long key, MeshEdit edit) {
    List<Corner> corners = edit.replacement((int) key);
    PartTriangle old = triangle(key);
    Matrix4d toModel = placements[old.part].toModel;
    return corners == null ? 0 : corners.stream().filter(corner -> corner.position() != null)
        .mapToDouble(corner -> toModel.transformPosition(corner.position(), new Vector3d())
            .distance(old.at(corner.weights()))).max().orElse(0);
  }

  /** That of a part's box. */
  public double diagonal(int part) {
    return parts.get(part).mesh().bounds().transformed(placements[part].toModel).diagonal();
  }

  /** Whether a GPU takes a point of either part to the very same place. */
  public boolean shareTransform(int part, int other) {
    return part == other || placements[part].toModel.equals(placements[other].toModel, 0);
  }

  /** Whether a point can be put into the part's mesh. It cannot where the transform flattens it. */
  public boolean isEditable(int part) {
    return placements[part].toMesh.isFinite();
  }

  /** How far rounding their transforms may have moved two parts from each other. */
  public double slack(int part, int other) {
    return shareTransform(part, other) ? 0 : placements[part].slack + placements[other].slack;
  }

  /** No triangle has a greater tolerance, even with the slack of its part added. */
  public double greatestTolerance() {
    double greatest = Double.MIN_NORMAL;
    for (Placement placement : placements) {
      if (placement.tolerance + 2 * placement.slack > greatest) {
        greatest = placement.tolerance + 2 * placement.slack;
      }
    }
    return greatest;
  }

  /** Visits each triangle whose box comes within {@code reach} of one of the points, and perhaps a few more. */
  void visitNear(PointTree points, double reach, Consumer<PartTriangle> visitor) {
    double margin = reach + farthestMove;
    for (int part = 0; part < parts.size(); part++) {
      Mesh mesh = parts.get(part).mesh();
      Matrix4d toModel = placements[part].toModel;
      Box box = mesh.bounds().transformed(toModel);
      Vector3d least = box.min;
      Vector3d most = box.max;
      if (!points.isAnyIn(least, most, margin)) {
        continue;
      }
      double[] xyz = mesh.positions();
      int[] corners = mesh.triangles();
      Vector3d point = new Vector3d();
      for (int i = 0; i < corners.length; i++) {
        toModel.transformPosition(xyz[3 * corners[i]], xyz[3 * corners[i] + 1], xyz[3 * corners[i] + 2], point);
        point.min(i % 3 == 0 ? point : least, least);
        point.max(i % 3 == 0 ? point : most, most);
        if (i % 3 == 2 && points.isAnyIn(least, most, margin)) {
          visitor.accept(triangle(part, i / 3));
        }
      }
    }
  }

  /** The triangles that have a moved corner. */
  Iterable<PartTriangle> movedTriangles() {
    return moved.values();
  }

  /** A corner as the file has it. */
  Vector3d inMesh(int part, int triangle, int corner) {
    double[] xyz = parts.get(part).mesh().positions();
    int at = 3 * vertex(part, triangle, corner);
    return new Vector3d(xyz[at], xyz[at + 1], xyz[at + 2]);
  }

  /** A point of the model's space in a part's mesh. */
  Vector3d toMesh(int part, Vector3dc point) {
    Placement placement = placements[part];
    Vector3d position = placement.toMesh.transformPosition(point, new Vector3d());
    // What was 0 before the way there and back must be 0 again.
    double noise = 0x1p-44 * (point.length() / placement.scale + position.length());
    for (int axis = 0; axis < 3; axis++) {
      if (Math.abs(position.get(axis)) < noise) {
        position.setComponent(axis, 0);
      }
    }
    return position;
  }

  private boolean isMirrored(int part) {
    return parts.get(part).origin() instanceof Origin.Gltf origin && origin.rewound();
  }
}
