package fathom.io.depth;

import fathom.InputException;
import fathom.io.Images;
import fathom.io.Inputs;
import fathom.io.depth.ExrHeader.Box;
import fathom.io.depth.ExrHeader.Channel;
import fathom.util.HeapGuard;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.zip.DataFormatException;

/** Reads one channel of an OpenEXR file of scan lines, with one part or several. */
final class ExrReader {
  private static final int TILED = 0x200;
  private static final int DEEP = 0x800;
  private static final int MULTIPART = 0x1000;
  /** A NaN as a half, and as a float. */
  private static final double HALF_NAN = 0xFFFF;
  private static final double FLOAT_NAN = 0xFFFFFFFFL;

  private record Source(int part, int channel) {}

  private final ByteBuffer data;
  private final String name;
  private final int flags;
  private final List<ExrHeader> parts = new ArrayList<>();

  private ExrReader(byte[] bytes, String name) {
    this.name = name;
    data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(ExrHeader.MAGIC.length());
    flags = data.getInt();
    do {
      parts.add(ExrHeader.take(data, name));
    } while (isMultipart() && data.get(data.position()) != 0);
    data.position(data.position() + (isMultipart() ? 1 : 0));
  }

  /** Reads the channel named {@code channel}, or the one that is named as depth if that is null. */
  static Dump read(byte[] bytes, String name, String channel) {
    try {
      return new ExrReader(bytes, name).read(channel);
    } catch (BufferUnderflowException | IndexOutOfBoundsException | DataFormatException e) {
      throw new InputException(name + " is a truncated or corrupt OpenEXR file. Save it again.", e);
    }
  }

  private Dump read(String wanted) throws DataFormatException {
    List<String> names = new ArrayList<>();
    List<Source> sources = new ArrayList<>();
    for (int part = 0; part < parts.size(); part++) {
      List<Channel> channels = parts.get(part).channels();
      String partName = parts.size() > 1 ? parts.get(part).text("name") : "";
      for (int i = 0; i < channels.size(); i++) {
        String own = channels.get(i).name();
        names.add(partName.isEmpty() || own.contains(".") ? own : partName + "." + own);
        sources.add(new Source(part, i));
      }
    }
    int chosen = ExrChannels.choose(names, wanted, name);
    Dump dump = read(sources.get(chosen));
    return names.size() == 1 ? dump : dump.noted("The depths are those of the channel " + names.get(chosen) + ".");
  }

  private Dump read(Source source) throws DataFormatException {
    ExrHeader header = parts.get(source.part);
    List<Channel> channels = header.channels();
    requireScanLines(header, channels);
    Box stored = header.box("dataWindow");
    Box shown = header.box("displayWindow");
    Images.checkSides(name, stored.width(), stored.height());
    int compression = header.compression();
    long lineBytes = stored.width() * channels.stream().mapToLong(Channel::bytes).sum();
    int expansion = compression == ExrHeader.NONE ? 1 : ExrBlocks.MAX_EXPANSION;
    Inputs.requireData(name, lineBytes * stored.height() / expansion, data.remaining());
    int lines = ExrBlocks.linesPerBlock(compression);
    new HeapGuard("Reading " + name, 0).reserveArray(2L * lines * lineBytes, 1);

    Channel channel = channels.get(source.channel);
    int start = (int) stored.width() * channels.stream().limit(source.channel).mapToInt(Channel::bytes).sum();
    Grid words = Grid.allocate(name, shown.width(), shown.height());
    Arrays.fill(words.values, channel.type() == ExrHeader.HALF ? HALF_NAN : FLOAT_NAN);
    int table = offsetTable(source.part);
    BitSet seen = new BitSet();
    for (int block = 0; (long) block * lines < stored.height(); block++) {
      data.position(offset(data.getLong(table + block * Long.BYTES)));
      boolean ours = !isMultipart() || data.getInt() == source.part;
      long first = (long) data.getInt() - stored.top();
      if (!ours || first < 0 || first >= stored.height() || first % lines != 0 || seen.get((int) first)) {
        throw new DataFormatException();
      }
      seen.set((int) first);
      int count = (int) Math.min(lines, stored.height() - first);
      int size = data.getInt();
      ByteBuffer rows = ExrBlocks.decode(data.slice(data.position(), size), compression, (int) (count * lineBytes));
      rows.order(ByteOrder.LITTLE_ENDIAN);
      for (int line = 0; line < count; line++) {
        long y = first + line + stored.top() - shown.top();
        for (int i = 0; i < stored.width() && y >= 0 && y < words.height; i++) {
          long x = (long) i + stored.left() - shown.left();
          if (x >= 0 && x < words.width) {
            words.values[(int) (y * words.width + x)] =
                Dump.word(rows, (int) (line * lineBytes) + start + i * channel.bytes(), channel.bytes());
          }
        }
      }
    }
    return channel.type() == ExrHeader.UINT
        ? Dump.ofIntegers(words, 4)
        : Dump.ofFloats(words, channel.type() == ExrHeader.HALF ? Layout.FLOAT16 : Layout.FLOAT32);
  }

  private boolean isMultipart() {
    return (flags & MULTIPART) != 0;
  }

  private void requireScanLines(ExrHeader header, List<Channel> channels) {
    String type = header.text("type");
    if (type.startsWith("deep") || (!isMultipart() && (flags & DEEP) != 0)) {
      throw new InputException(name + " is a deep OpenEXR file, with many depths a pixel. Save a flat one.");
    }
    if (type.equals("tiledimage") || (flags & TILED) != 0) {
      throw new InputException(name + " is tiled. fathom reads scan lines: oiiotool IN.exr --scanline -o OUT.exr.");
    }
    if (channels.stream().anyMatch(Channel::subsampled)) {
      throw new InputException(name + " has subsampled channels. Save every channel at full size.");
    }
  }

  /** Each part has a table of its blocks' offsets, and the tables follow the headers. */
  private int offsetTable(int part) throws DataFormatException {
    long before = parts.stream().limit(part).mapToLong(header -> header.value("chunkCount").getInt()).sum();
    return offset(data.position() + before * Long.BYTES);
  }

  private int offset(long offset) throws DataFormatException {
    if (offset < 0 || offset > data.limit()) {
      throw new DataFormatException();
    }
    return (int) offset;
  }
}
