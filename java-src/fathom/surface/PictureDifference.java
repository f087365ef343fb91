package fathom.surface;

import java.util.function.IntPredicate;

/** Where a change to a scene has changed its picture. Both a repair and a fix are judged by it. */
public final class PictureDifference {
  private PictureDifference() {}

  /**
   * Counts the pixels that look different in two pictures of 0xRRGGBB. An edge may move by a pixel, so a pixel differs
   * only if one picture's colour is nowhere around it in the other.
   *
   * @param counts is asked of each pixel that differs, by its index. It says no where the fight was
   */
  public static int count(int[] before, int[] after, int width, IntPredicate counts) {
    int count = 0;
    for (int at = 0; at < before.length; at++) {
      if (!areAlike(before[at], after[at])
          && !(isAround(before[at], after, at, width) && isAround(after[at], before, at, width))
          && counts.test(at)) {
        count++;
      }
    }
    return count;
  }

  /** What lies beyond the picture's border is unknown, and may be any colour. */
  private static boolean isAround(int rgb, int[] picture, int at, int width) {
    if (at < width || at >= picture.length - width || at % width == 0 || at % width == width - 1) {
      return true;
    }
    for (int i = 0; i < 9; i++) {
      if (areAlike(rgb, picture[at + (i / 3 - 1) * width + i % 3 - 1])) {
        return true;
      }
    }
    return false;
  }

  private static boolean areAlike(int a, int b) {
    for (int shift = 0; shift < 24 && a != b; shift += 8) {
      if (ColorDifference.isSeen(Math.abs((a >> shift & 255) - (b >> shift & 255)))) {
        return false;
      }
    }
    return true;
  }
}
