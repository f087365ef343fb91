package fathom.repair.gltf;

import static fathom.io.model.builder.GlbWriter.BYTE;
import static fathom.io.model.builder.GlbWriter.FLOAT;
import static fathom.io.model.builder.GlbWriter.SHORT;
import static fathom.io.model.builder.GlbWriter.UNSIGNED_BYTE;
import static fathom.io.model.builder.GlbWriter.UNSIGNED_INT;
import static fathom.io.model.builder.GlbWriter.UNSIGNED_SHORT;

import fathom.io.model.builder.GlbWriter;
import java.nio.ByteBuffer;
import java.util.Map;

/** The rows of a new accessor. It stands in the JSON in place of its index until the document gives it one. */
final class Table {
  private static final int VERTEX_BUFFER = 34962;
  private static final int INDEX_BUFFER = 34963;

  /** What the rows are for, which decides their padding, their bounds and their view's target. */
  enum Use { POSITIONS, VERTICES, INDICES, INSTANCES }

  /** The accessor that it takes over from, or -1. */
  final int predecessor;

  private final Use use;
  private final int count;
  private final int width;
  private final int componentType;
  private final boolean normalized;
  private final int componentBytes;
  private final int stride;
  private final ByteBuffer bytes;

  Table(Use use, int count, int width, int componentType, boolean normalized, int predecessor) {
    this.use = use;
    this.count = count;
    this.width = width;
    this.componentType = componentType;
    this.normalized = normalized;
    this.predecessor = predecessor;
    componentBytes = componentBytes(componentType);
    stride = use == Use.VERTICES ? (width * componentBytes + 3) & -4 : width * componentBytes;
    bytes = GlbWriter.allocate((long) count * stride);
  }

  static int componentBytes(int componentType) {
    return componentType <= UNSIGNED_BYTE ? 1 : componentType <= UNSIGNED_SHORT ? 2 : 4;
  }

  /** The indices of triangles over {@code vertexCount} vertices. The greatest value of a type is not an index. */
  static Table ofIndices(int[] indices, int vertexCount, int predecessor) {
    int type = vertexCount <= 0xFFFF ? UNSIGNED_SHORT : UNSIGNED_INT;
    Table table = new Table(Use.INDICES, indices.length, 1, type, false, predecessor);
    for (int i = 0; i < indices.length; i++) {
      table.set(i, 0, indices[i]);
    }
    return table;
  }

  void set(int row, int column, double value) {
    int at = row * stride + column * componentBytes;
    boolean signed = componentType == BYTE || componentType == SHORT;
    long whole = Math.round(normalized ? value * ((1L << (8 * componentBytes - (signed ? 1 : 0))) - 1) : value);
    switch (componentType) {
      case FLOAT -> bytes.putFloat(at, (float) value);
      case UNSIGNED_INT -> bytes.putInt(at, (int) whole);
      case SHORT, UNSIGNED_SHORT -> bytes.putShort(at, (short) whole);
      default -> bytes.put(at, (byte) whole);
    }
  }

  ByteBuffer bytes() {
    return bytes;
  }

  Map<String, Object> view(int buffer) {
    return GlbWriter.object("buffer", buffer, "byteLength", bytes.limit(),
        "byteStride", stride == width * componentBytes ? null : stride,
        "target", use == Use.INSTANCES ? null : Integer.valueOf(use == Use.INDICES ? INDEX_BUFFER : VERTEX_BUFFER));
  }

  Map<String, Object> accessor(int view) {
    Map<String, Object> accessor = GlbWriter.describe(view, componentType, width, count);
    if (normalized) {
      accessor.put("normalized", true);
    }
    if (use == Use.POSITIONS) {
      float[] values = new float[count * width];
      bytes.asFloatBuffer().get(values);
      GlbWriter.putBounds(accessor, values, width);
    }
    return accessor;
  }
}
