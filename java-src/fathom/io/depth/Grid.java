package fathom.io.depth;

import fathom.io.Images;
import fathom.util.HeapGuard;

/** Internal. A number for each pixel, top row first. */
public final class Grid {
  public final int width;
  public final int height;
  public final double[] values;

  public Grid(int width, int height, double[] values) {
    this.width = width;
    this.height = height;
    this.values = values;
  }

  /** A grid of zeros for the file {@code name}, if its sides are within the limit and it will fit. */
  static Grid allocate(String name, long width, long height) {
    Images.checkSides(name, width, height);
    HeapGuard.require("Reading " + name, width * height * Double.BYTES);
    return new Grid((int) width, (int) height, new double[(int) (width * height)]);
  }

  /** A grid of zeros of the same size. */
  public Grid blank() {
    HeapGuard.require("An array of " + width + " x " + height + " depths", (long) values.length * Double.BYTES);
    return new Grid(width, height, new double[values.length]);
  }

  /** The same values with the bottom row first. */
  public Grid flipped() {
    double[] rows = blank().values;
    for (int y = 0; y < height; y++) {
      System.arraycopy(values, y * width, rows, (height - 1 - y) * width, width);
    }
    return new Grid(width, height, rows);
  }

  /** Of the values that are finite and not 0: how many there are, the least and the greatest. */
  public record Span(int count, double least, double greatest) {}

  public Span span() {
    int count = 0;
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      if (value != 0 && Double.isFinite(value)) {
        count++;
        least = value < least ? value : least;
        greatest = value > greatest ? value : greatest;
      }
    }
    return new Span(count, least, greatest);
  }
}
