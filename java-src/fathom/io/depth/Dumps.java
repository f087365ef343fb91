package fathom.io.depth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import fathom.InputException;
import fathom.io.Inputs;
import java.nio.file.Path;

/** Internal. Reads a depth buffer that another program saved. */
public final class Dumps {
  private Dumps() {}

  /** Reads a file that describes itself, whatever it is called. */
  public static Dump read(Path file) {
    return read(file, null, null, null);
  }

  /**
   * Reads any dump. All but the file may be null.
   *
   * @param size the width and the height, which a raw file needs
   * @param layout which a raw file needs too
   * @param channel the name of the channel to take from an OpenEXR file
   */
  public static Dump read(Path file, int[] size, Layout layout, String channel) {
    byte[] bytes = Inputs.bytes(file);
    String name = file.toString();
    String start = new String(bytes, 0, Math.min(bytes.length, 8), ISO_8859_1);
    if (channel != null && !start.startsWith(ExrHeader.MAGIC)) {
      throw new InputException(name + " is not an OpenEXR file, so it has no :channel.");
    }
    Dump dump;
    if (start.startsWith(Npy.MAGIC)) {
      dump = Npy.read(bytes, name);
    } else if (start.startsWith(ExrHeader.MAGIC)) {
      dump = ExrReader.read(bytes, name, channel);
    } else if (start.startsWith(Dds.MAGIC)) {
      dump = Dds.read(bytes, name);
    } else if (start.startsWith(PngDump.MAGIC)) {
      dump = PngDump.read(bytes, name);
    } else if (size != null && layout != null && (Raw.fits(bytes, size, layout) || !Pfm.starts(start))) {
      // PFM's two letters could begin a raw file by chance, so the size decides first.
      dump = Raw.read(bytes, name, size, layout);
    } else if (Pfm.starts(start)) {
      dump = Pfm.read(bytes, name);
    } else {
      throw new InputException(name + " is not an OpenEXR, DDS, .npy, PFM or PNG file. If it holds raw pixels,"
          + " describe them, as in :size '[1920 1080]' :layout :float32.");
    }
    if (size != null && (size[0] != dump.words().width || size[1] != dump.words().height)) {
      throw new InputException(name + " is " + dump.words().width + " x " + dump.words().height
          + " pixels by its own header. Leave out :size.");
    }
    return dump;
  }
}
