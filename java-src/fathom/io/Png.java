package fathom.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.awt.image.BufferedImage;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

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

  private interface Rows {
    void copy(int y, byte[] row);
  }

  /** Makes a chunk of each piece of the compressed rows. */
  private final class Chunks extends OutputStream {
    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value});
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
      chunk("IDAT", Arrays.copyOfRange(bytes, start, start + length));
    }
  }

  private final DataOutputStream out;

  private Png(OutputStream stream, int width, int height, int bits, byte colorType)
      throws IOException {
    out = new DataOutputStream(stream);
    out.writeLong(SIGNATURE);
    chunk("IHDR", ByteBuffer.allocate(13).putInt(width).putInt(height).put((byte) bits).put(colorType).array());
  }

  /** Writes a picture with 8 bits a channel, and with alpha if it has any. */
  public static void write(BufferedImage image, OutputStream out) throws IOException {
    int width = image.getWidth();
    int channels = image.getColorModel().hasAlpha() ? 4 : 3;
    int[] argb = new int[width];
    Png png = new Png(out, width, image.getHeight(), 8, channels == 4 ? RGBA : RGB);
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      png.finish(new DeflaterOutputStream(png.new Chunks(), deflater, 1 << 16), image.getHeight(), channels * width,
          (y, row) -> {
            if (image.getType() == BufferedImage.TYPE_INT_RGB || image.getType() == BufferedImage.TYPE_INT_ARGB) {
              image.getRaster().getDataElements(0, y, width, 1, argb);
            } else {
              image.getRGB(0, y, width, 1, argb, 0, width);
            }
            split(argb, channels, row);
          });
    } finally {
      deflater.end();
    }
  }

  /** Writes 16-bit values, top row first, with a comment that says what they mean. */
  public static void writeGrey16(char[] values, int width, String comment, OutputStream out) throws IOException {
    Png png = new Png(out, width, values.length / width, 16, GREY);
    png.chunk("tEXt", ("Comment\0" + comment).getBytes(ISO_8859_1));
    png.finish(new Deflate(png.new Chunks()), values.length / width, 2 * width,
        (y, row) -> ByteBuffer.wrap(row).asCharBuffer().put(values, y * width, width));
  }

  private static void split(int[] argb, int channels, byte[] row) {
    for (int x = 0; x < argb.length; x++) {
      row[channels * x] = (byte) (argb[x] >> 16);
      row[channels * x + 1] = (byte) (argb[x] >> 8);
      row[channels * x + 2] = (byte) argb[x];
      if (channels == 4) {
        row[channels * x + 3] = (byte) (argb[x] >> 24);
      }
    }
  }

  /** Turns the row {@code above} into the difference from it. Equal offsets let the JVM use vectors. */
  private static void subtract(byte[] row, byte[] above) {
    int first = Arrays.mismatch(row, above);
    Arrays.fill(above, 0, first < 0 ? row.length : first, (byte) 0);
    for (int i = first; first >= 0 && i < row.length; i++) {
      above[i] = (byte) (row[i] - above[i]);
    }
  }

  private void finish(OutputStream compressor, int height, int rowBytes, Rows rows) throws IOException {
    byte[][] inTurn = new byte[2][rowBytes];
    for (int y = 0; y < height; y++) {
      rows.copy(y, inTurn[y & 1]);
      subtract(inTurn[y & 1], inTurn[~y & 1]);
      compressor.write(FILTER_UP);
      compressor.write(inTurn[~y & 1]);
    }
    compressor.close();
    chunk("IEND", new byte[0]);
  }

  private void chunk(String type, byte[] data) throws IOException {
    CRC32 crc = new CRC32();
    crc.update(type.getBytes(ISO_8859_1));
    crc.update(data);
    out.writeInt(data.length);
    out.writeBytes(type);
    out.write(data);
    out.writeInt((int) crc.getValue());
  }
}
