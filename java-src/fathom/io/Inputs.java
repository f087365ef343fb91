package fathom.io;

import fathom.InputException;
import fathom.util.HeapGuard;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Locale;

/** Internal. The checks that every input file passes. */
public final class Inputs {
  private static final long MAX_BYTES = Integer.MAX_VALUE - 8;
  private static final int CHUNK_BYTES = 1 << 20;

  private Inputs() {}

  /** What follows the last dot of the file's name, in lower case; empty if there is no dot. */
  public static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  /** The size in bytes of an ordinary file within the limit. A pipe or a device might never end. */
  public static long size(Path file) {
    BasicFileAttributes attributes;
    try {
      attributes = Files.readAttributes(file, BasicFileAttributes.class);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
    if (!attributes.isRegularFile()) {
      String kind = attributes.isDirectory() ? "a folder" : "a pipe or a device";
      throw new InputException(file + " is " + kind + ", not a file.");
    }
    if (attributes.size() > MAX_BYTES) {
      throw new InputException(file + " has " + attributes.size()
          + " bytes; the limit is 2 GiB. Split it into smaller files.");
    }
    return attributes.size();
  }

  /** The whole file. */
  public static byte[] bytes(Path file) {
    int size = (int) size(file);
    HeapGuard.require("Reading " + file, size);
    byte[] bytes = new byte[size];
    try (InputStream in = Files.newInputStream(file)) {
      // One large read would pass through a native buffer of the same size.
      for (int at = 0; at < size; ) {
        int count = in.read(bytes, at, Math.min(CHUNK_BYTES, size - at));
        if (count < 0) {
          throw new IOException("it shrank while it was being read");
        }
        at += count;
      }
    } catch (IOException e) {
      throw unreadable(file, e);
    }
    return bytes;
  }

  /** Refuses a file whose header claims more bytes of data than it holds. */
  public static void requireData(String name, long claimed, long held) {
    if (claimed > held) {
      throw new InputException(name + " is truncated: its header claims " + claimed
          + " bytes of data, but it holds " + held + ". Save it again.");
    }
  }

  /** The refusal of a file that the system would not read. */
  public static InputException unreadable(Path file, IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return new InputException(file + " does not exist.", cause);
    }
    return new InputException(file + " cannot be read: " + reason(cause) + ".", cause);
  }

  /** What the system said, without the path that Java puts first. */
  public static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return cause.getMessage() == null ? "it ends early" : cause.getMessage();
  }
}
