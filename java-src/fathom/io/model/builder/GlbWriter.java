package fathom.io.model.builder;

import fathom.io.Json;
import fathom.mesh.Material;
import fathom.mesh.Srgb;
import fathom.util.HeapGuard;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.joml.Matrix4d;

/** A glTF file in the making: its JSON, and the bytes of each bufferView. */
public final class GlbWriter {
  public static final int BYTE = 5120;
  public static final int UNSIGNED_BYTE = 5121;
  public static final int SHORT = 5122;
  public static final int UNSIGNED_SHORT = 5123;
  public static final int UNSIGNED_INT = 5125;
  public static final int FLOAT = 5126;

  private static final int MAGIC = 0x46546C67;
  private static final int JSON_CHUNK = 0x4E4F534A;
  private static final int BINARY_CHUNK = 0x004E4942;

  public final Map<String, Object> json;
  public final List<ByteBuffer> views;

  public GlbWriter() {
    this(object("asset", object("version", "2.0", "generator", "fathom")), List.of());
  }

  /** Goes on from a file that has this JSON and these bufferViews. */
  public GlbWriter(Map<String, Object> json, List<ByteBuffer> views) {
    this.json = json;
    this.views = new ArrayList<>(views);
  }

  /** A JSON object of alternate keys and values, less those whose value is null or an empty list or object. */
  public static Map<String, Object> object(Object... members) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < members.length; i += 2) {
      Object value = members[i + 1];
      if (value != null && !List.of().equals(value) && !Map.of().equals(value)) {
        object.put((String) members[i], value);
      }
    }
    return object;
  }

  /** A little-endian buffer of zeros. */
  public static ByteBuffer allocate(long bytes) {
    return ByteBuffer.allocate(Math.toIntExact(bytes)).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Appends to a top-level array, such as "nodes", and returns the index. */
  public int add(String array, Object entry) {
    array(array).add(entry);
    return array(array).size() - 1;
  }

  public void useExtension(String name) {
    if (!array("extensionsUsed").contains(name)) {
      add("extensionsUsed", name);
    }
  }

  /** Adds a bufferView of {@code data} up to its limit, and returns the index. */
  public int view(ByteBuffer data) {
    views.add(data.slice(0, data.limit()));
    return add("bufferViews", object("buffer", 0, "byteLength", data.limit()));
  }

  /** Adds an accessor, whose values are {@code data} or else zeros, and returns the index. */
  public int accessor(ByteBuffer data, int componentType, int width, int count) {
    return add("accessors", describe(data == null ? null : view(data), componentType, width, count));
  }

  /** Adds an accessor of floats, with the bounds that positions and times must state. */
  public int floats(float[] values, int width) {
    ByteBuffer data = allocate(4L * values.length);
    data.asFloatBuffer().put(values);
    Map<String, Object> accessor = describe(view(data), FLOAT, width, values.length / width);
    if (width == 1 || width == 3) {
      putBounds(accessor, values, width);
    }
    return add("accessors", accessor);
  }

  /** Adds an accessor of indices. */
  public int indices(int[] corners) {
    ByteBuffer data = allocate(4L * corners.length);
    data.asIntBuffer().put(corners);
    return accessor(data, UNSIGNED_INT, 1, corners.length);
  }

  /** Gives {@code node} a matrix, unless it is the identity. */
  public static void putMatrix(Map<String, Object> node, Matrix4d matrix) {
    if (!matrix.equals(new Matrix4d(), 0)) {
      node.put("matrix", DoubleStream.of(matrix.get(new double[16])).boxed().toList());
    }
  }

  /** The factors for a colour of another format, which viewers take as sRGB. */
  public static List<Double> linear(double... displayed) {
    return DoubleStream.of(displayed).map(value -> Math.min(1, Srgb.decode(Material.channel(value)))).boxed().toList();
  }

  /**
   * The same with an alpha. Exporters disagree on whether 0 is clear or solid, and nobody ships an invisible surface.
   */
  public static List<Double> baseColor(double red, double green, double blue, double opacity) {
    List<Double> color = new ArrayList<>(linear(red, green, blue));
    color.add(opacity < 0.004 ? 1 : Math.min(1, opacity));
    return color;
  }

  /** Sets the "min" and "max" of {@code accessor}, over the finite values. */
  public static void putBounds(Map<String, Object> accessor, float[] values, int width) {
    List<Double> min = new ArrayList<>();
    List<Double> max = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      double least = Float.MAX_VALUE;
      double most = -Float.MAX_VALUE;
      for (int i = column; i < values.length; i += width) {
        if (Float.isFinite(values[i])) {
          least = Math.min(least, values[i]);
          most = Math.max(most, values[i]);
        }
      }
      min.add(least);
      max.add(most);
    }
    accessor.put("min", min);
    accessor.put("max", max);
  }

  /** The JSON of an accessor of a bufferView, or of zeros if that is null. */
  public static Map<String, Object> describe(Integer view, int componentType, int width, int count) {
    return object("bufferView", view, "componentType", componentType, "count", count,
        "type", width == 1 ? "SCALAR" : width == 16 ? "MAT4" : "VEC" + width);
  }

  /** Places the {@code members}, which are bufferViews, one after another in a buffer, and returns its length. */
  @SuppressWarnings("unchecked") // A bufferView is a JSON object.
  public long layOut(List<Integer> members, int buffer) {
    long length = 0;
    for (int view : members) {
      ((Map<String, Object>) array("bufferViews").get(view)).putAll(object("buffer", buffer, "byteOffset", length));
      length += padded(views.get(view).limit());
    }
    return length;
  }

  /** Puts the bytes of the {@code members} into {@code buffer}, as they were laid out. */
  public ByteBuffer pack(List<Integer> members, ByteBuffer buffer) {
    members.forEach(view -> buffer.put(views.get(view).duplicate().rewind()).position((int) padded(buffer.position())));
    return buffer.clear();
  }

  /** The whole file, with all its data in its own buffer. */
  public ByteBuffer bytes(HeapGuard heap) {
    List<Integer> all = IntStream.range(0, views.size()).boxed().toList();
    long length = layOut(all, 0);
    if (length > 0) {
      json.put("buffers", List.of(object("byteLength", length)));
    }
    return bytes(all, heap);
  }

  /** A GLB file whose own buffer holds the bufferViews {@code own}. The JSON must describe its buffers. */
  public ByteBuffer bytes(List<Integer> own, HeapGuard heap) {
    long length = layOut(own, 0);
    byte[] text = Json.bytes(json);
    int jsonLength = (int) padded(text.length);
    ByteBuffer glb = allocate(heap.reserveArray(20L + jsonLength + (own.isEmpty() ? 0 : 8 + length), 1));
    glb.putInt(MAGIC).putInt(2).putInt(glb.limit()).putInt(jsonLength).putInt(JSON_CHUNK).put(text);
    while (glb.position() % 4 != 0) {
      glb.put((byte) ' ');
    }
    return pack(own, own.isEmpty() ? glb : glb.putInt((int) length).putInt(BINARY_CHUNK));
  }

  @SuppressWarnings("unchecked") // JSON has no other lists.
  private List<Object> array(String name) {
    return (List<Object>) json.computeIfAbsent(name, unused -> new ArrayList<>());
  }

  private static long padded(long bytes) {
    return (bytes + 3) & -4;
  }
}
