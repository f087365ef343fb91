package fathom.repair.gltf;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The rows of a new accessor. It stands in the JSON in place of its index until the document gives it one. */
final class Table {
  static final int BYTE = 5120;
  static final int UNSIGNED_BYTE = 5121;
  static final int SHORT = 5122;
  static final int UNSIGNED_SHORT = 5123;
  static final int UNSIGNED_INT = 5125;
  static final int FLOAT = 5126;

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
    componentBytes = componentType <= UNSIGNED_BYTE ? 1 : componentType <= UNSIGNED_SHORT ? 2 : 4;
    stride = use == Use.VERTICES ? (width * componentBytes + 3) & -4 : width * componentBytes;
    bytes = ByteBuffer.allocate(Math.multiplyExact(count, stride)).order(ByteOrder.LITTLE_ENDIAN);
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
    return Tree.of("buffer", buffer, "byteLength", bytes.limit(),
        "byteStride", stride == width * componentBytes ? null : stride,
        "target", use == Use.INSTANCES ? null : Integer.valueOf(use == Use.INDICES ? 34963 : 34962));
  }

  Map<String, Object> accessor(int view) {
    return Tree.of("bufferView", view, "componentType", componentType, "normalized", normalized ? true : null,
        "count", count, "type", width == 1 ? "SCALAR" : width == 16 ? "MAT4" : "VEC" + width,
        "min", use == Use.POSITIONS ? bound(-1) : null, "max", use == Use.POSITIONS ? bound(1) : null);
  }

  private List<Object> bound(int sign) {
    List<Object> bound = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      double most = Double.NEGATIVE_INFINITY;
      for (int row = 0; row < count; row++) {
        double value = sign * bytes.getFloat(row * stride + column * Float.BYTES);
        most = Double.isFinite(value) ? Math.max(most, value) : most;
      }
      bound.add(Double.isFinite(most) ? sign * most : 0);
    }
    return bound;
  }
}
