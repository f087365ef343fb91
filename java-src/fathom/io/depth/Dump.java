package fathom.io.depth;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * Internal. The pixels of a depth dump, before their bits are given a meaning.
 *
 * @param words each pixel's bits as an unsigned number
 * @param layout what the file says that they mean, or null for colours, which do not say
 * @param layouts what a user may say that they mean
 * @param isBuffer whether the layout is the depth buffer's own, and not only that of a copy
 * @param note a sentence on which part of the file was read, or null
 */
public record Dump(Grid words, Layout layout, List<Layout> layouts, boolean isBuffer, String note) {
  private static final List<Layout> COLORS =
      List.of(Layout.RGB24, Layout.BGR24, Layout.THREE_JS_RGBA, Layout.THREE_JS_R166_RGBA, Layout.FLOAT32);
  private static final List<Layout> WORDS =
      List.of(Layout.D24S8, Layout.S8D24, Layout.FLOAT32, Layout.RGB24, Layout.BGR24, Layout.THREE_JS_RGBA,
          Layout.THREE_JS_R166_RGBA);

  static Dump ofFloats(Grid words, Layout layout) {
    return new Dump(words, layout, List.of(layout), false, null);
  }

  static Dump ofIntegers(Grid words, int bytes) {
    return bytes == 2
        ? new Dump(words, Layout.UNORM16, List.of(Layout.UNORM16, Layout.FLOAT16), true, null)
        : new Dump(words, Layout.CODES, WORDS, false, null);
  }

  static Dump ofColors(Grid words, int channels) {
    return new Dump(words, null, channels == 3 ? COLORS.subList(0, 3) : COLORS, false, null);
  }

  /** The bytes of a depth buffer as they lay in memory. */
  static Dump ofBuffer(Grid words, Layout layout, int bytes) {
    Dump plain = bytes == 3 ? ofColors(words, 3) : ofIntegers(words, bytes);
    return new Dump(words, layout, plain.layouts, true, null);
  }

  Dump noted(String sentence) {
    return new Dump(words, layout, layouts, isBuffer, sentence);
  }

  /** Returns the same dump with the bottom row first. */
  public Dump flipped() {
    return new Dump(words.flipped(), layout, layouts, isBuffer, note);
  }

  /** Returns each pixel's number under a layout. */
  public Grid values(Layout meaning) {
    Grid values = words.blank();
    for (int i = 0; i < values.values.length; i++) {
      values.values[i] = meaning.value(words.values[i]);
    }
    return values;
  }

  /** Returns the word of {@code size} bytes at an offset, in the buffer's byte order. */
  static double word(ByteBuffer data, int at, int size) {
    return switch (size) {
      case 2 -> Short.toUnsignedInt(data.getShort(at));
      case 3 -> Short.toUnsignedInt(data.getShort(at)) | Byte.toUnsignedInt(data.get(at + 2)) << 16;
      case 4 -> (double) Integer.toUnsignedLong(data.getInt(at));
      default -> data.getDouble(at);
    };
  }
}
