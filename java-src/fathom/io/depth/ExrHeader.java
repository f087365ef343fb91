package fathom.io.depth;

import static java.nio.charset.StandardCharsets.UTF_8;

import fathom.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The attributes of one part of an OpenEXR file. */
record ExrHeader(String file, Map<String, ByteBuffer> attributes) {
  static final String MAGIC = "v/1\u0001";

  static final int NONE = 0;
  static final int RLE = 1;
  static final int ZIP = 3;
  static final int UINT = 0;
  static final int HALF = 1;
  static final int FLOAT = 2;

  private static final List<String> COMPRESSIONS =
      List.of("none", "RLE", "ZIPS", "ZIP", "PIZ", "PXR24", "B44", "B44A", "DWAA", "DWAB", "HTJ2K256", "HTJ2K32");

  record Channel(String name, int type, boolean subsampled) {
    int bytes() {
      return type == HALF ? 2 : 4;
    }
  }

  record Box(int left, int top, long width, long height) {}

  /** Takes attributes from the buffer, up to the empty name that ends them. */
  static ExrHeader take(ByteBuffer data, String file) {
    Map<String, ByteBuffer> attributes = new HashMap<>();
    for (String key = takeText(data); !key.isEmpty(); key = takeText(data)) {
      takeText(data);
      int size = data.getInt();
      attributes.put(key, data.slice(data.position(), size));
      data.position(data.position() + size);
    }
    return new ExrHeader(file, attributes);
  }

  /** Returns the channels in the order of their data. */
  List<Channel> channels() {
    List<Channel> channels = new ArrayList<>();
    ByteBuffer list = value("channels");
    for (String name = takeText(list); !name.isEmpty(); name = takeText(list)) {
      int type = list.getInt();
      list.position(list.position() + 4);
      if (type < UINT || type > FLOAT) {
        throw new InputException(file + " has a channel of the unknown type " + type + ". Save it again.");
      }
      int across = list.getInt();
      int down = list.getInt();
      channels.add(new Channel(name, type, across != 1 || down != 1));
    }
    return channels;
  }

  /** Returns the compression, if it is one that fathom reads. */
  int compression() {
    int number = Byte.toUnsignedInt(value("compression").get());
    if (number > ZIP) {
      throw new InputException(file + " has " + (number < COMPRESSIONS.size() ? COMPRESSIONS.get(number) : "an unknown")
          + " compression. fathom reads none, RLE, ZIPS and ZIP: oiiotool IN.exr --compression zip -o OUT.exr.");
    }
    return number;
  }

  Box box(String key) {
    ByteBuffer box = value(key);
    int left = box.getInt();
    int top = box.getInt();
    return new Box(left, top, box.getInt() + 1L - left, box.getInt() + 1L - top);
  }

  /** Returns a string attribute, or an empty string. */
  String text(String key) {
    return attributes.containsKey(key) ? UTF_8.decode(value(key)).toString() : "";
  }

  ByteBuffer value(String key) {
    if (!attributes.containsKey(key)) {
      throw new InputException(file + " has no " + key + " in its header. Save it again.");
    }
    return attributes.get(key).duplicate().order(ByteOrder.LITTLE_ENDIAN);
  }

  private static String takeText(ByteBuffer data) {
    int start = data.position();
    int length = 0;
    while (data.get() != 0) {
      length++;
    }
    return UTF_8.decode(data.slice(start, length)).toString();
  }
}
