package fathom.io;

import java.nio.ByteBuffer;

/** The number types of binary PLY and glTF. */
public enum Scalar {
  INT8(1, 127), UINT8(1, 255), INT16(2, 32_767), UINT16(2, 65_535), INT32(4, 255), UINT32(4, 255),
  INT64(8, 255), UINT64(8, 255), FLOAT16(2, 1), FLOAT32(4, 1), FLOAT64(8, 1);

  public final int bytes;
  /** The value that stands for 1 in a colour or a normalised attribute. */
  public final double unit;

  Scalar(int bytes, double unit) {
    this.bytes = bytes;
    this.unit = unit;
  }

  public double read(ByteBuffer data, int offset) {
    return switch (this) {
      case INT8 -> data.get(offset);
      case UINT8 -> Byte.toUnsignedInt(data.get(offset));
      case INT16 -> data.getShort(offset);
      case UINT16 -> Short.toUnsignedInt(data.getShort(offset));
      case INT32 -> data.getInt(offset);
      case UINT32 -> (double) Integer.toUnsignedLong(data.getInt(offset));
      case INT64 -> (double) data.getLong(offset);
      case UINT64 -> data.getLong(offset) < 0 ? 0x1p64 + (double) data.getLong(offset) : (double) data.getLong(offset);
      case FLOAT16 -> half(data.getShort(offset));
      case FLOAT32 -> data.getFloat(offset);
      case FLOAT64 -> data.getDouble(offset);
    };
  }

  /** The value of an IEEE half-precision number. */
  public static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size = exponent == 31 ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
        : Math.scalb((double) (exponent == 0 ? fraction : 1024 + fraction), Math.max(1, exponent) - 25);
    return bits < 0 ? -size : size;
  }
}
