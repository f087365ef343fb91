package fathom.io.depth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import fathom.InputException;
import fathom.io.Images;
import fathom.io.Inputs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Internal. NumPy's .npy files of one number for each pixel. */
public final class Npy {
  static final String MAGIC = "\u0093NUMPY";
  private static final int PREFIX_BYTES = 10;
  private static final int AT_ONCE = 1 << 13;
  private static final int ALIGNMENT = 64;
  private static final int MAX_HEADER_BYTES = 1 << 16;

  private Npy() {}

  /** Writes float64, height by width. */
  public static void write(Grid grid, OutputStream out) throws IOException {
    write(List.of(grid.values), "<f8", new int[] {grid.height, grid.width}, out);
  }

  /** Writes the pieces of an array of any shape as the numpy type "&lt;f8", "|u1", or "&lt;f4" with 0 for NaN. */
  public static void write(Iterable<double[]> pieces, String type, int[] shape, OutputStream out) throws IOException {
    String sides = Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(", "));
    String header =
        "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + sides + (shape.length == 1 ? ",), }" : "), }");
    header += " ".repeat(ALIGNMENT - 1 - (PREFIX_BYTES + header.length()) % ALIGNMENT) + "\n";
    out.write((MAGIC + "\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1));
    int size = type.charAt(2) - '0';
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * AT_ONCE).order(ByteOrder.LITTLE_ENDIAN);
    for (double[] values : pieces) {
      for (int from = 0; from < values.length; from += AT_ONCE) {
        int count = Math.min(values.length - from, AT_ONCE);
        switch (size) {
          case Double.BYTES -> bytes.asDoubleBuffer().put(values, from, count);
          case Float.BYTES -> bytes.asFloatBuffer().put(floats(values, from, count));
          default -> Arrays.stream(values, from, from + count).forEach(value -> bytes.put((byte) value));
        }
        out.write(bytes.clear().array(), 0, size * count);
      }
    }
  }

  private static float[] floats(double[] values, int from, int count) {
    float[] floats = new float[count];
    for (int i = 0; i < count; i++) {
      floats[i] = Double.isNaN(values[from + i]) ? 0 : (float) values[from + i];
    }
    return floats;
  }

  static Dump read(byte[] bytes, String name) {
    ByteBuffer data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    String header = takeHeader(data, name);
    String descr = field(header, "descr", "['\"]([^'\"]{0,12})", name);
    String shape = field(header, "shape", "\\(([\\d\\sL,]{0,80})\\)", name);
    List<Long> sides = sides(shape, descr.endsWith("u1") ? 3 : 2);
    boolean colors = descr.matches("[<>=|]u1") && sides.size() == 3 && (sides.get(2) == 3 || sides.get(2) == 4);
    if (!colors && !descr.matches("[<>=](f[248]|[ui][24])")) {
      throw new InputException(name + " holds numbers of type " + descr
          + ". Save the depths as float16, float32, float64, uint16 or uint32, or packed into three or four uint8.");
    }
    if (!colors && sides.size() != 2) {
      throw new InputException(name + " has the shape (" + shape + "). It must be (height, width).");
    }
    int size = colors ? sides.get(2).intValue() : descr.charAt(2) - '0';
    Images.checkSides(name, sides.get(1), sides.get(0));
    Inputs.requireData(name, sides.get(0) * sides.get(1) * size, data.remaining());
    Grid words = Grid.allocate(name, sides.get(1), sides.get(0));
    boolean byColumn = field(header, "fortran_order", "(True|False)", name).equals("True");
    if (colors && byColumn) {
      throw new InputException(name + " has its colours in Fortran order. Save numpy.ascontiguousarray of it.");
    }
    data.order(descr.charAt(0) == '>' && !colors ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < words.values.length; i++) {
      int place = byColumn ? i % words.height * words.width + i / words.height : i;
      words.values[place] = Dump.word(data, data.position() + i * size, size);
    }
    if (descr.charAt(1) == 'f') {
      return Dump.ofFloats(words, size == 2 ? Layout.FLOAT16 : size == 4 ? Layout.FLOAT32 : Layout.FLOAT64);
    }
    // Depth codes are never negative, so a signed type is only a container for their bits.
    return colors ? Dump.ofColors(words, size) : Dump.ofIntegers(words, size);
  }

  /** Version 1 gives the header's length in two bytes, and later ones in four. */
  private static String takeHeader(ByteBuffer data, String name) {
    Inputs.requireData(name, PREFIX_BYTES + 2, data.limit());
    boolean first = data.get(MAGIC.length()) == 1;
    data.position(MAGIC.length() + 2);
    long length = first ? Short.toUnsignedInt(data.getShort()) : Integer.toUnsignedLong(data.getInt());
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

  /** The sides, without any axis of one channel or of a batch of one. */
  private static List<Long> sides(String shape, int axes) {
    List<Long> sides = Pattern.compile("\\d{1,18}").matcher(shape).results().map(n -> Long.valueOf(n.group())).toList();
    while (sides.size() > axes && (sides.get(sides.size() - 1) == 1 || sides.get(0) == 1)) {
      sides = sides.get(sides.size() - 1) == 1 ? sides.subList(0, sides.size() - 1) : sides.subList(1, sides.size());
    }
    return sides;
  }
}
