package fathom.repair;

/**
 * Why a fight between two parts was left.
 *
 * @param lift how far the winner had to be lifted, or 0
 * @param twoSided whether they lie back to back, so that culling would end it
 */
public record Refusal(int winner, int loser, Reason reason, double lift, boolean twoSided) {
  /** The lift is over its limit, or the close-ups of the cure differ. */
  public enum Reason { LIFT_TOO_LARGE, CHANGES_PICTURE }
}
