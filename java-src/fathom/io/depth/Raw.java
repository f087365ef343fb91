package fathom.io.depth;

import fathom.InputException;
import fathom.io.Images;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Rows of little-endian pixels with no header. */
final class Raw {
  /** Rows are packed, or padded as glReadPixels pads them, or as Direct3D 12 and WebGPU do. */
  private static final int[] ALIGNMENTS = {1, 4, 256};

  private record Rows(int pixelBytes, long pitch) {}

  private Raw() {}

  static boolean fits(byte[] bytes, int[] size, Layout layout) {
    return rows(bytes.length, size, layout) != null;
  }

  static Dump read(byte[] bytes, String name, int[] size, Layout layout) {
    Images.checkSides(name, size[0], size[1]);
    Rows rows = rows(bytes.length, size, layout);
    if (rows == null) {
      throw new InputException(name + " has " + bytes.length + " bytes, and " + size[0] + " x " + size[1]
          + " pixels of :" + layout.key() + " take " + (long) size[0] * size[1] * layout.bytes
          + ". Check :size and :layout.");
    }
    Grid words = Grid.allocate(name, size[0], size[1]);
    fill(words, ByteBuffer.wrap(bytes), (int) rows.pitch, rows.pixelBytes, rows.pixelBytes);
    return Dump.ofBuffer(words, layout, rows.pixelBytes);
  }

  /** Takes the first {@code wordBytes} of each pixel, from the buffer's position on. */
  static void fill(Grid words, ByteBuffer data, int pitch, int pixelBytes, int wordBytes) {
    data.order(ByteOrder.LITTLE_ENDIAN);
    for (int y = 0; y < words.height; y++) {
      for (int x = 0; x < words.width; x++) {
        words.values[y * words.width + x] = Dump.word(data, data.position() + y * pitch + x * pixelBytes, wordBytes);
      }
    }
  }

  /** Three colour channels may come with a fourth. */
  private static Rows rows(int length, int[] size, Layout layout) {
    for (int alignment : ALIGNMENTS) {
      for (int pixelBytes : layout.bytes == 3 ? new int[] {3, 4} : new int[] {layout.bytes}) {
        long pitch = ((long) size[0] * pixelBytes + alignment - 1) / alignment * alignment;
        if (pitch * size[1] == length) {
          return new Rows(pixelBytes, pitch);
        }
      }
    }
    return null;
  }
}
