package fathom.io.depth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import fathom.InputException;
import fathom.io.Images;
import fathom.io.Inputs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** DirectDraw surfaces, as Direct3D tools save depth buffers. Depth is the first channel of the first image. */
final class Dds {
  static final String MAGIC = "DDS ";

  private static final int HEIGHT = 12;
  private static final int WIDTH = 16;
  private static final int PIXEL_FLAGS = 80;
  private static final int FOUR_CC = 84;
  private static final int BIT_COUNT = 88;
  private static final int RED_MASK = 92;
  private static final int CAPS_2 = 112;
  private static final int HEADER_BYTES = 128;
  private static final int DX10_FLAGS = 136;
  private static final int DX10_ARRAY_SIZE = 140;
  private static final int DX10_HEADER_BYTES = 148;
  private static final int HAS_FOUR_CC = 0x4;
  private static final int CUBE_OR_VOLUME = 0x200200;
  private static final int DX10_CUBE = 0x4;

  /** The layout is null for colours. */
  private record Format(Layout layout, int pixelBytes, boolean blueFirst) {
    Format(Layout layout, int pixelBytes) {
      this(layout, pixelBytes, false);
    }
  }

  private Dds() {}

  static Dump read(byte[] bytes, String name) {
    Inputs.requireData(name, HEADER_BYTES, bytes.length);
    ByteBuffer data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    boolean hasFourCc = (data.getInt(PIXEL_FLAGS) & HAS_FOUR_CC) != 0;
    boolean dx10 = hasFourCc && new String(bytes, FOUR_CC, 4, ISO_8859_1).equals("DX10");
    int start = dx10 ? DX10_HEADER_BYTES : HEADER_BYTES;
    Inputs.requireData(name, start, bytes.length);
    Format format = dx10 ? dxgi(data.getInt(HEADER_BYTES), name) : hasFourCc ? d3d9(data, name) : masked(data, name);
    long width = Integer.toUnsignedLong(data.getInt(WIDTH));
    long height = Integer.toUnsignedLong(data.getInt(HEIGHT));
    Images.checkSides(name, width, height);
    Inputs.requireData(name, width * height * format.pixelBytes, bytes.length - start);
    Grid words = Grid.allocate(name, width, height);
    int wordBytes = format.layout == null ? 4 : format.layout.bytes;
    Raw.fill(words, data.position(start), words.width * format.pixelBytes, format.pixelBytes, wordBytes);
    if (format.blueFirst) {
      swapRedAndBlue(words);
    }
    Dump dump = format.layout == null ? Dump.ofColors(words, 4) : Dump.ofBuffer(words, format.layout, wordBytes);
    boolean several = (data.getInt(CAPS_2) & CUBE_OR_VOLUME) != 0
        || (dx10 && (data.getInt(DX10_ARRAY_SIZE) > 1 || (data.getInt(DX10_FLAGS) & DX10_CUBE) != 0));
    return several ? dump.noted("The file holds several faces or layers, and this is the first.") : dump;
  }

  /** The numbers are those of DXGI_FORMAT, with each depth format's typeless and shader views. */
  private static Format dxgi(int number, String name) {
    return switch (number) {
      case 39, 40, 41 -> new Format(Layout.FLOAT32, 4);
      case 16, 19, 20, 21 -> new Format(Layout.FLOAT32, 8);
      case 2 -> new Format(Layout.FLOAT32, 16);
      case 42 -> new Format(Layout.CODES, 4);
      case 44, 45, 46 -> new Format(Layout.D24S8, 4);
      case 53, 55, 56, 57 -> new Format(Layout.UNORM16, 2);
      case 54 -> new Format(Layout.FLOAT16, 2);
      case 10 -> new Format(Layout.FLOAT16, 8);
      case 27, 28, 29 -> new Format(null, 4);
      case 87, 90, 91 -> new Format(null, 4, true);
      default -> throw unknown(name, "DXGI format " + Integer.toUnsignedString(number));
    };
  }

  /** The numbers are those of D3DFORMAT, whose D24S8 has depth in the high bits. */
  private static Format d3d9(ByteBuffer data, String name) {
    return switch (data.getInt(FOUR_CC)) {
      case 70, 80, 81 -> new Format(Layout.UNORM16, 2);
      case 75, 77 -> new Format(Layout.S8D24, 4);
      case 82, 114 -> new Format(Layout.FLOAT32, 4);
      case 115 -> new Format(Layout.FLOAT32, 8);
      case 116 -> new Format(Layout.FLOAT32, 16);
      case 111 -> new Format(Layout.FLOAT16, 2);
      case 113 -> new Format(Layout.FLOAT16, 8);
      default -> {
        String code = ISO_8859_1.decode(data.slice(FOUR_CC, 4)).toString();
        throw unknown(name, "format " + (code.matches("[\\w ]+") ? code : data.getInt(FOUR_CC)));
      }
    };
  }

  private static Format masked(ByteBuffer data, String name) {
    int bits = data.getInt(BIT_COUNT);
    int red = data.getInt(RED_MASK);
    if (bits == 16 && red == 0xFFFF) {
      return new Format(Layout.UNORM16, 2);
    }
    if (bits == 32 && (red == 0xFF || red == 0xFF0000)) {
      return new Format(null, 4, red != 0xFF);
    }
    throw unknown(name, "colour format of " + Integer.toUnsignedString(bits) + " bits");
  }

  private static InputException unknown(String name, String format) {
    return new InputException(name + " has the " + format + ", which holds no depth that fathom can measure."
        + " Save it as D32_FLOAT, D32_FLOAT_S8X24_UINT, D24_UNORM_S8_UINT, D16_UNORM or R32_FLOAT.");
  }

  private static void swapRedAndBlue(Grid words) {
    for (int i = 0; i < words.values.length; i++) {
      long word = (long) words.values[i];
      words.values[i] = (double) ((word & 0xFF00FF00L) | (word & 0xFF) << 16 | ((word >> 16) & 0xFF));
    }
  }
}
