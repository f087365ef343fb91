package fathom.io.depth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import fathom.InputException;
import fathom.io.Images;
import fathom.io.Inputs;
import java.awt.image.Raster;
import java.nio.file.Path;

/** Internal. Reads a depth buffer that another program saved. */
public final class Dumps {
  private static final int PNG_BITS = 16;

  private Dumps() {}

  /** The numbers in a .npy, PFM or 16-bit PNG file, whatever it is called. */
  public static Grid read(Path file) {
    byte[] bytes = Inputs.bytes(file);
    String start = new String(bytes, 0, Math.min(bytes.length, 8), ISO_8859_1);
    if (start.startsWith(Npy.MAGIC)) {
      return Npy.read(bytes, file.toString());
    }
    if (start.startsWith("Pf") || start.startsWith("PF")) {
      return Pfm.read(bytes, file.toString());
    }
    if (start.startsWith("\u0089PNG")) {
      return readPng(bytes, file.toString());
    }
    throw new InputException(file + " is not a depth dump that fathom reads: a .npy, PFM or 16-bit PNG file.");
  }

  private static Grid readPng(byte[] bytes, String name) {
    Raster pixels = Images.decode(bytes, name).getRaster();
    int bits = pixels.getSampleModel().getSampleSize(0);
    if (bits != PNG_BITS) {
      throw new InputException(name + " has " + bits + " bits a channel, which is a picture of depth and too"
          + " coarse to measure. Save the buffer as a 16-bit PNG, a PFM or a .npy file.");
    }
    Grid grid = Grid.allocate(name, pixels.getWidth(), pixels.getHeight(), PNG_BITS);
    pixels.getSamples(0, 0, grid.width, grid.height, 0, grid.values);
    return grid;
  }
}
