package fathom.io.model.gltf;

import static fathom.io.model.builder.GlbWriter.object;

import fathom.io.model.assimp.Assimp;
import fathom.io.model.builder.GlbWriter;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Has Assimp decode Draco streams, and nothing else of the file. Assimp changes or drops most kinds of attribute, so
 * it is given a GLB in which each is declared as a set of colours, which it passes on as they are. It also renumbers
 * the vertices, so their own numbers, on which morph targets depend, travel through it in the place of normals.
 */
final class DracoDecoder {
  private static final int COLOR_SETS = 8;
  private static final int METADATA_FLAG = 0x8000;

  /** A primitive's triangles, and its attributes by name with a row for each vertex. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Decoded(int[] corners, int vertexCount, Map<String, float[]> attributes) {}

  /** A primitive, and the attributes that go as colours in each of the meshes that stand for it. */
  private record Stream(GltfJson primitive, int cornerCount, int declaredVertices, List<List<String>> batches) {
    /** Exporters often state the count from before Draco split or joined vertices. */
    int mostVertices() {
      return cornerCount + declaredVertices;
    }
  }

  private final GltfFile file;
  private final GlbWriter glb = new GlbWriter();

  private DracoDecoder(GltfFile file) {
    this.file = file;
  }

  static List<Decoded> decode(List<GltfJson> primitives, GltfFile file) {
    if (primitives.isEmpty()) {
      return List.of();
    }
    DracoDecoder decoder = new DracoDecoder(file);
    List<Stream> streams = primitives.stream().map(decoder::measure).toList();
    decoder.declare(streams);
    ByteBuffer result = Assimp.decodeDraco(decoder.glb, file.model);
    return streams.stream().map(stream -> decoder.gather(stream, result)).toList();
  }

  private Stream measure(GltfJson primitive) {
    GltfJson draco = primitive.extension(DracoPrimitives.EXTENSION);
    long corners = cornerCount(primitive, draco);
    int vertices = accessor(primitive, "POSITION").get("count").whole();
    file.model.expand(4 * corners + 12L * vertices);
    file.model.heap().reserveArray(4 * (corners + vertices), 1);
    if (width(primitive, "POSITION") != 3) {
      throw accessor(primitive, "POSITION").get("type").mustBe("VEC3 for a position");
    }
    List<String> names = draco.get("attributes").keys().stream()
        .filter(name -> !name.equals("POSITION") && primitive.get("attributes").get(name).exists()).toList();
    List<List<String>> batches = new ArrayList<>();
    for (int first = 0; first == 0 || first < names.size(); first += COLOR_SETS) {
      batches.add(names.subList(first, Math.min(names.size(), first + COLOR_SETS)));
    }
    return new Stream(primitive, (int) corners, vertices, batches);
  }

  /** The count in the stream's own header. That of the accessor often includes faces that the encoder dropped. */
  private long cornerCount(GltfJson primitive, GltfJson draco) {
    ByteBuffer in = stream(draco);
    try {
      if (in.getInt() != 0x43415244 || in.get() != 'O') {
        throw draco.error("does not hold a Draco stream. It is corrupt; export the model again.");
      }
      int version = 10 * in.get() + in.get();
      in.get();
      boolean edgebreaker = in.get() == 1;
      if ((in.getShort() & METADATA_FLAG) != 0 || version != 22) {
        return primitive.get("indices").in(file.get("accessors")).get("count").whole();
      }
      if (edgebreaker) {
        in.get();
        varint(in);
      }
      return 3 * varint(in);
    } catch (BufferUnderflowException e) {
      throw draco.error("ends within its header. It is truncated; export the model again.");
    }
  }

  private static long varint(ByteBuffer in) {
    long value = 0;
    int digit = -1;
    for (int shift = 0; shift < 35 && digit < 0; shift += 7) {
      digit = in.get();
      value |= (digit & 0x7FL) << shift;
    }
    return value;
  }

