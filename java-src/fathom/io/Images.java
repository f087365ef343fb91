package fathom.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.twelvemonkeys.imageio.plugins.webp.WebPImageReaderSpi;
import fathom.InputException;
import fathom.mesh.Texture;
import fathom.util.HeapGuard;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.LongConsumer;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Internal. Decodes pictures, after checking the size that they claim. */
public final class Images {
  /** The longest side of a picture or a depth array. */
  public static final int MAX_SIDE = 16_384;

  /** The most that decoding takes at once. */
  public static final int BYTES_PER_PIXEL = 12;

  private Images() {}

  /** The WebP decoder takes what is missing for zeros, one exception at a time, so a cut file is stopped here. */
  private static final class Bounded extends MemoryCacheImageInputStream {
    private int readsPastEnd;

    Bounded(byte[] encoded) {
      super(new ByteArrayInputStream(encoded));
    }

    @Override
    public int read() throws IOException {
      int value = super.read();
      if (value < 0 && ++readsPastEnd > 1024) {
        throw new IllegalStateException("It ends early.");
      }
      return value;
    }
  }

  /** The picture in a file's bytes. {@code name} starts any message. */
  public static BufferedImage decode(byte[] encoded, String name) {
    return decode(encoded, name, pixels -> {});
  }

  private static BufferedImage decode(byte[] encoded, String name, LongConsumer admit) {
    try (ImageInputStream in = new Bounded(encoded)) {
      if (Tga.matches(encoded)) {
        Tga picture = new Tga(encoded);
        makeRoom(name, picture.width, picture.height, admit);
        return picture.decode();
      }
      return read(reader(encoded, in, name), in, name, admit);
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

  /** The texture as the bytes of a PNG file. */
  public static byte[] png(Texture texture) {
    HeapGuard.requirePixels("Writing a texture", texture.width(), texture.height(), BYTES_PER_PIXEL);
    BufferedImage image = new BufferedImage(texture.width(), texture.height(), BufferedImage.TYPE_INT_ARGB);
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    Arrays.setAll(pixels, i -> texture.texel(i % texture.width(), i / texture.width()));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The pixels as 0xAARRGGBB, top row first. */
  public static int[] argb(BufferedImage image) {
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

  /** The WebP reader is asked for by name, since ImageIO does not find it under every class loader. */
  private static ImageReader reader(byte[] encoded, ImageInputStream in, String name) throws IOException {
    String head = new String(encoded, 0, Math.min(encoded.length, 12), ISO_8859_1);
    if (head.startsWith("RIFF") && head.endsWith("WEBP")) {
      return new WebPImageReaderSpi().createReaderInstance();
    }
    Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
    if (readers.hasNext()) {
      return readers.next();
    }
    String kind = head.startsWith("KTX", 1) ? "KTX" : head.startsWith("DDS ") ? "DDS"
        : head.endsWith("ftypavif") ? "AVIF" : head.startsWith("8BPS") ? "Photoshop" : null;
    throw new InputException(name + (kind == null ? " is not" : " is in the " + kind + " format, and not")
        + " a PNG, JPEG, WebP, TGA, BMP, GIF or TIFF picture.");
  }

  private static void makeRoom(String name, long width, long height, LongConsumer admit) {
    checkSides(name, width, height);
    admit.accept(width * height);
    HeapGuard.require("Reading " + name, width * height * BYTES_PER_PIXEL);
  }

  private static BufferedImage read(ImageReader reader, ImageInputStream in, String name, LongConsumer admit)
      throws IOException {
    try {
      reader.setInput(in, true, true);
      makeRoom(name, reader.getWidth(0), reader.getHeight(0), admit);
      return reader.read(0);
    } finally {
      reader.dispose();
    }
  }
}
