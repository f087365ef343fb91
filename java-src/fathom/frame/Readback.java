package fathom.frame;

import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.state.Fragment;
import fathom.draw.state.Span;
import fathom.util.HeapGuard;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** A frame read back whole, as arrays and as pictures. All have the top row first. */
public final class Readback {
  private static final int WHITE = 0xffffff;

  /** The grey of the farthest surface, which stays apart from the white of nothing. */
  private static final double FARTHEST_GREY = 0.88;

  /** From fine to coarse. */
  private static final int[] STEP_COLORS = {0x313695, 0x4da0c8, 0xa8e0a8, 0xfee070, 0xd73027};

  private interface RowReader {
    double[] read(Rows codes, int y, double[] row);
  }

  private Readback() {}

  public static double[] windowDepths(Frame frame) {
    return values(frame, (codes, y, row) -> {
      int[] stored = codes.get(y);
      Arrays.setAll(row, x -> frame.depth.format().windowDepth(stored[x]));
      return row;
    });
  }

  /** Distances along the view axis, with 0 where nothing was drawn. */
  public static double[] eyeDepths(EyeDepths depths) {
    return values(depths.frame(), depths::read);
  }

  public static BufferedImage color(Frame frame) {
    BufferedImage image = blank(frame);
    frame.copyColors(pixels(image));
    return image;
  }

  /** Window depth as it is stored: 0 is black and 1 is white. */
  public static BufferedImage depth(Frame frame) {
    return picture(frame, (x, y) -> grey(frame.windowDepth(x, y)));
  }

  /** Eye depth from black, the nearest in view, to light grey, the farthest. Nothing is white. */
  public static BufferedImage linearDepth(EyeDepths depths) {
    Frame frame = depths.frame();
    double[] eyeDepths = eyeDepths(depths);
    double[] range = range(eyeDepths);
    return picture(
        frame,
        (x, y) -> {
          double eyeDepth = eyeDepths[frame.rowMajor(x, y)];
          return eyeDepth == 0 ? WHITE : grey(FARTHEST_GREY * share(eyeDepth, range[0], range[1]));
        });
  }

  /**
   * The buffer's resolution as a fraction of the distance, on a fixed log scale, so that two frames
   * can be compared: blue is 1e-7 or finer, green 1e-4.5, and red 1e-2 or coarser.
   */
  public static BufferedImage stepSize(EyeDepths depths) {
    Frame frame = depths.frame();
    double[] eyeDepths = eyeDepths(depths);
    return picture(
        frame,
        (x, y) -> {
          DrawCall call = depths.writer(x, y);
          if (call == null) {
            return WHITE;
          }
          double eyeDepth = eyeDepths[frame.rowMajor(x, y)];
          double fraction = call.mapping.resolution(eyeDepth, call.format) / Math.abs(eyeDepth);
          return ramp(share(Math.log10(fraction), -7, -2));
        });
  }

  /** The normal in the world, with x, y and z from -1 to 1 as red, green and blue. Nothing is black. */
  public static BufferedImage normals(Frame frame) {
    double[] xyz = PixelGeometry.vectors(frame, Span.NORMAL);
    return picture(frame, (x, y) -> {
      int at = 3 * frame.rowMajor(x, y);
      return Fragment.rgb(xyz[at] / 2 + 0.5, xyz[at + 1] / 2 + 0.5, xyz[at + 2] / 2 + 0.5);
    });
  }

  /** A colour for each whole number, of which the values are given top row first. 0 is black. */
  public static BufferedImage labels(Frame frame, char[] values) {
    return picture(frame, (x, y) -> labelColor(values[frame.rowMajor(x, y)]));
  }

  /** The same for the stencil values. */
  public static BufferedImage stencil(Frame frame) {
    int[] values = stencils(frame);
    return picture(frame, (x, y) -> labelColor(values[frame.rowMajor(x, y)]));
  }

  /** Counts, top row first, from blue for 1 to red for 8 or more. 0 is black. */
  public static BufferedImage counts(Frame frame, int[] counts) {
    return picture(frame, (x, y) -> {
      int count = counts[frame.rowMajor(x, y)];
      return count == 0 ? 0 : ramp(share(count, 1, 8));
    });
  }

  /** The stencil values, top row first. */
  public static int[] stencils(Frame frame) {
    int cleared = frame.stencil(0, 0);
    return IntStream.range(0, frame.width() * frame.height())
        .map(at -> frame.stencil == null ? cleared : frame.stencil[at] & 255).toArray();
  }

  private static int labelColor(int value) {
    double hue = value * 0.381966;
    return value == 0 ? 0 : Fragment.rgb(wave(hue), wave(hue - 1 / 3.0), wave(hue - 2 / 3.0));
  }

  private static double wave(double turns) {
    return 0.6 + 0.35 * StrictMath.cos(2 * Math.PI * turns);
  }

  /** A picture of the frame's size, to write into through {@link #pixels}. */
  public static BufferedImage blank(Frame frame) {
    return new BufferedImage(frame.width(), frame.height(), BufferedImage.TYPE_INT_RGB);
  }

  public static int[] pixels(BufferedImage image) {
    return ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
  }

  private static double[] values(Frame frame, RowReader reader) {
    HeapGuard.requirePixels("Reading back a frame", frame.width(), frame.height(), Double.BYTES);
    double[] values = new double[frame.width() * frame.height()];
    IntStream.rangeClosed(0, (frame.height() - 1) / Tiling.SIDE).parallel().forEach(band -> {
      Rows codes = Rows.ofCodes(frame);
      double[] row = new double[frame.width()];
      for (int y = band * Tiling.SIDE; y < Math.min(frame.height(), (band + 1) * Tiling.SIDE); y++) {
        System.arraycopy(reader.read(codes, y, row), 0, values, frame.rowMajor(0, y), row.length);
      }
    });
    return values;
  }

  private static BufferedImage picture(Frame frame, IntBinaryOperator rgb) {
    BufferedImage image = blank(frame);
    int[] pixels = pixels(image);
    IntStream.range(0, frame.height())
        .parallel()
        .forEach(
            y -> {
              for (int x = 0; x < frame.width(); x++) {
                pixels[frame.rowMajor(x, y)] = rgb.applyAsInt(x, y);
              }
            });
    return image;
  }

  private static double[] range(double[] eyeDepths) {
    double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (double eyeDepth : eyeDepths) {
      if (eyeDepth != 0 && Double.isFinite(eyeDepth)) {
        range[0] = eyeDepth < range[0] ? eyeDepth : range[0];
        range[1] = eyeDepth > range[1] ? eyeDepth : range[1];
      }
    }
    return range;
  }

  private static double share(double value, double low, double high) {
    return value >= high ? (high > low ? 1 : 0.5) : value > low ? (value - low) / (high - low) : 0;
  }

  private static int grey(double level) {
    return Fragment.rgb(level, level, level);
  }

  private static int ramp(double share) {
    double position = share * (STEP_COLORS.length - 1);
    int lower = Math.min((int) position, STEP_COLORS.length - 2);
    Fragment color = new Fragment();
    color.setRgb(STEP_COLORS[lower + 1]);
    color.fadeInto(STEP_COLORS[lower], position - lower);
    return color.rgb();
  }
}
