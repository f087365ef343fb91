package fathom.io.depth;

import fathom.InputException;
import fathom.io.Images;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;

/** Depth in a PNG: the first channel of a 16-bit one, or packed into the colours of an 8-bit one. */
final class PngDump {
  static final String MAGIC = "\u0089PNG";

  private PngDump() {}

  static Dump read(byte[] bytes, String name) {
    BufferedImage image = Images.decode(bytes, name);
    Raster pixels = image.getRaster();
    int bits = pixels.getSampleModel().getSampleSize(0);
    Grid words = Grid.allocate(name, pixels.getWidth(), pixels.getHeight());
    if (bits == Short.SIZE) {
      pixels.getSamples(0, 0, words.width, words.height, 0, words.values);
      return Dump.ofIntegers(words, 2);
    }
    if (image.getColorModel().getNumColorComponents() < 3 || !fillColors(words, image)) {
      throw new InputException(name + " is grey with " + bits + " bits a channel, which is a picture of depth and too"
          + " coarse to measure. Save the buffer as an OpenEXR, 16-bit PNG, PFM or .npy file.");
    }
    return Dump.ofColors(words, image.getColorModel().getNumComponents());
  }

  /** Returns whether any pixel is not grey. Samples are taken as stored, since a colour conversion would ruin them. */
  private static boolean fillColors(Grid words, BufferedImage image) {
    int[] rgba = new int[4];
    boolean colored = false;
    for (int i = 0; i < words.values.length; i++) {
      image.getRaster().getPixel(i % words.width, i / words.width, rgba);
      if (image.getColorModel() instanceof IndexColorModel palette) {
        palette.getComponents(rgba[0], rgba, 0);
      }
      colored |= rgba[0] != rgba[1] || rgba[1] != rgba[2];
      words.values[i] = (double) (rgba[0] | rgba[1] << 8 | rgba[2] << 16 | (long) rgba[3] << 24);
    }
    return colored;
  }
}
