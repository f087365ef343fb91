package fathom.repair.gltf;

import static fathom.io.model.builder.GlbWriter.FLOAT;

import fathom.io.model.gltf.GltfAccessor;
import fathom.repair.edit.Corner;
import java.util.Map;
import java.util.regex.Pattern;
import org.joml.Vector3d;

/**
 * A vertex attribute of a primitive or of one of its morph targets.
 *
 * @param owner the JSON object in which {@code name} gives its accessor
 * @param offset where its values start among all of a vertex's
 */
record Attribute(Map<String, Object> owner, String name, boolean ofTarget, GltfAccessor source, int offset) {
  private static final Pattern IDENTIFIER = Pattern.compile("(?i)_(batch_?id|feature_id_\\d+|(.*_)?id)");

  /** Puts the values of one of the file's vertices into {@code vertex}. */
  void read(int row, double[] vertex) {
    for (int column = 0; column < source.width(); column++) {
      vertex[offset + column] = source.get(row, column);
    }
    if (source.componentType() != FLOAT) {
      normalize(vertex);
    }
  }

  /** Puts the values at a corner within the triangle of {@code rows} into {@code vertex}. */
  void interpolate(int[] rows, Corner corner, double[] vertex) {
    read(rows[corner.nearest()], vertex);
    if (corner.isOld() || isIdentifier()) {
      return;
    }
    // A tangent's fourth number is its handedness.
    for (int column = 0; column < (isDirection() ? 3 : source.width()); column++) {
      vertex[offset + column] =
          corner.mix(source.get(rows[0], column), source.get(rows[1], column), source.get(rows[2], column));
    }
    if (!normalize(vertex)) {
      read(rows[corner.nearest()], vertex);
    }
  }

  /** Whole numbers cannot hold a point between two vertices, so only joints and custom attributes stay whole. */
  Table table(int count) {
    boolean keepsType = name.startsWith("JOINTS_") || name.startsWith("_");
    return new Table(name.equals("POSITION") ? Table.Use.POSITIONS : Table.Use.VERTICES, count, source.width(),
        keepsType ? source.componentType() : FLOAT, keepsType && source.normalized(), Tree.index(owner, name));
  }

  private boolean isIdentifier() {
    boolean whole = source.componentType() != FLOAT && !source.normalized();
    return name.startsWith("JOINTS_") || (name.startsWith("_") && (whole || IDENTIFIER.matcher(name).matches()));
  }

  private boolean isDirection() {
    return !ofTarget && source.width() >= 3 && (name.equals("NORMAL") || name.equals("TANGENT"));
  }

  /** Gives a direction unit length, as glTF demands. False if it has no length. */
  private boolean normalize(double[] vertex) {
    double length = isDirection() ? Vector3d.length(vertex[offset], vertex[offset + 1], vertex[offset + 2]) : 1;
    for (int column = 0; isDirection() && length > 0 && column < 3; column++) {
      vertex[offset + column] /= length;
    }
    return length > 0;
  }
}
