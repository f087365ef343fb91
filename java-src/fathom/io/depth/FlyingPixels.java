package fathom.io.depth;

import java.util.BitSet;

/** Internal. Finds the pixels that hang between two surfaces, as averaged depth and real sensors leave at outlines. */
public final class FlyingPixels {
  /** A pixel is off a surface when it is this share of its distance away, beyond what that surface's slope explains. */
  private static final double LEAST_JUMP = 0.01;

  private static final double SLOPES = 3;
  private static final int[][] DIRECTIONS = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};

  private FlyingPixels() {}

  public static BitSet of(Grid depths) {
    BitSet flying = new BitSet();
    for (int at = 0; at < depths.values.length; at++) {
      for (int[] direction : DIRECTIONS) {
        int x = at % depths.width;
        int y = at / depths.width;
        if (depths.values[at] > 0
            && side(depths, x, y, direction[0], direction[1]) * side(depths, x, y, -direction[0], -direction[1]) < 0) {
          flying.set(at);
        }
      }
    }
    return flying;
  }

  /** 1 if the next surface in a direction is clearly farther than a pixel, -1 if it is nearer, and otherwise 0. */
  private static int side(Grid depths, int x, int y, int stepX, int stepY) {
    double own = at(depths, x, y);
    // The neighbour may hang too, and the surface then starts one pixel on.
    for (int reach = 1; reach <= 2; reach++) {
      double surface = at(depths, x + reach * stepX, y + reach * stepY);
      double slope = Math.abs(at(depths, x + (reach + 1) * stepX, y + (reach + 1) * stepY) - surface);
      if (Math.abs(surface - own) <= LEAST_JUMP * own) {
        return 0;
      }
      if (Math.abs(surface - own) > LEAST_JUMP * own + SLOPES * reach * slope) {
        return surface > own ? 1 : -1;
      }
    }
    return 0;
  }

  private static double at(Grid depths, int x, int y) {
    boolean inside = x >= 0 && y >= 0 && x < depths.width && y < depths.height;
    return inside && depths.values[y * depths.width + x] > 0 ? depths.values[y * depths.width + x] : Double.NaN;
  }
}
