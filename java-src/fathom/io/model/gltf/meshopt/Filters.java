package fathom.io.model.gltf.meshopt;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.zip.DataFormatException;

/** Undoes, in place, the filters that make attributes compress better. */
final class Filters {
  private Filters() {}

  static void apply(String filter, ByteBuffer data, int stride) throws DataFormatException {
    int bits = 2 * stride;
    switch (filter) {
      case "NONE" -> { }
      case "EXPONENTIAL" -> exponential(data);
      case "OCTAHEDRAL" -> eachElement(data, stride, stride == 4 || stride == 8, values -> octahedral(values, bits));
      case "QUATERNION" -> eachElement(data, stride, stride == 8, Filters::quaternion);
      case "COLOR" -> eachElement(data, stride, stride == 4 || stride == 8, values -> color(values, bits));
      default -> throw new DataFormatException("it has a filter that is not defined");
    }
  }

  /** Has {@code filter} change each element, as four signed numbers. */
  private static void eachElement(ByteBuffer data, int stride, boolean suits, Consumer<int[]> filter)
      throws DataFormatException {
    Meshopt.require(suits, "its byteStride does not suit its filter");
    int[] values = new int[4];
    for (int at = 0; at < data.limit(); at += stride) {
      for (int i = 0; i < 4; i++) {
        values[i] = stride == 4 ? data.get(at + i) : data.getShort(at + 2 * i);
      }
      filter.accept(values);
      for (int i = 0; i < 4; i++) {
        if (stride == 4) {
          data.put(at + i, (byte) values[i]);
        } else {
          data.putShort(at + 2 * i, (short) values[i]);
        }
      }
    }
  }

  /** Each number is an exponent of 8 bits over a mantissa of 24. */
  private static void exponential(ByteBuffer data) {
    for (int at = 0; at < data.limit(); at += 4) {
      int stored = data.getInt(at);
      data.putFloat(at, Math.scalb((float) (stored << 8 >> 8), stored >> 24));
    }
  }

  /** A point on the unfolded octahedron, and then the number that stands for 1. */
  private static void octahedral(int[] values, int bits) {
    double x = (double) values[0] / values[2];
    double y = (double) values[1] / values[2];
    double z = 1 - Math.abs(x) - Math.abs(y);
    x -= Math.copySign(Math.min(z, 0), x);
    y -= Math.copySign(Math.min(z, 0), y);
    double scale = ((1 << (bits - 1)) - 1) / Math.sqrt(x * x + y * y + z * z);
    values[0] = round(x * scale);
    values[1] = round(y * scale);
    values[2] = round(z * scale);
  }

  /** The three smallest components, and then the number that stands for 1, whose low bits place the largest. */
  private static void quaternion(int[] values) {
    int largest = values[3] & 3;
    double scale = Math.sqrt(0.5) / (values[3] | 3);
    double[] parts = {0, values[0] * scale, values[1] * scale, values[2] * scale};
    parts[0] = Math.sqrt(Math.max(0, 1 - parts[1] * parts[1] - parts[2] * parts[2] - parts[3] * parts[3]));
    for (int i = 0; i < 4; i++) {
      values[(largest + i) & 3] = round(parts[i] * Short.MAX_VALUE);
    }
  }

  /** YCoCg, and then an alpha whose highest set bit gives the precision of all four. */
  private static void color(int[] values, int bits) {
    int top = (1 << bits) - 1;
    int one = 2 * Integer.highestOneBit(values[3] & top) - 1;
    int luma = values[0] & top;
    int alpha = values[3] & (one >> 1);
    int[] rgba = {
      luma + values[1] - values[2], luma + values[2], luma - values[1] - values[2], alpha << 1 | (alpha & 1)
    };
    for (int i = 0; i < 4; i++) {
      values[i] = round((double) rgba[i] * top / one);
    }
  }

  private static int round(double value) {
    return (int) (value + Math.copySign(0.5, value));
  }
}
