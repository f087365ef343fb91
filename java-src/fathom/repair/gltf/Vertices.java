package fathom.repair.gltf;

import fathom.InputException;
import fathom.io.model.gltf.GltfAccessor;
import fathom.io.model.gltf.GltfFile;
import fathom.repair.edit.Corner;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** The vertices of a primitive: the file's, numbered by their rows, and after them the new ones. */
final class Vertices {
  private final List<Attribute> attributes = new ArrayList<>();
  private final Map<String, Attribute> byName = new HashMap<>();
  private final List<float[]> added = new ArrayList<>();
  private final Map<FloatBuffer, Integer> numbers = new HashMap<>();
  private final Attribute position;
  private int width;

  Vertices(GltfFile file, Map<String, Object> primitive) {
    addAttributes(file, Tree.object(primitive, "attributes"), false);
    Tree.objects(primitive, "targets").forEach(target -> addAttributes(file, target, true));
    position = byName.get("POSITION");
    for (Attribute attribute : attributes) {
      if (attribute.source().count() < oldCount()) {
        throw new InputException("The model cannot be mended: an attribute " + attribute.name() + " has "
            + attribute.source().count() + " values for " + oldCount() + " vertices. Export it again.");
      }
    }
  }

  int oldCount() {
    return position.source().count();
  }

  int count() {
    return oldCount() + added.size();
  }

  /** Where one of the file's vertices is before any skin or morph. */
  Vector3d position(int row) {
    GltfAccessor source = position.source();
    return new Vector3d(source.get(row, 0), source.get(row, 1), source.get(row, 2));
  }

  /** The number of the vertex at {@code place} with the attributes of a corner in the triangle of {@code rows}. */
  int add(int[] rows, Corner corner, Vector3dc place) {
    double[] vertex = new double[width];
    attributes.forEach(attribute -> attribute.interpolate(rows, corner, vertex));
    if (!corner.isOld()) {
      blendJoints(rows, corner, vertex);
    }
    float[] values = new float[width];
    for (int i = 0; i < width; i++) {
      int axis = i - position.offset();
      values[i] = (float) (axis >= 0 && axis < 3 ? place.get(axis) : vertex[i]);
    }
    return numbers.computeIfAbsent(FloatBuffer.wrap(values), key -> {
      added.add(values);
      return count() - 1;
    });
  }

  /** Replaces each attribute in the JSON with a table of the vertices that have these numbers. */
  void replaceAttributes(int[] kept) {
    double[] vertex = new double[width];
    for (Attribute attribute : attributes) {
      Table table = attribute.table(kept.length);
      for (int row = 0; row < kept.length; row++) {
        float[] fresh = kept[row] < oldCount() ? null : added.get(kept[row] - oldCount());
        if (fresh == null) {
          attribute.read(kept[row], vertex);
        }
        for (int column = 0; column < attribute.source().width(); column++) {
          int at = attribute.offset() + column;
          table.set(row, column, fresh == null ? vertex[at] : fresh[at]);
        }
      }
      attribute.owner().put(attribute.name(), table);
    }
  }

  private void addAttributes(GltfFile file, Map<String, Object> owner, boolean ofTarget) {
    for (String name : owner.keySet()) {
      Attribute attribute = new Attribute(owner, name, ofTarget, file.accessor(Tree.index(owner, name)), width);
      attributes.add(attribute);
      width += attribute.source().width();
      if (!ofTarget) {
        byName.put(name, attribute);
      }
    }
  }

  /** Weights are mixed joint by joint. Where the corners have more joints than a vertex holds, the heaviest stay. */
  private void blendJoints(int[] rows, Corner corner, double[] vertex) {
    List<int[]> slots = new ArrayList<>();
    Map<Double, Double> byJoint = new TreeMap<>();
    for (int set = 0; byName.containsKey("JOINTS_" + set) && byName.containsKey("WEIGHTS_" + set); set++) {
      Attribute joints = byName.get("JOINTS_" + set);
      Attribute weights = byName.get("WEIGHTS_" + set);
      for (int column = 0; column < Math.min(joints.source().width(), weights.source().width()); column++) {
        slots.add(new int[] {joints.offset() + column, weights.offset() + column});
        for (int k = 0; k < 3; k++) {
          double weight = corner.weights().get(k) * weights.source().get(rows[k], column);
          if (weight > 0) {
            byJoint.merge(joints.source().get(rows[k], column), weight, Double::sum);
          }
        }
      }
    }
    List<Map.Entry<Double, Double>> heaviest = byJoint.entrySet().stream()
        .sorted(Map.Entry.<Double, Double>comparingByValue().reversed()).limit(slots.size()).toList();
    double sum = heaviest.stream().mapToDouble(Map.Entry::getValue).sum();
    for (int i = 0; i < slots.size(); i++) {
      vertex[slots.get(i)[0]] = i < heaviest.size() ? heaviest.get(i).getKey() : 0;
      vertex[slots.get(i)[1]] = i < heaviest.size() ? heaviest.get(i).getValue() / sum : 0;
    }
  }
}
