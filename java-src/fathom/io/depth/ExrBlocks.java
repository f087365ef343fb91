package fathom.io.depth;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** OpenEXR's RLE and ZIP codecs. Both store the even bytes before the odd ones, as differences. */
final class ExrBlocks {
  /** Deflate's greatest ratio. RLE's is 64. */
  static final int MAX_EXPANSION = 1032;

  private ExrBlocks() {}

  static int linesPerBlock(int compression) {
    return compression == ExrHeader.ZIP ? 16 : 1;
  }

  /** Returns the {@code length} bytes that a block holds. A block that would not shrink is stored as it is. */
  static ByteBuffer decode(ByteBuffer block, int compression, int length) throws DataFormatException {
    if (block.remaining() == length) {
      return block;
    }
    if (compression == ExrHeader.NONE) {
      throw new DataFormatException();
    }
    byte[] differences = compression == ExrHeader.RLE ? expandRuns(block, length) : inflate(block, length);
    byte[] bytes = new byte[length];
    byte value = Byte.MIN_VALUE;
    for (int i = 0; i < length; i++) {
      value = (byte) (value + differences[i] - 128);
      bytes[place(i, length)] = value;
    }
    return ByteBuffer.wrap(bytes);
  }

  static byte[] zip(byte[] bytes) {
    byte[] differences = new byte[bytes.length];
    byte previous = Byte.MIN_VALUE;
    for (int i = 0; i < bytes.length; i++) {
      byte value = bytes[place(i, bytes.length)];
      differences[i] = (byte) (value - previous + 128);
      previous = value;
    }
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      deflater.setInput(differences);
      deflater.finish();
      byte[] packed = new byte[bytes.length];
      int size = deflater.deflate(packed);
      return deflater.finished() && size < bytes.length ? Arrays.copyOf(packed, size) : bytes;
    } finally {
      deflater.end();
    }
  }

  private static int place(int index, int length) {
    int evens = (length + 1) / 2;
    return index < evens ? 2 * index : 2 * (index - evens) + 1;
  }

  private static byte[] inflate(ByteBuffer block, int length) throws DataFormatException {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(block);
      // One byte to spare lets the stream reach its checksum.
      byte[] bytes = new byte[length + 1];
      if (inflater.inflate(bytes) != length || !inflater.finished()) {
        throw new DataFormatException();
      }
      return bytes;
    } finally {
      inflater.end();
    }
  }

  private static byte[] expandRuns(ByteBuffer block, int length) {
    byte[] bytes = new byte[length];
    for (int at = 0; at < length; ) {
      int count = block.get();
      if (count < 0) {
        block.get(bytes, at, -count);
        at -= count;
      } else {
        Arrays.fill(bytes, at, at + count + 1, block.get());
        at += count + 1;
      }
    }
    return bytes;
  }
}
