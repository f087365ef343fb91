package fathom.io.model.gltf.meshopt;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.DataFormatException;

/** Decodes one compressed buffer view. */
public final class Meshopt {
  private Meshopt() {}

  /** Returns {@code count} elements of {@code stride} bytes. Throws, with a phrase that says why, if it cannot. */
  public static ByteBuffer decode(ByteBuffer encoded, int count, int stride, String mode, String filter)
      throws DataFormatException {
    boolean attributes = mode.equals("ATTRIBUTES");
    require(attributes ? stride > 0 && stride % 4 == 0 && stride <= 256 : stride == 2 || stride == 4,
        "its byteStride does not suit its mode");
    ByteBuffer in = encoded.slice(0, encoded.limit()).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer out = ByteBuffer.allocate(count * stride).order(ByteOrder.LITTLE_ENDIAN);
    try {
      switch (mode) {
        case "ATTRIBUTES" -> AttributeCodec.decode(in, out.array(), stride);
        case "TRIANGLES" -> IndexCodec.decodeTriangles(in, out, stride);
        case "INDICES" -> IndexCodec.decodeSequence(in, out, stride);
        default -> throw new DataFormatException("its mode is not ATTRIBUTES, TRIANGLES or INDICES");
      }
    } catch (BufferUnderflowException e) {
      throw new DataFormatException("its data ends early");
    }
    require(!in.hasRemaining(), "its data goes on after its last element");
    require(attributes || filter.equals("NONE"), "it has a filter on indices");
    Filters.apply(filter, out.clear(), stride);
    return out;
  }

  static void require(boolean valid, String problem) throws DataFormatException {
    if (!valid) {
      throw new DataFormatException(problem);
    }
  }

  /** Takes the last {@code length} bytes off {@code in}, and returns them. */
  static ByteBuffer tail(ByteBuffer in, int length) {
    if (in.remaining() < length) {
      throw new BufferUnderflowException();
    }
    ByteBuffer tail = in.slice(in.limit() - length, length);
    in.limit(in.limit() - length);
    return tail;
  }

  /** The signed number that zigzag coding stores as {@code code}. */
  static int unzigzag(int code) {
    return (code >>> 1) ^ -(code & 1);
  }
}
