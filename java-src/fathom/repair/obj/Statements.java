package fathom.repair.obj;

import static java.nio.charset.StandardCharsets.UTF_8;

import fathom.io.Inputs;
import fathom.io.Text;
import fathom.io.TextScanner;
import fathom.util.HeapGuard;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Locale;

/** The statements of an OBJ or MTL file as the reader sees them, each with the very bytes that spell it. */
final class Statements implements Closeable {
  /** Stands after the current statement's keyword. */
  final TextScanner words;

  private final byte[] text;
  private String keyword;
  private String lineBreak = "\n";
  private long lines;
  private int start;
  private int end;

  Statements(Path file) throws IOException {
    HeapGuard.require("Reading " + file, 2 * Inputs.size(file));
    try (InputStream in = Text.openUtf8(file)) {
      text = in.readAllBytes();
    }
    words = new TextScanner(file, true);
  }

  /** Moves to the next statement, comment or empty line. False at the end of the file. */
  boolean next() throws IOException {
    if (!words.nextLine()) {
      return false;
    }
    start = end;
    for (; lines < words.lineNumber(); lines++) {
      skipLine();
    }
    words.nextWord();
    keyword = words.wordIs("v") ? "v" : words.wordIs("f") ? "f" : words.word().toLowerCase(Locale.ROOT);
    return true;
  }

  /** In lower case, and empty for a comment. */
  String keyword() {
    return keyword;
  }

  /** The statement as it is written, with its comment and its line break. */
  String text() {
    return Text.decode(text, start, end);
  }

  void copyTo(OutputStream out) throws IOException {
    out.write(text, start, end - start);
  }

  /** Ends the last line of a file that does not end it, so that another can follow. */
  void finishLine(OutputStream out) throws IOException {
    if (text[end - 1] != '\n' && text[end - 1] != '\r') {
      write("", out);
    }
  }

  /** Writes a new line, ended as the file's are. */
  void write(String line, OutputStream out) throws IOException {
    out.write((line + lineBreak).getBytes(UTF_8));
  }

  /** Writes a line in place of the statement, with its comment. */
  void replace(String line, OutputStream out) throws IOException {
    String old = text();
    int comment = old.indexOf('#');
    write(comment < 0 ? line : (line + " " + old.substring(comment)).strip(), out);
  }

  @Override
  public void close() throws IOException {
    words.close();
  }

  private void skipLine() {
    while (end < text.length && text[end] != '\n' && text[end] != '\r') {
      end++;
    }
    if (end < text.length) {
      boolean crlf = text[end] == '\r' && end + 1 < text.length && text[end + 1] == '\n';
      lineBreak = crlf ? "\r\n" : text[end] == '\r' ? "\r" : "\n";
      end += lineBreak.length();
    }
  }
}
