package fathom.io.model.gltf;

import fathom.io.Numbers;
import fathom.io.Scalar;
import java.nio.ByteBuffer;
import java.util.Map;

/** A glTF accessor: a table of numbers that may be strided, normalised or sparse. */
public final class GltfAccessor {
  private static final Map<String, Integer> WIDTHS =
      Map.of("SCALAR", 1, "VEC2", 2, "VEC3", 3, "VEC4", 4, "MAT4", 16);

  private final GltfFile file;
  private final GltfJson json;
  private final int count;
  private final int width;
  private final Scalar type;
  private final boolean normalized;
  private final Rows rows;
  /** Every value of a sparse accessor; null for any other. */
  private final double[] patched;

  /** Bytes that are known to hold every row. */
  private record Rows(ByteBuffer data, int offset, int stride, Scalar type) {
    double get(int row, int column) {
      return type.read(data, offset + row * stride + column * type.bytes);
    }
  }

  GltfAccessor(GltfFile file, GltfJson json) {
    this.file = file;
    this.json = json;
    count = json.get("count").whole();
    width = WIDTHS.get(json.get("type").text(""));
    type = componentType(json.get("componentType"));
    normalized = json.get("normalized").isTrue();
    if (json.get("bufferView").exists()) {
      rows = rows(json, count, width, type);
    } else {
      // It is all zeros, so nothing in the file bounds its count.
      rows = null;
      file.model.heap().reserveArray((long) count * width, Double.BYTES);
    }
    patched = json.get("sparse").exists() ? patch(json.get("sparse")) : null;
  }

  public int count() {
    return count;
  }

  /** The number of columns. */
  public int width() {
    return width;
  }

  /** The specification's code for the type of its numbers, such as 5126. */
  public int componentType() {
    return json.get("componentType").whole();
  }

  public boolean normalized() {
    return normalized;
  }

  /** This accessor, if it has a row for each of {@code needed} things. */
  GltfAccessor covering(int needed, String things) {
    if (count < needed) {
      throw json.get("count").error("is " + count + ", but there are " + needed + " " + things + ".");
    }
    return this;
  }

  /** A value, after any sparse substitution and normalisation. */
  public double get(int row, int column) {
    double stored = patched != null ? patched[row * width + column] : rows == null ? 0 : rows.get(row, column);
    return normalized && type != Scalar.FLOAT32 ? Math.max(-1, stored / type.unit) : stored;
  }

  double[] row(int row) {
    double[] values = new double[width];
    for (int column = 0; column < width; column++) {
      values[column] = get(row, column);
    }
    return values;
  }

  /** A value as the index of one of {@code limit} things. */
  int index(int row, int column, int limit, String things) {
    double index = get(row, column);
    if (!(index >= 0 && index < limit)) {
      throw json.error("holds the index " + Numbers.spell(index) + ", but there are " + limit + " "
          + things + ", counted from 0.");
    }
    return (int) index;
  }

  private double[] patch(GltfJson sparse) {
    int changes = sparse.get("count").whole();
    GltfJson indices = sparse.get("indices");
    Rows targets = rows(indices, changes, 1, componentType(indices.get("componentType")));
    Rows replacements = rows(sparse.get("values"), changes, width, type);
    double[] values = new double[file.model.heap().reserveArray((long) count * width, Double.BYTES)];
    for (int i = 0; rows != null && i < values.length; i++) {
      values[i] = rows.get(i / width, i % width);
    }
    for (int i = 0; i < changes; i++) {
      double target = targets.get(i, 0);
      if (!(target >= 0 && target < count)) {
        throw indices.error("holds " + Numbers.spell(target) + ", but the accessor's count is " + count + ".");
      }
      for (int column = 0; column < width; column++) {
        values[((int) target) * width + column] = replacements.get(i, column);
      }
    }
    return values;
  }

  private Rows rows(GltfJson owner, int rowCount, int columns, Scalar scalar) {
    GltfJson view = owner.get("bufferView").in(file.get("bufferViews"));
    ByteBuffer data = file.view(view);
    int rowBytes = columns * scalar.bytes;
    int declared = view.get("byteStride").whole(0);
    if (declared != 0 && declared < rowBytes) {
      throw view.get("byteStride").mustBe("at least the " + rowBytes + " bytes of an element of " + owner.path());
    }
    int stride = Math.max(declared, rowBytes);
    int offset = owner.get("byteOffset").whole(0);
    long end = offset + (rowCount - 1L) * stride + rowBytes;
    if (end > data.limit()) {
      throw owner.error("claims " + rowCount + " elements, which need " + end + " bytes, but " + view.path()
          + " has only " + data.limit() + ".");
    }
    return new Rows(data, offset, stride, scalar);
  }

  static Scalar componentType(GltfJson code) {
    return switch (code.whole()) {
      case 5120 -> Scalar.INT8;
      case 5121 -> Scalar.UINT8;
      case 5122 -> Scalar.INT16;
      case 5123 -> Scalar.UINT16;
      case 5125 -> Scalar.UINT32;
      case 5126 -> Scalar.FLOAT32;
      default -> throw code.mustBe("5120, 5121, 5122, 5123, 5125 or 5126");
    };
  }
}
