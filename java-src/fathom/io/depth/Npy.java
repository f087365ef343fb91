package fathom.io.depth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import fathom.InputException;
import fathom.io.Images;
import fathom.io.Inputs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Internal. NumPy's .npy files of one number for each pixel. */
public final class Npy {
  static final String MAGIC = "\u0093NUMPY";
  private static final int PREFIX_BYTES = 10;
  private static final int ALIGNMENT = 64;
  private static final int MAX_HEADER_BYTES = 1 << 16;

  private Npy() {}

  /** Writes float64, height by width. */
  public static void write(Grid grid, OutputStream out) throws IOException {
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + grid.height + ", " + grid.width + "), }";
    header += " ".repeat(ALIGNMENT - 1 - (PREFIX_BYTES + header.length()) % ALIGNMENT) + "\n";
    out.write((MAGIC + "\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1));
    ByteBuffer row = ByteBuffer.allocate(grid.width * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int y = 0; y < grid.height; y++) {
      row.asDoubleBuffer().put(grid.values, y * grid.width, grid.width);
      out.write(row.array());
    }
  }

  static Grid read(byte[] bytes, String name) {
    ByteBuffer data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    String header = takeHeader(data, name);
    String descr = field(header, "descr", "['\"]([^'\"]{0,12})", name);
    if (!descr.matches("[<>=](f[248]|[ui][24])")) {
      throw new InputException(name + " holds numbers of type " + descr
          + ". Save the depths as float16, float32, float64, uint16 or uint32.");
    }
    int size = descr.charAt(2) - '0';
    boolean floating = descr.charAt(1) == 'f';
    List<Long> sides = sides(field(header, "shape", "\\(([\\d\\sL,]{0,80})\\)", name), name);
    Images.checkSides(name, sides.get(1), sides.get(0));
    Inputs.requireData(name, sides.get(0) * sides.get(1) * size, data.remaining());
    Grid grid = Grid.allocate(name, sides.get(1), sides.get(0), floating ? 0 : Byte.SIZE * size);
    boolean byColumn = field(header, "fortran_order", "(True|False)", name).equals("True");
    data.order(descr.charAt(0) == '>' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < grid.values.length; i++) {
      int place = byColumn ? i % grid.height * grid.width + i / grid.height : i;
      grid.values[place] = floating ? nextFloat(data, size) : nextCode(data, size);
    }
    return grid;
  }

  /** Version 1 gives the header's length in two bytes, and later ones in four. */
  private static String takeHeader(ByteBuffer data, String name) {
    Inputs.requireData(name, PREFIX_BYTES + 2, data.limit());
    boolean first = data.get(MAGIC.length()) == 1;
    data.position(MAGIC.length() + 2);
    long length = (long) nextCode(data, first ? 2 : 4);
    Inputs.requireData(name, length, data.remaining());
    ByteBuffer header = data.slice(data.position(), (int) Math.min(length, MAX_HEADER_BYTES));
    data.position(data.position() + (int) length);
    return ISO_8859_1.decode(header).toString();
  }

  private static String field(String header, String key, String pattern, String name) {
    Matcher match = Pattern.compile(key + "['\"]\\s*:\\s*" + pattern).matcher(header);
    if (!match.find()) {
      throw new InputException(name + " has no plain " + key + " in its header. Save it again with numpy.save.");
    }
    return match.group(1);
  }

  /** The height and the width, without any axis of one channel or of a batch of one. */
  private static List<Long> sides(String shape, String name) {
    List<Long> sides = Pattern.compile("\\d{1,18}").matcher(shape).results().map(n -> Long.valueOf(n.group())).toList();
    while (sides.size() > 2 && (sides.get(sides.size() - 1) == 1 || sides.get(0) == 1)) {
      sides = sides.get(sides.size() - 1) == 1 ? sides.subList(0, sides.size() - 1) : sides.subList(1, sides.size());
    }
    if (sides.size() != 2) {
      throw new InputException(name + " has the shape (" + shape + "). It must be (height, width).");
    }
    return sides;
  }

  /** Depth codes are never negative, so a signed type is only a container for their bits. */
  private static double nextCode(ByteBuffer data, int size) {
    return size == 2 ? Short.toUnsignedInt(data.getShort()) : (double) Integer.toUnsignedLong(data.getInt());
  }

  private static double nextFloat(ByteBuffer data, int size) {
    return size == 8 ? data.getDouble() : size == 4 ? data.getFloat() : half(data.getShort());
  }

  private static double half(short bits) {
    int exponent = bits >> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    double size = exponent == 0x1F ? Double.NaN
        : Math.scalb((double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(1, exponent) - 25);
    return bits < 0 ? -size : size;
  }
}
