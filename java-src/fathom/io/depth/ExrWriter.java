package fathom.io.depth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Internal. Writes an OpenEXR file with one float channel, Z, and ZIP compression. */
public final class ExrWriter {
  private static final int VERSION = 2;

  private ExrWriter() {}

  public static void write(Grid grid, OutputStream out) throws IOException {
    int lines = ExrBlocks.linesPerBlock(ExrHeader.ZIP);
    List<byte[]> blocks = new ArrayList<>();
    for (int y = 0; y < grid.height; y += lines) {
      byte[] block = new byte[Math.min(lines, grid.height - y) * grid.width * Float.BYTES];
      ByteBuffer rows = ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN);
      for (int at = y * grid.width; rows.hasRemaining(); at++) {
        rows.putFloat((float) grid.values[at]);
      }
      blocks.add(ExrBlocks.zip(block));
    }
    byte[] header = header(grid);
    out.write(header);
    long offset = header.length + (long) blocks.size() * Long.BYTES;
    for (byte[] block : blocks) {
      out.write(buffer(Long.BYTES).putLong(offset).array());
      offset += 2L * Integer.BYTES + block.length;
    }
    for (int i = 0; i < blocks.size(); i++) {
      out.write(ints(i * lines, blocks.get(i).length));
      out.write(blocks.get(i));
    }
  }

  private static byte[] header(Grid grid) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(ExrHeader.MAGIC.getBytes(ISO_8859_1));
    out.writeBytes(ints(VERSION));
    byte[] window = ints(0, 0, grid.width - 1, grid.height - 1);
    byte[] one = ints(Float.floatToIntBits(1));
    attribute(out, "channels", "chlist",
        buffer(19).put("Z\0".getBytes(ISO_8859_1)).put(ints(ExrHeader.FLOAT, 0, 1, 1)).array());
    attribute(out, "compression", "compression", new byte[] {ExrHeader.ZIP});
    attribute(out, "dataWindow", "box2i", window);
    attribute(out, "displayWindow", "box2i", window);
    attribute(out, "lineOrder", "lineOrder", new byte[] {0});
    attribute(out, "pixelAspectRatio", "float", one);
    attribute(out, "screenWindowCenter", "v2f", ints(0, 0));
    attribute(out, "screenWindowWidth", "float", one);
    out.write(0);
    return out.toByteArray();
  }

  private static void attribute(ByteArrayOutputStream out, String name, String type, byte[] value) {
    out.writeBytes((name + "\0" + type + "\0").getBytes(ISO_8859_1));
    out.writeBytes(ints(value.length));
    out.writeBytes(value);
  }

  private static byte[] ints(int... values) {
    byte[] bytes = new byte[values.length * Integer.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(values);
    return bytes;
  }

  private static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
