package fathom.io;

import fathom.InputException;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Path;
import java.util.Arrays;

/** The lines of a text file, and the words and numbers on each, read without making strings. */
public final class TextScanner implements Closeable {
  private static final int MAX_LINE_BYTES = 1 << 26;
  private static final int MAX_QUOTED_BYTES = 40;

  private final Path file;
  private final InputStream in;
  private final boolean wavefront;
  private byte[] buffer = new byte[1 << 16];
  private int filled;
  private int nextLineStart;
  private int lineEnd;
  private int cursor;
  private int wordStart;
  private long lineNumber;

  /** In {@code wavefront} files, # starts a comment and a last backslash continues a line. */
  public TextScanner(Path file, boolean wavefront) throws IOException {
    this.file = file;
    this.in = Text.openUtf8(file);
    this.wavefront = wavefront;
  }

  /** Moves to the next line, after LF, CRLF or CR; false at the end of the file. */
  public boolean nextLine() throws IOException {
    cursor = nextLineStart;
    if (!takeLine()) {
      return false;
    }
    while (wavefront && joinContinuation()) {
      takeLine();
    }
    return true;
  }

  /** Whether another word is on this line. */
  public boolean hasWord() {
    while (cursor < lineEnd && isSpace(buffer[cursor])) {
      cursor++;
    }
    return cursor < lineEnd && !(wavefront && buffer[cursor] == '#');
  }

  /** Moves over the next word; false, and an empty word, at the end of the line. */
  public boolean nextWord() {
    boolean found = hasWord();
    int end = cursor;
    while (found && end < lineEnd && !isSpace(buffer[end])
        && !(wavefront && buffer[end] == '#' && startsComment(end))) {
      end++;
    }
    wordStart = cursor;
    cursor = end;
    return found;
  }

