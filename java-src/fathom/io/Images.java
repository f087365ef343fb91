package fathom.io;

import fathom.InputException;
import fathom.mesh.Texture;
import fathom.util.HeapGuard;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.function.LongConsumer;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Internal. Decodes pictures, after checking the size that they claim. */
public final class Images {
  /** The longest side of a picture or a depth array. */
  public static final int MAX_SIDE = 16_384;

  /** The most that decoding takes at once. */
  public static final int BYTES_PER_PIXEL = 12;

  private Images() {}

  /** The picture in a file's bytes. {@code name} starts any message. */
  public static BufferedImage decode(byte[] encoded, String name) {
    return decode(encoded, name, pixels -> {});
  }

  private static BufferedImage decode(byte[] encoded, String name, LongConsumer admit) {
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(encoded))) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new InputException(name + " is not a PNG, JPEG, BMP, GIF or TIFF picture.");
      }
      return read(readers.next(), in, name, admit);
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The JDK's decoders meet some corrupt files with unchecked exceptions.
      throw new InputException(name + " is a truncated or corrupt picture. Export it again.", e);
    }
  }

  /** Reads a picture file as a texture. */
  public static Texture texture(Path file) {
    return texture(Inputs.bytes(file), file.toString(), pixels -> {});
  }

  /**
   * Decodes a file's bytes as a texture. {@code name} starts any message, and {@code admit} is first given
   * the number of pixels, so that it may refuse them.
   */
  public static Texture texture(byte[] encoded, String name, LongConsumer admit) {
    BufferedImage image = decode(encoded, name, admit);
    return Texture.ofArgb(image.getWidth(), image.getHeight(), argb(image));
  }

  /** The pixels as 0xAARRGGBB, top row first. */
  private static int[] argb(BufferedImage image) {
    int width = image.getWidth();
    int height = image.getHeight();
    if (image.getColorModel().getColorSpace().getType() != ColorSpace.TYPE_GRAY) {
      return image.getRGB(0, 0, width, height, null, 0, width);
    }
    // getRGB would take grey as linear light, and brighten it.
    Raster raster = image.getRaster();
    int[] pixels = raster.getSamples(0, 0, width, height, 0, (int[]) null);
    int shift = Math.max(0, image.getSampleModel().getSampleSize(0) - 8);
    boolean hasAlpha = image.getColorModel().hasAlpha();
    for (int i = 0; i < pixels.length; i++) {
      int alpha = hasAlpha ? raster.getSample(i % width, i / width, 1) >> shift : 0xFF;
      pixels[i] = alpha << 24 | ((pixels[i] >> shift) & 0xFF) * 0x010101;
    }
    return pixels;
  }

  /** Refuses sides past the limit. */
  public static void checkSides(String name, long width, long height) {
    if (width < 1 || height < 1 || width > MAX_SIDE || height > MAX_SIDE) {
      throw new InputException(name + " is " + width + " x " + height
          + " pixels; each side must be from 1 to " + MAX_SIDE + ".");
    }
  }

  private static BufferedImage read(ImageReader reader, ImageInputStream in, String name, LongConsumer admit)
      throws IOException {
    try {
      reader.setInput(in, true, true);
      long width = reader.getWidth(0);
      long height = reader.getHeight(0);
      checkSides(name, width, height);
      admit.accept(width * height);
      HeapGuard.require("Reading " + name, width * height * BYTES_PER_PIXEL);
      return reader.read(0);
    } finally {
      reader.dispose();
    }
  }
}
