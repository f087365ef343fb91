package fathom.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import fathom.util.HeapGuard;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Internal. Text in whichever encoding an editor or an exporter saved it. */
public final class Text {
  private static final int HEAD_BYTES = 4;

  private Text() {}

  /** The whole of a text file, without its byte-order mark. */
  public static String read(Path file) {
    HeapGuard.require("Reading " + file, 5 * Inputs.size(file));
    return decode(Inputs.bytes(file));
  }

  /** The text in {@code bytes}, without its byte-order mark. */
  public static String decode(byte[] bytes) {
    Charset charset = charset(bytes);
    int mark = markLength(bytes, charset);
    return charset.equals(UTF_8)
        ? decode(bytes, mark, bytes.length)
        : new String(bytes, mark, bytes.length - mark, charset);
  }

  /** A range of bytes as UTF-8 where it is that, and otherwise as Windows' western code page. */
  public static String decode(byte[] bytes, int from, int to) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, from, to - from, Charset.forName("windows-1252"));
    }
  }

  /** Whether {@link #decode} has to guess a code page for this range, and so may garble it. */
  public static boolean isGuessed(byte[] bytes, int from, int to) {
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from));
      return false;
    } catch (CharacterCodingException e) {
      return charset(Arrays.copyOfRange(bytes, from, Math.min(to, from + HEAD_BYTES))).equals(UTF_8);
    }
  }

  /** A stream of the file's text with no byte-order mark, in which ASCII is one byte a letter. */
  public static InputStream openUtf8(Path file) throws IOException {
    return openUtf8(Files.newInputStream(file));
  }

  /** The same for the text in a stream. */
  public static InputStream openUtf8(InputStream source) throws IOException {
    PushbackInputStream in = new PushbackInputStream(source, HEAD_BYTES);
    byte[] head = in.readNBytes(HEAD_BYTES);
    Charset charset = charset(head);
    int mark = markLength(head, charset);
    in.unread(head, mark, head.length - mark);
    return charset.equals(UTF_8) ? in : new Utf8Stream(new InputStreamReader(in, charset));
  }

  /** {@code text} with its control characters spelt out as fathom.error/printable spells them. */
  public static String printable(String text) {
    if (text.codePoints().noneMatch(Text::isControl)) {
      return text;
    }
    StringBuilder spelt = new StringBuilder();
    text.codePoints().forEach(letter ->
        spelt.append(isControl(letter) ? String.format("\\u%04x", letter) : Character.toString(letter)));
    return spelt.toString();
  }

  /** Those that change the direction of text count too, since they can disguise a name, and half a pair. */
  private static boolean isControl(int letter) {
    return Character.isISOControl(letter) || (letter >= 0x202A && letter <= 0x202E)
        || (letter >= 0x2066 && letter <= 0x2069) || Character.getType(letter) == Character.SURROGATE;
  }

  /** Without a mark, wide text shows by its zero bytes: all our formats start with ASCII. */
  private static Charset charset(byte[] head) {
    if (head.length < HEAD_BYTES) {
      return UTF_8;
    }
    if (head[0] == 0 && head[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (head[2] == 0 && head[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (head[0] == 0 || (head[0] == (byte) 0xFE && head[1] == (byte) 0xFF)) {
      return UTF_16BE;
    }
    return head[1] == 0 || (head[0] == (byte) 0xFF && head[1] == (byte) 0xFE) ? UTF_16LE : UTF_8;
  }

  private static int markLength(byte[] head, Charset charset) {
    byte[] mark = "\uFEFF".getBytes(charset);
    return Arrays.equals(mark, Arrays.copyOf(head, mark.length)) && head.length >= mark.length
        ? mark.length : 0;
  }

  /** A reader's characters as UTF-8. */
  private static final class Utf8Stream extends InputStream {
    private final Reader reader;
    private final char[] chars = new char[1 << 14];
    private ByteBuffer pending = ByteBuffer.allocate(0);

    Utf8Stream(Reader reader) {
      this.reader = reader;
    }

    @Override
    public int read() throws IOException {
      return refill() ? pending.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (!refill()) {
        return -1;
      }
      int count = Math.min(length, pending.remaining());
      pending.get(into, offset, count);
      return count;
    }

    private boolean refill() throws IOException {
      int count = pending.hasRemaining() ? 0 : reader.read(chars, 0, chars.length - 1);
      if (count > 0) {
        if (Character.isHighSurrogate(chars[count - 1])) {
          count += Math.max(0, reader.read(chars, count, 1));
        }
        pending = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
      }
      return pending.hasRemaining();
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
