package fathom.io.model.gltf;

import fathom.io.Scalar;
import fathom.io.model.builder.GlbWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Replaces each primitive that Draco compressed with a plain one, whose accessors have the types that it declares. */
final class DracoPrimitives {
  static final String EXTENSION = "KHR_draco_mesh_compression";

  private static final int TRIANGLES = 4;

  private final GltfFile file;
  private final Set<Integer> filledAccessors = new HashSet<>();
  private final Set<Integer> reusedViews = new HashSet<>();

  private DracoPrimitives(GltfFile file) {
    this.file = file;
  }

  static void decompress(GltfFile file) {
    // Primitives that differ only in their material share a stream.
    Map<Object, List<GltfJson>> byStream = new LinkedHashMap<>();
    boolean pointsRemain = false;
    boolean met = false;
    for (GltfJson mesh : file.get("meshes").items()) {
      for (GltfJson primitive : mesh.get("primitives").items()) {
        GltfJson draco = primitive.extension(EXTENSION);
        met |= draco.exists();
        if (draco.exists() && primitive.get("mode").whole(TRIANGLES) < TRIANGLES) {
          pointsRemain = true;
        } else if (draco.exists() && hasPlainCopy(primitive, file)) {
          primitive.removeExtension(EXTENSION);
        } else if (draco.exists()) {
          byStream.computeIfAbsent(List.of(draco.members(), Map.copyOf(attributes(primitive))),
              unused -> new ArrayList<>()).add(primitive);
        }
      }
    }
    List<List<GltfJson>> groups = List.copyOf(byStream.values());
    List<DracoDecoder.Decoded> decoded = DracoDecoder.decode(groups.stream().map(group -> group.get(0)).toList(), file);
    DracoPrimitives writer = new DracoPrimitives(file);
    for (int i = 0; i < groups.size(); i++) {
      writer.replace(groups.get(i), decoded.get(i));
    }
    if (!pointsRemain) {
      file.retire(EXTENSION, met);
    }
  }

  private static Map<String, Integer> attributes(GltfJson primitive) {
    Map<String, Integer> attributes = new HashMap<>();
    primitive.get("attributes").keys()
        .forEach(name -> attributes.put(name, primitive.get("attributes").get(name).whole()));
    return attributes;
  }

  private static boolean hasPlainCopy(GltfJson primitive, GltfFile file) {
    return primitive.get("attributes").get("POSITION").in(file.get("accessors")).get("bufferView").exists();
  }

  private void replace(List<GltfJson> primitives, DracoDecoder.Decoded decoded) {
    GltfJson first = primitives.get(0);
    Map<String, Object> attributes = new LinkedHashMap<>(first.get("attributes").members());
    decoded.attributes().forEach((name, values) ->
        attributes.put(name, store(first.get("attributes").get(name), values, decoded.vertexCount())));
    ByteBuffer corners = GlbWriter.allocate(file.model.heap().reserveArray(4L * decoded.corners().length, 1));
    corners.asIntBuffer().put(decoded.corners());
    // The stream's own view takes the indices, so that the file keeps no dead data.
    int view = first.extension(EXTENSION).get("bufferView").whole();
    view = reusedViews.add(view) ? view : file.append("bufferViews", new LinkedHashMap<>());
    file.fill(file.get("bufferViews").at(view), corners);
    file.get("bufferViews").at(view).members().keySet().removeAll(List.of("byteStride", "target"));
    long indices = put(first.get("indices"), GlbWriter.object("bufferView", (long) view, "type", "SCALAR",
        "componentType", (long) GlbWriter.UNSIGNED_INT, "count", (long) decoded.corners().length));
    for (GltfJson primitive : primitives) {
      primitive.members().putAll(Map.of("attributes", new LinkedHashMap<>(attributes), "indices", indices));
      primitive.members().remove("mode");
      primitive.removeExtension(EXTENSION);
    }
  }

  /** Stores an attribute, and returns the index of its accessor. */
  private long store(GltfJson reference, float[] values, int count) {
    GltfJson declared = reference.in(file.get("accessors"));
    Scalar type = GltfAccessor.componentType(declared.get("componentType"));
    int width = values.length / count;
    int stride = (width * type.bytes + 3) & -4;
    double scale = type != Scalar.FLOAT32 && declared.get("normalized").isTrue() && withinOne(values) ? type.unit : 1;
    ByteBuffer data = GlbWriter.allocate(file.model.heap().reserveArray((long) count * stride, 1));
    for (int i = 0; i < values.length; i++) {
      int at = i / width * stride + i % width * type.bytes;
      values[i] = type == Scalar.FLOAT32 ? values[i] : (float) Math.rint(values[i] * scale);
      switch (type) {
        case FLOAT32 -> data.putFloat(at, values[i]);
        case UINT32 -> data.putInt(at, (int) (long) values[i]);
        case INT16, UINT16 -> data.putShort(at, (short) (int) values[i]);
        default -> data.put(at, (byte) (int) values[i]);
      }
    }
    int view = file.append("bufferViews", GlbWriter.object("byteStride", (long) stride, "target", 34_962L));
    file.fill(file.get("bufferViews").at(view), data);
    Map<String, Object> accessor = new LinkedHashMap<>(declared.members());
    accessor.keySet().removeAll(List.of("byteOffset", "sparse"));
    accessor.putAll(Map.of("bufferView", (long) view, "count", (long) count));
    if (accessor.containsKey("min") || accessor.containsKey("max")) {
      GlbWriter.putBounds(accessor, values, width);
    }
    return put(reference, accessor);
  }

  /** Draco scales integers to 1 only if its own stream calls them normalised, and not every encoder has it do so. */
  private static boolean withinOne(float[] values) {
    for (float value : values) {
      if (Math.abs(value) > 1.01) {
        return false;
      }
    }
    return true;
  }

  /** Puts {@code accessor} in the place of the one declared, unless another stream has taken that. */
  private long put(GltfJson reference, Map<String, Object> accessor) {
    if (!reference.exists() || !filledAccessors.add(reference.whole())) {
      return file.append("accessors", accessor);
    }
    Map<String, Object> declared = reference.in(file.get("accessors")).members();
    declared.clear();
    declared.putAll(accessor);
    return reference.whole();
  }
}
