package fathom.io.model.ply;

import fathom.io.Scalar;
import fathom.io.TextScanner;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What a PLY file says of itself.
 *
 * @param order the byte order, or null for text
 * @param textures the files that "comment TextureFile" names
 */
record PlyHeader(ByteOrder order, List<Element> elements, List<String> textures) {
  /** A column. {@code countType} is null unless it is a list. */
  record Property(String name, Scalar type, Scalar countType) {}

  /** A table of {@code count} rows, declared on {@code line}. */
  record Element(String name, long count, List<Property> properties, long line) {
    /** The column of the first of {@code names} that is here, as a list or not; otherwise -1. */
    int column(boolean list, String... names) {
      for (String wanted : names) {
        for (int i = 0; i < properties.size(); i++) {
          Property property = properties.get(i);
          if (property.name().equals(wanted) && (property.countType() != null) == list) {
            return i;
          }
        }
      }
      return -1;
    }
  }

  /** Reads as far as end_header, and refuses counts that {@code fileSize} bytes cannot hold. */
  static PlyHeader read(TextScanner in, long fileSize) throws IOException {
    if (!in.nextWordOnAnyLine() || !in.wordIs("ply")) {
      throw in.error("a PLY file starts with \"ply\", but this has " + in.quotedWord() + ".");
    }
    String format = "";
    List<Element> elements = new ArrayList<>();
    List<String> textures = new ArrayList<>();
    while (in.nextLine()) {
      in.nextWord();
      if (in.wordIs("end_header")) {
        PlyHeader header = new PlyHeader(byteOrder(format, in), elements, textures);
        header.checkCounts(in, fileSize);
        return header;
      } else if (in.wordIs("format")) {
        format = nextName(in);
        byteOrder(format, in);
      } else if (in.wordIs("element")) {
        elements.add(new Element(nextName(in), in.nextCount(), new ArrayList<>(), in.lineNumber()));
      } else if (in.wordIs("property") && !elements.isEmpty()) {
        elements.get(elements.size() - 1).properties().add(readProperty(in));
      } else if (in.wordIs("comment") && in.nextWord() && in.wordIs("texturefile")) {
        textures.add(in.rest());
      }
    }
    throw in.error("it ends before \"end_header\". It is truncated; export it again.");
  }

  private static ByteOrder byteOrder(String format, TextScanner in) {
    return switch (format) {
      case "ascii" -> null;
      case "binary_little_endian" -> ByteOrder.LITTLE_ENDIAN;
      case "binary_big_endian" -> ByteOrder.BIG_ENDIAN;
      default -> throw in.error("the header needs a format of ascii, binary_little_endian or"
          + " binary_big_endian.");
    };
  }

  private static Property readProperty(TextScanner in) {
    String first = nextName(in);
    Scalar countType = first.equals("list") ? type(nextName(in), in) : null;
    Scalar type = type(countType == null ? first : nextName(in), in);
    return new Property(nextName(in), type, countType);
  }

  private static Scalar type(String name, TextScanner in) {
    return switch (name) {
      case "char", "int8" -> Scalar.INT8;
      case "uchar", "uint8" -> Scalar.UINT8;
      case "short", "int16" -> Scalar.INT16;
      case "ushort", "uint16" -> Scalar.UINT16;
      case "int", "int32" -> Scalar.INT32;
      case "uint", "uint32" -> Scalar.UINT32;
      case "int64" -> Scalar.INT64;
      case "uint64" -> Scalar.UINT64;
      case "half", "float16" -> Scalar.FLOAT16;
      case "float", "float32" -> Scalar.FLOAT32;
      case "double", "float64" -> Scalar.FLOAT64;
      default -> throw in.error("expected char, uchar, short, ushort, int, uint, float or double,"
          + " but found " + in.quotedWord() + ".");
    };
  }

  private static String nextName(TextScanner in) {
    in.nextWord();
    return in.word().toLowerCase(Locale.ROOT);
  }

  private void checkCounts(TextScanner in, long fileSize) {
    long left = fileSize;
    for (Element element : elements) {
      long leastRowBytes = 0;
      for (Property property : element.properties()) {
        Scalar first = property.countType() == null ? property.type() : property.countType();
        leastRowBytes += order == null ? 2 : first.bytes;
      }
      if (leastRowBytes > 0 && element.count() > left / leastRowBytes) {
        throw in.error(element.line(), "the header claims " + element.count() + " of " + element.name()
            + ", more than the file's " + fileSize + " bytes hold. It is truncated; export it again.");
      }
      left -= element.count() * leastRowBytes;
    }
  }
}
