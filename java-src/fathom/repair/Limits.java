package fathom.repair;

import java.util.function.DoubleUnaryOperator;

/**
 * How far a repair must and may move things.
 *
 * @param gap how far a lifted surface is to be from what it lies on
 * @param leastGap the same for a surface of some area, if it may fight from where it is only a crumb
 * @param maxLift the farthest that any vertex may move, over all rounds
 * @param winnerShare the same as a share of the winner's diagonal, or infinity
 * @param spent the farthest that the earlier rounds may have moved one
 */
public record Limits(double gap, DoubleUnaryOperator leastGap, double maxLift, double winnerShare, double spent) {
  /** How far this round may move a vertex, for a winner with this diagonal. */
  double forWinner(double diagonal) {
    return Math.max(0, Math.min(maxLift, winnerShare * diagonal) - spent);
  }
}
