package fathom.check;

import fathom.buffer.Tiling;
import fathom.check.pair.Finding;
import fathom.frame.Frame;
import java.util.stream.IntStream;

/** The picture of a check: the frame in grey, with each finding in its colour. */
public final class Marks {
  public static final int WRONG = 0xff2d3c;
  public static final int COPLANAR = 0xe350ff;
  public static final int TIED = 0xffc21a;
  public static final int EDGE = 0x35a7ff;

  /** Wrong or tied between sides that look the same. */
  public static final int UNSEEN = 0x2f9c8a;

  /** The nearest surface is cut away by a plane. It is hatched, to leave what lies behind in view. */
  public static final int CLIPPED = 0x8fe03a;

  private static final int[] BY_KIND = {0, EDGE, TIED, COPLANAR, WRONG};

  private Marks() {}

  /** Turns a copy of the frame's colours, top row first, into that picture. */
  public static void paint(ViewCheck check, int[] pixels) {
    Frame frame = check.frame();
    int columns = check.draws.list.tiling().columns();
    IntStream.range(0, frame.height())
        .parallel()
        .forEach(
            y -> {
              int row = frame.rowMajor(0, y);
              for (int x = 0; x < frame.width(); x++) {
                short[] findings = check.findings((y >> Tiling.SHIFT) * columns + (x >> Tiling.SHIFT));
                int finding = findings == null ? Finding.NONE : findings[Tiling.offset(x, y)];
                int plain = check.clipping().isClipped(x, y) && (x + y) % 8 < 2 ? CLIPPED : dimGrey(pixels[row + x]);
                pixels[row + x] = finding == Finding.NONE ? plain : color(finding);
              }
            });
  }

  private static int color(int finding) {
    boolean marked = Finding.kind(finding) == Finding.EDGE || Finding.has(finding, Finding.VISIBLE);
    return marked ? BY_KIND[Finding.kind(finding)] : UNSEEN;
  }

  private static int dimGrey(int rgb) {
    int luma = (rgb >> 16 & 255) * 54 + (rgb >> 8 & 255) * 106 + (rgb & 255) * 20;
    return (luma >> 8) * 0x010101;
  }
}
