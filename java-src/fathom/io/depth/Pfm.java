package fathom.io.depth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import fathom.InputException;
import fathom.io.Images;
import fathom.io.Inputs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Internal. Portable float maps: float32, bottom row first, little-endian if the scale is negative. */
public final class Pfm {
  private static final int MAX_HEADER_BYTES = 1024;
  private static final String GAP = "(?:\\s|#[^\\n]*+)++";
  private static final String SIDE = GAP + "(\\d{1,9})";

  private Pfm() {}

  public static void write(Grid grid, OutputStream out) throws IOException {
    out.write(("Pf\n" + grid.width + " " + grid.height + "\n-1.0\n").getBytes(ISO_8859_1));
    ByteBuffer row = ByteBuffer.allocate(grid.width * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int y = grid.height - 1; y >= 0; y--) {
      for (int x = 0; x < grid.width; x++) {
        row.putFloat(x * Float.BYTES, (float) grid.values[y * grid.width + x]);
      }
      out.write(row.array());
    }
  }

  static boolean starts(String start) {
    return start.startsWith("Pf") || start.startsWith("PF");
  }

  /** Of a colour map, the first channel. */
  static Dump read(byte[] bytes, String name) {
    Matcher header = Pattern.compile("P([fF])" + SIDE + SIDE + GAP + "(-?)[-+.\\deE]++(\\s)")
        .matcher(new String(bytes, 0, Math.min(bytes.length, MAX_HEADER_BYTES), ISO_8859_1));
    if (!header.lookingAt()) {
      throw new InputException(name + " has no PFM header: \"Pf\", the width, the height and a scale.");
    }
    int pixelBytes = (header.group(1).equals("F") ? 3 : 1) * Float.BYTES;
    long width = Long.parseLong(header.group(2));
    long height = Long.parseLong(header.group(3));
    Images.checkSides(name, width, height);
    long length = width * height * pixelBytes;
    // The floats may start with a byte that looks like white space, so only the size tells CRLF from CR.
    boolean crlf = !header.group(5).equals("\n") && bytes.length - header.end() > length;
    int start = header.end() + (crlf ? 1 : 0);
    Inputs.requireData(name, length, bytes.length - start);
    Grid grid = Grid.allocate(name, width, height);
    ByteBuffer data = ByteBuffer.wrap(bytes);
    data.order(header.group(4).isEmpty() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < grid.values.length; i++) {
      int row = grid.height - 1 - i / grid.width;
      grid.values[row * grid.width + i % grid.width] = Dump.word(data, start + i * pixelBytes, Float.BYTES);
    }
    return Dump.ofFloats(grid, Layout.FLOAT32);
  }
}
