package fathom.check.pair;

import fathom.check.exact.CheckedDraws;
import fathom.check.exact.ExactTriangle;

/** Guesses which of two coplanar surfaces is meant to lie on the other. */
final class Decals {
  private Decals() {}

  /** Whether {@code a} is the smaller, or at equal size the later. */
  static boolean isLikelier(ExactTriangle a, ExactTriangle b) {
    double difference = a.checked.size - b.checked.size;
    return Math.abs(difference) > 1e-6 * a.checked.size ? difference < 0 : a.id > b.id;
  }

  /**
   * Whether {@code hidden} is a decal with an offset of the wrong sign, and not a wall that is pushed back on purpose.
   * A decal is the smaller, is drawn later, and once sunk shows nowhere. Two of those suffice for a negative offset,
   * which is what a move to reversed depth leaves behind.
   */
  static boolean isSunk(CheckedDraws draws, ExactTriangle hidden, ExactTriangle shown, double inverseDepth) {
    if (hidden.offset(inverseDepth, 1) >= 0) {
      return false;
    }
    int signs = (isLikelier(hidden, shown) ? 1 : 0) + (hidden.id > shown.id ? 1 : 0);
    return signs + (signs > 0 && !draws.shows(hidden.checked.subject) ? 1 : 0) >= (hidden.checked.away() < 0 ? 2 : 3);
  }
}
