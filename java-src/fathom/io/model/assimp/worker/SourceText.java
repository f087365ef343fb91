package fathom.io.model.assimp.worker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import fathom.io.Text;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Brings a text file, as an editor may have saved it, into the one form that Assimp reads. */
final class SourceText {
  private static final Pattern XML_DECLARATION = Pattern.compile("\\A\\s*<\\?xml[^>]*\\?>");
  private static final Pattern ENCODING = Pattern.compile("\\A\\s*<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)");
  private static final int HEAD_BYTES = 200;

  private SourceText() {}

  /** The file as UTF-8 with no byte-order mark and with line feeds. Binary FBX is returned as it is. */
  static byte[] normalized(byte[] bytes, String extension) {
    String head = new String(bytes, 0, Math.min(HEAD_BYTES, bytes.length), ISO_8859_1);
    if (head.startsWith("Kaydara FBX Binary")) {
      return bytes;
    }
    String text = decode(bytes, head).replace("\r\n", "\n").replace('\r', '\n');
    text = extension.equals("dae") ? XML_DECLARATION.matcher(text).replaceFirst("") : text;
    return text.stripLeading().getBytes(UTF_8);
  }

  /** An XML declaration is believed only where the bytes are not UTF-8, since editors leave it as they found it. */
  private static String decode(byte[] bytes, String head) {
    Matcher declared = ENCODING.matcher(head);
    boolean believed = declared.find() && !declared.group(1).matches("(?i)utf.*")
        && Charset.isSupported(declared.group(1)) && Text.isGuessed(bytes, 0, bytes.length);
    return believed ? new String(bytes, Charset.forName(declared.group(1))) : Text.decode(bytes);
  }
}
