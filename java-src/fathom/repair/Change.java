package fathom.repair;

/**
 * What was done where one part lay on another, or on itself.
 *
 * @param amount the area that the loser lost, or the farthest that the winner was lifted
 * @param reason why the winner was lifted, or null
 */
public record Change(Action action, int winner, int loser, double amount, Reason reason) {
  /** The loser's faces are removed where they are wholly covered, and cut where they are not. */
  public enum Action { REMOVED, CUT, LIFTED }

  /** Why a cut would be wrong. */
  public enum Reason {
    /** The winner is masked or blended, so the loser shows through it. */
    SEE_THROUGH,
    /** An animation, a skin, a morph or a program can move them apart. */
    MOVES,
    /** The loser is seen from its other side too, where a cut would show. */
    TWO_SIDED,
    /** They lie so far apart that closing the cut would bend the loser. */
    GAP,
    /** The loser is itself lifted. */
    STACKED
  }
}