  /** Whether the word is {@code lowerCase}, in either case. */
  public boolean wordIs(String lowerCase) {
    if (cursor - wordStart != lowerCase.length()) {
      return false;
    }
    for (int i = 0; i < lowerCase.length(); i++) {
      int letter = buffer[wordStart + i];
      if ((letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter) != lowerCase.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  public String word() {
    return Text.decode(buffer, wordStart, cursor);
  }

  /** The word in quotes and cut short, for a message. */
  public String quotedWord() {
    int end = Math.min(cursor, wordStart + MAX_QUOTED_BYTES);
    return end == wordStart ? "nothing" : '"' + Text.decode(buffer, wordStart, end) + '"';
  }

  /** The rest of the line, which may be a name with spaces or a # in it. */
  public String rest() {
    String text = Text.decode(buffer, cursor, lineEnd).strip();
    int comment = wavefront ? (" " + text + " ").replace('\t', ' ').indexOf(" # ") : -1;
    cursor = lineEnd;
    return comment < 0 ? text : text.substring(0, comment).strip();
  }

  /** Whether the rest of the line is not UTF-8, so that its code page has to be guessed. */
  public boolean isRestGuessed() {
    return Text.isGuessed(buffer, cursor, lineEnd);
  }

  /** The next word on this line as a number. */
  public double nextNumber() {
    nextWord();
    return number();
  }

  /** The same, but NaN if the word is missing or is no number. */
  public double nextNumberOrNaN() {
    nextWord();
    try {
      return Numbers.parse(buffer, wordStart, cursor);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** The word as a number. */
  public double number() {
    try {
      return Numbers.parse(buffer, wordStart, cursor);
    } catch (NumberFormatException e) {
      throw error("expected a number such as -1.25, but found " + quotedWord() + ".");
    }
  }

  /** Field 0 or 1 of a word such as 7/3/1 as a whole number, or {@code absent} if it is empty. */
  public long slashField(int field, long absent) {
    int from = field == 0 ? wordStart : Math.min(cursor, slashAfter(wordStart) + 1);
    int to = slashAfter(from);
    try {
      return from == to ? absent : Numbers.parseWhole(buffer, from, to);
    } catch (NumberFormatException e) {
      throw error("expected an index such as 7 or 7/3/1, but found " + quotedWord() + ".");
    }
  }

  /** The third field of a word such as 7/3/1, or 0 if it has none that is a whole number. */
  public long lastSlashField() {
    int from = slashAfter(Math.min(cursor, slashAfter(wordStart) + 1)) + 1;
    try {
      return from >= cursor ? 0 : Numbers.parseWhole(buffer, from, cursor);
    } catch (NumberFormatException e) {
      return 0;
    }
  }

  /** The next word on this line as a count: a whole number that is not negative. */
  public long nextCount() {
    nextWord();
    return count();
  }

  /** The word as a count. */
  public long count() {
    double count = number();
    if (!(count >= 0 && count == Math.rint(count))) {
      throw error("expected a count such as 12, but found " + quotedWord() + ".");
    }
    return (long) count;
  }

  /** Moves to the next word, on this line or a later one; false at the end of the file. */
  public boolean nextWordOnAnyLine() throws IOException {
    while (!nextWord()) {
      if (!nextLine()) {
        return false;
      }
    }
    return true;
  }

  /** The bytes after this line, for a file whose header is text and whose body is not. */
  public InputStream remainder() {
    return new SequenceInputStream(
        new ByteArrayInputStream(buffer, nextLineStart, filled - nextLineStart), in);
  }

  public long lineNumber() {
    return lineNumber;
  }

  public InputException error(String problem) {
    return error(lineNumber, problem);
  }

  public InputException error(long line, String problem) {
    return new InputException(file + ", line " + Math.max(1, line) + ": " + problem);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** The # of 1.#IND and its kin, which Windows prints for what is not finite, starts no comment. */
  private boolean startsComment(int at) {
    return !(at - cursor >= 2 && buffer[at - 2] == '1' && buffer[at - 1] == '.' && at + 1 < lineEnd
        && "IQSJR".indexOf(buffer[at + 1]) >= 0 && (at + 2 == lineEnd || buffer[at + 2] < 'a'));
  }

  private int slashAfter(int from) {
    int at = from;
    while (at < cursor && buffer[at] != '/') {
      at++;
    }
    return at;
  }

  private static boolean isSpace(byte letter) {
    return letter <= ' ' && letter >= 0;
  }

  /** Extends the current line over the next one in the file. */
  private boolean takeLine() throws IOException {
    int length = 0;
    int end;
    do {
      end = nextLineStart + length;
      while (end < filled && buffer[end] != '\n' && buffer[end] != '\r') {
        end++;
      }
      length = end - nextLineStart;
      // The byte after a CR must be in sight too.
    } while (end + 1 >= filled && refill());
    boolean found = nextLineStart < filled;
    lineEnd = nextLineStart + length;
    boolean crlf = lineEnd + 1 < filled && buffer[lineEnd] == '\r' && buffer[lineEnd + 1] == '\n';
    nextLineStart = Math.min(filled, lineEnd + (crlf ? 2 : 1));
    lineNumber += found ? 1 : 0;
    return found;
  }

  /** Blanks out a last backslash and the line break after it, if the line has one. */
  private boolean joinContinuation() {
    int last = lineEnd - 1;
    while (last >= cursor && lineEnd - last < MAX_QUOTED_BYTES && isSpace(buffer[last])) {
      last--;
    }
    // A comment may well end in a Windows path.
    if (last < cursor || buffer[last] != '\\' || !hasWord()) {
      return false;
    }
    Arrays.fill(buffer, last, nextLineStart, (byte) ' ');
    return true;
  }

  /** Reads more of the file, keeping the current line; false at its end. */
  private boolean refill() throws IOException {
    if (cursor > 0) {
      System.arraycopy(buffer, cursor, buffer, 0, filled - cursor);
      filled -= cursor;
      nextLineStart -= cursor;
      cursor = 0;
      wordStart = 0;
    }
    if (filled == buffer.length) {
      if (filled >= MAX_LINE_BYTES) {
        lineNumber++;
        throw error("the line is longer than the limit of 64 MiB. Is this a text file?");
      }
      buffer = Arrays.copyOf(buffer, 2 * filled);
    }
    int count = in.read(buffer, filled, buffer.length - filled);
    filled += Math.max(0, count);
    return count > 0;
  }
}
