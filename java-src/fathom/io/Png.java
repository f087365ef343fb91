package fathom.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.awt.image.BufferedImage;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * Internal. Writes PNG files. ImageIO's writer takes longer to load and to try every filter on
 * every row than a whole frame takes to draw; this uses one filter and the fastest compression.
 */
public final class Png {
  private static final long SIGNATURE = 0x89504E470D0A1A0AL;
  private static final byte GREY = 0;
  private static final byte RGB = 2;
  private static final byte RGBA = 6;
  private static final byte FILTER_UP = 2;

  private final DataOutputStream out;

  private Png(OutputStream stream, int width, int height, int bits, byte colorType)
      throws IOException {
    out = new DataOutputStream(stream);
    out.writeLong(SIGNATURE);
    byte[] header =
        ByteBuffer.allocate(13).putInt(width).putInt(height).put((byte) bits).put(colorType).array();
    chunk("IHDR", header, header.length);
  }

  /** Writes a picture with 8 bits a channel, and with alpha if it has any. */
  public static void write(BufferedImage image, OutputStream out) throws IOException {
    int width = image.getWidth();
    boolean alpha = image.getColorModel().hasAlpha();
    int[] argb = new int[width];
    new Png(out, width, image.getHeight(), 8, alpha ? RGBA : RGB).finish(image.getHeight(), y -> {
      if (image.getType() == BufferedImage.TYPE_INT_RGB
          || image.getType() == BufferedImage.TYPE_INT_ARGB) {
        image.getRaster().getDataElements(0, y, width, 1, argb);
      } else {
        image.getRGB(0, y, width, 1, argb, 0, width);
      }
      return channels(argb, alpha ? 4 : 3);
    });
  }

  /** Writes 16-bit values, top row first, with a comment that says what they mean. */
  public static void writeGrey16(char[] values, int width, String comment, OutputStream out) throws IOException {
    Png png = new Png(out, width, values.length / width, 16, GREY);
    byte[] text = ("Comment\0" + comment).getBytes(ISO_8859_1);
    png.chunk("tEXt", text, text.length);
    png.finish(values.length / width, y -> {
      byte[] row = new byte[2 * width];
      ByteBuffer.wrap(row).asCharBuffer().put(values, y * width, width);
      return row;
    });
  }

  private static byte[] channels(int[] argb, int count) {
    byte[] row = new byte[count * argb.length];
    for (int x = 0; x < argb.length; x++) {
      row[count * x] = (byte) (argb[x] >> 16);
      row[count * x + 1] = (byte) (argb[x] >> 8);
      row[count * x + 2] = (byte) argb[x];
      if (count == 4) {
        row[count * x + 3] = (byte) (argb[x] >> 24);
      }
    }
    return row;
  }

  /** Turns the row {@code above} into the difference from it. Equal offsets let the JVM use vectors. */
  private static byte[] filtered(byte[] row, byte[] above) {
    byte[] line = new byte[1 + row.length];
    line[0] = FILTER_UP;
    int first = Arrays.mismatch(row, above);
    if (first >= 0) {
      for (int i = first; i < row.length; i++) {
        above[i] = (byte) (row[i] - above[i]);
      }
      System.arraycopy(above, first, line, 1 + first, row.length - first);
    }
    return line;
  }

  private void finish(int height, IntFunction<byte[]> rows) throws IOException {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      byte[] packed = new byte[1 << 16];
      byte[] above = null;
      for (int y = 0; y < height; y++) {
        byte[] row = rows.apply(y);
        deflater.setInput(filtered(row, y == 0 ? new byte[row.length] : above));
        above = row;
        while (!deflater.needsInput()) {
          drain(deflater, packed);
        }
      }
      deflater.finish();
      while (!deflater.finished()) {
        drain(deflater, packed);
      }
    } finally {
      deflater.end();
    }
    chunk("IEND", new byte[0], 0);
  }

  private void drain(Deflater deflater, byte[] packed) throws IOException {
    int length = deflater.deflate(packed);
    if (length > 0) {
      chunk("IDAT", packed, length);
    }
  }

  private void chunk(String type, byte[] data, int length) throws IOException {
    CRC32 crc = new CRC32();
    crc.update(type.getBytes(ISO_8859_1));
    crc.update(data, 0, length);
    out.writeInt(length);
    out.writeBytes(type);
    out.write(data, 0, length);
    out.writeInt((int) crc.getValue());
  }
}
