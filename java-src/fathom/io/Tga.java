package fathom.io;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Decodes Truevision TGA pictures: true colour, grey or with a palette, and plain or run-length encoded. */
final class Tga {
  private static final int HEADER_BYTES = 18;
  private static final int PALETTE = 1;
  private static final int GREY = 3;
  private static final int RUN_LENGTH = 8;
  private static final int RIGHT_TO_LEFT = 0x10;
  private static final int TOP_FIRST = 0x20;
  private static final int MAX_RUN = 128;

  final int width;
  final int height;
  private final ByteBuffer in;
  private final int kind;
  private final int depth;
  private final int descriptor;
  private int[] palette;

  Tga(byte[] bytes) {
    in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    kind = bytes[2] & ~RUN_LENGTH;
    width = in.getChar(12);
    height = in.getChar(14);
    depth = bytes[16];
    descriptor = bytes[17];
  }

  /** TGA has no signature, so this asks whether the header makes sense. That of no other format here does. */
  static boolean matches(byte[] bytes) {
    if (bytes.length < HEADER_BYTES || (bytes[1] & ~1) != 0) {
      return false;
    }
    return switch (bytes[2] & ~RUN_LENGTH) {
      case PALETTE -> bytes[1] == 1 && (bytes[16] == 8 || bytes[16] == 16) && isColorDepth(bytes[7]);
      case 2 -> isColorDepth(bytes[16]);
      case GREY -> bytes[16] == 8 || bytes[16] == 16;
      default -> false;
    };
  }

  /** Throws IOException or an unchecked exception if the data is short or names a colour that the palette lacks. */
  BufferedImage decode() throws IOException {
    in.position(HEADER_BYTES + (in.get(0) & 0xFF));
    readPalette();
    boolean runs = (in.get(2) & RUN_LENGTH) != 0;
    int count = width * height;
    if (count / (runs ? MAX_RUN : 1) > in.remaining()) {
      throw new IOException("too short for its size");
    }
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    for (int done = 0; done < count; ) {
      done = readPacket(runs ? in.get() : MAX_RUN - 1, pixels, done);
    }
    // Some writers fill a fourth channel with zeros, and mean no alpha by it.
    if (Arrays.stream(pixels).allMatch(pixel -> pixel >>> 24 == 0)) {
      Arrays.setAll(pixels, i -> pixels[i] | 0xFF000000);
    }
    return image;
  }

  /**
   * Reads one packet, and gives the count of the pixels that are then done. Keep it a method of its own: as a loop
   * within {@link #decode}, it can crash the C2 compiler of JDK 17.
   */
  private int readPacket(int header, int[] pixels, int done) {
    int end = Math.min(pixels.length, done + (header & (MAX_RUN - 1)) + 1);
    if (header < 0) {
      int pixel = nextPixel();
      for (int i = done; i < end; i++) {
        pixels[place(i)] = pixel;
      }
    } else {
      for (int i = done; i < end; i++) {
        pixels[place(i)] = nextPixel();
      }
    }
    return end;
  }

  private void readPalette() {
    int first = in.getChar(3);
    palette = new int[in.get(1) == 0 ? 0 : first + in.getChar(5)];
    for (int i = first; i < palette.length; i++) {
      palette[i] = nextColor(in.get(7));
    }
  }

  private int nextPixel() {
    if (kind == PALETTE) {
      return palette[depth == 8 ? in.get() & 0xFF : in.getChar()];
    }
    return kind == GREY ? (in.get() & 0xFF) * 0x010101 | (depth == 16 ? in.get() : 0xFF) << 24 : nextColor(depth);
  }

  private int nextColor(int bits) {
    if (bits > 16) {
      return bits == 32 ? in.getInt() : in.getChar() | (in.get() & 0xFF) << 16 | 0xFF000000;
    }
    int packed = in.getChar();
    boolean clear = bits == 16 && (descriptor & 15) == 1 && packed < 0x8000;
    return (clear ? 0 : 0xFF000000) | widened(packed >> 10) << 16 | widened(packed >> 5) << 8 | widened(packed);
  }

  private int place(int index) {
    int column = (descriptor & RIGHT_TO_LEFT) == 0 ? index % width : width - 1 - index % width;
    return ((descriptor & TOP_FIRST) == 0 ? height - 1 - index / width : index / width) * width + column;
  }

  private static int widened(int fiveBits) {
    return ((fiveBits & 31) * 255 + 15) / 31;
  }

  private static boolean isColorDepth(int bits) {
    return bits == 15 || bits == 16 || bits == 24 || bits == 32;
  }
}
