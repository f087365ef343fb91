package fathom.io.model.threemf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import fathom.InputException;
import fathom.io.model.builder.ModelBuilder;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The zip archive of a 3MF file. Nothing is unpacked to disk, and all that is inflated counts toward the limit. */
final class Archive implements Closeable {
  private final ZipFile zip;
  private final ModelBuilder model;
  private final Map<String, ZipEntry> entries = new HashMap<>();

  Archive(Path file, ModelBuilder model) throws IOException {
    this.model = model;
    // Names that are not marked as UTF-8 may be in any code page, and this one takes every byte.
    try {
      zip = new ZipFile(file.toFile(), ISO_8859_1);
    } catch (ZipException e) {
      throw model.error("it is not a zip archive, as a 3MF file is, or it is truncated. Export it again.");
    }
    try {
      zip.stream().forEach(entry -> entries.putIfAbsent(key(entry.getName()), entry));
    } catch (IllegalArgumentException e) {
      zip.close();
      throw corrupt("its list of entries");
    }
  }

  /** The one spelling of an entry's name. Names are URIs from the archive's root, and their case does not count. */
  static String key(String name) {
    String path = name.replace('\\', '/').replaceFirst("^\\.?/", "");
    try {
      return URLDecoder.decode(path.replace("+", "%2B"), UTF_8).toLowerCase(Locale.ROOT);
    } catch (IllegalArgumentException e) {
      return path.toLowerCase(Locale.ROOT);
    }
  }

  boolean has(String name) {
    return entries.containsKey(key(name));
  }

  InputStream open(String name) throws IOException {
    if (!has(name)) {
      throw model.error("its archive lacks " + name + ". Export it again.");
    }
    ZipEntry entry = entries.get(key(name));
    return new Checked(zip.getInputStream(entry), entry);
  }

  byte[] bytes(String name) {
    try (InputStream in = open(name)) {
      model.heap().reserveArray(Math.min(entries.get(key(name)).getSize(), model.expansionLimit()), 2);
      return in.readAllBytes();
    } catch (IOException e) {
      throw corrupt(name);
    }
  }

  InputException corrupt(String what) {
    return model.error(what + " is damaged in the archive. Export it again.");
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  /** ZipFile checks no sums, and a changed digit in a coordinate would pass for the truth. */
  private final class Checked extends FilterInputStream {
    private final ZipEntry entry;
    private final CRC32 sum = new CRC32();

    Checked(InputStream in, ZipEntry entry) {
      super(in);
      this.entry = entry;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      int count;
      try {
        count = in.read(into, offset, length);
      } catch (IOException e) {
        throw corrupt(entry.getName());
      }
      if (count >= 0) {
        model.expand(count);
        sum.update(into, offset, count);
      } else if (sum.getValue() != entry.getCrc()) {
        throw corrupt(entry.getName());
      }
      return count;
    }
  }
}