  private void declare(List<Stream> streams) {
    ByteBuffer numbers = GlbWriter.allocate(4L * streams.stream().mapToInt(Stream::mostVertices).max().orElse(0));
    while (numbers.hasRemaining()) {
      numbers.putInt(numbers.position() / 4);
    }
    int numbersView = glb.view(numbers);
    List<Object> primitives = new ArrayList<>();
    for (Stream stream : streams) {
      GltfJson draco = stream.primitive().extension(DracoPrimitives.EXTENSION);
      int view = glb.view(stream(draco));
      int count = stream.mostVertices();
      for (List<String> batch : stream.batches()) {
        Map<String, Object> ids = object("POSITION", draco.get("attributes").get("POSITION").whole());
        Map<String, Object> attributes = object("POSITION", glb.accessor(null, GlbWriter.FLOAT, 3, count),
            "NORMAL", glb.add("accessors", object("bufferView", numbersView, "type", "SCALAR",
                "componentType", GlbWriter.UNSIGNED_INT, "count", count)));
        for (int set = 0; set < batch.size(); set++) {
          ids.put("COLOR_" + set, draco.get("attributes").get(batch.get(set)).whole());
          attributes.put("COLOR_" + set,
              glb.accessor(null, GlbWriter.FLOAT, width(stream.primitive(), batch.get(set)), count));
        }
        primitives.add(object("attributes", attributes,
            "indices", glb.accessor(null, GlbWriter.UNSIGNED_INT, 1, stream.cornerCount()),
            "extensions", object(DracoPrimitives.EXTENSION, object("bufferView", view, "attributes", ids))));
      }
    }
    glb.useExtension(DracoPrimitives.EXTENSION);
    int node = glb.add("nodes", object("mesh", glb.add("meshes", object("primitives", primitives))));
    glb.add("scenes", object("nodes", List.of(node)));
  }

  private Decoded gather(Stream stream, ByteBuffer result) {
    Map<String, float[]> attributes = new LinkedHashMap<>();
    int[] corners = new int[file.model.heap().reserveArray(stream.cornerCount(), Integer.BYTES)];
    int vertexCount = Math.max(1, stream.declaredVertices());
    for (List<String> batch : stream.batches()) {
      int[] numbers = new int[file.model.heap().reserveArray(result.getInt(), Integer.BYTES)];
      if (result.getInt() != corners.length || result.getInt() != batch.size()) {
        throw stream.primitive().error("does not agree with its Draco stream. Export the model again.");
      }
      int positionsAt = result.position() + 4 * corners.length;
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = result.getInt(positionsAt + 12 * (numbers.length + i));
        vertexCount = Math.max(vertexCount, numbers[i] + 1);
      }
      for (int i = 0; i < corners.length; i++) {
        corners[i] = numbers[result.getInt()];
      }
      attributes.put("POSITION", rows(result, 3, 3, numbers, vertexCount));
      result.position(result.position() + 12 * numbers.length);
      for (String name : batch) {
        attributes.put(name, rows(result, 4, width(stream.primitive(), name), numbers, vertexCount));
      }
    }
    return new Decoded(corners, vertexCount, attributes);
  }

  /** Reads rows of {@code stored} floats into their vertices' places. A vertex that no face uses copies the first. */
  private float[] rows(ByteBuffer result, int stored, int width, int[] numbers, int vertexCount) {
    float[] values = new float[file.model.heap().reserveArray((long) width * vertexCount, Float.BYTES)];
    int start = result.position();
    for (int i = 0; numbers.length > 0 && i < values.length; i++) {
      values[i] = result.getFloat(start + 4 * (i % width));
    }
    for (int i = 0; i < numbers.length * width; i++) {
      values[numbers[i / width] * width + i % width] = result.getFloat(start + 4 * (i / width * stored + i % width));
    }
    result.position(start + 4 * stored * numbers.length);
    return values;
  }

  private ByteBuffer stream(GltfJson draco) {
    return file.view(draco.get("bufferView").in(file.get("bufferViews")));
  }

  private GltfJson accessor(GltfJson primitive, String name) {
    return primitive.get("attributes").get(name).in(file.get("accessors"));
  }

  private int width(GltfJson primitive, String name) {
    GltfJson type = accessor(primitive, name).get("type");
    int width = 1 + List.of("SCALAR", "VEC2", "VEC3", "VEC4").indexOf(type.text(""));
    if (width == 0) {
      throw type.mustBe("SCALAR, VEC2, VEC3 or VEC4 for an attribute");
    }
    return width;
  }
}
