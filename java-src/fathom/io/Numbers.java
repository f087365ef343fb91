package fathom.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;
import java.util.regex.Pattern;

/** Decimal numbers straight from bytes, rounded exactly as {@link Double#parseDouble} rounds. */
public final class Numbers {
  private static final int MAX_WHOLE_DIGITS = 18;
  private static final int MAX_LENGTH = 1100;
  private static final long EXACT_LIMIT = 1L << 53;
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private Numbers() {}

  /**
   * The number in a range of bytes. When the digits and the power of ten are both exact doubles,
   * one multiplication or division rounds correctly (Clinger, 1990). The JDK does the rest.
   */
  static double parse(byte[] text, int from, int to) {
    int start = afterSign(text, from, to);
    int at = start;
    int point = -1;
    long digits = 0;
    for (; at < to && digits < EXACT_LIMIT; at++) {
      if (text[at] >= '0' && text[at] <= '9') {
        digits = 10 * digits + (text[at] - '0');
      } else if (text[at] == '.' && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    boolean hasDigits = at - start > (point < 0 ? 0 : 1);
    long exponent = point < 0 ? 0 : point + 1 - at;
    if (hasDigits && at < to && (text[at] == 'e' || text[at] == 'E')) {
      exponent += parseWhole(text, at + 1, to);
      at = to;
    }
    if (!hasDigits || at < to || digits >= EXACT_LIMIT || exponent < -22 || exponent > 22) {
      return parseSlowly(text, from, to);
    }
    double size = exponent < 0
        ? (double) digits / POWERS_OF_TEN[(int) -exponent]
        : (double) digits * POWERS_OF_TEN[(int) exponent];
    return text[from] == '-' ? -size : size;
  }

  /** The number that {@code word} spells. Throws NumberFormatException if it spells none. */
  public static double parse(String word) {
    byte[] text = word.getBytes(ISO_8859_1);
    return parse(text, 0, text.length);
  }

  static long parseWhole(byte[] text, int from, int to) {
    int start = afterSign(text, from, to);
    if (start == to || to - start > MAX_WHOLE_DIGITS) {
      throw new NumberFormatException();
    }
    long value = 0;
    for (int at = start; at < to; at++) {
      if (text[at] < '0' || text[at] > '9') {
        throw new NumberFormatException();
      }
      value = 10 * value + (text[at] - '0');
    }
    return text[from] == '-' ? -value : value;
  }

  /** A number for a message, with no ".0" if it is whole. */
  public static String spell(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15 ? Long.toString((long) value) : Double.toString(value);
  }

  private static int afterSign(byte[] text, int from, int to) {
    return from < to && (text[from] == '-' || text[from] == '+') ? from + 1 : from;
  }

  private static double parseSlowly(byte[] text, int from, int to) {
    if (to == from || to - from > MAX_LENGTH) {
      throw new NumberFormatException();
    }
    String word = new String(text, from, to - from, ISO_8859_1);
    String unsigned = word.substring(afterSign(text, from, to) - from).toLowerCase(Locale.ROOT);
    // Java would also take a suffix, as in 1f or 1d.
    if (text[to - 1] <= '9' && !unsigned.startsWith("1.#") && !unsigned.startsWith("nan")) {
      return Double.parseDouble(word);
    }
    if (NotFinite.NAN.matcher(unsigned).matches()) {
      return Double.NaN;
    }
    if (NotFinite.INFINITY.matcher(unsigned).matches()) {
      return (text[from] == '-' ? -1 : 1) * Double.POSITIVE_INFINITY;
    }
    throw new NumberFormatException();
  }

  /** How C libraries print what is not finite. Microsoft's older one rounds its own words: 1.#IO, 1.#J, 1.#R. */
  private static final class NotFinite {
    static final Pattern NAN = Pattern.compile("nan[qs]?(\\(\\w*\\))?|1\\.#(ind|[qs]nan?|[qs]nb|qo|r)0*(e\\+0+)?");
    static final Pattern INFINITY = Pattern.compile("inf(inity)?|1\\.#(inf|io|j)0*(e\\+0+)?");
  }
}
