package fathom.draw;

/**
 * Which fragment a pixel ends up with in a pass. Where a rule says, fragments can be drawn in any
 * order, for ids settle the ties, and those that must lose need not be drawn at all.
 */
public enum Precedence {
  /** There is no rule but to test them in turn. */
  IN_TURN(0),
  LEAST_CODE(1),
  GREATEST_CODE(-1),
  LAST_DRAWN(-1);

  /** A code or an id, times this, is a rank: the least wins. */
  public final int sign;

  Precedence(int sign) {
    this.sign = sign;
  }

  /** The rule of a pass in which every call is like this one. */
  static Precedence of(DrawCall call) {
    if (!call.suitsKernel) {
      return IN_TURN;
    }
    return switch (call.kernelCompare) {
      case LESS, LEQUAL -> call.writesDepth ? LEAST_CODE : IN_TURN;
      case GREATER, GEQUAL -> call.writesDepth ? GREATEST_CODE : IN_TURN;
      // After a pre-pass, what lies behind the stored depth cannot equal it.
      case EQUAL -> call.mapping.increasing() ? LEAST_CODE : GREATEST_CODE;
      case ALWAYS -> LAST_DRAWN;
      case NEVER, NOTEQUAL -> IN_TURN;
    };
  }

  static boolean areAlike(DrawCall a, DrawCall b) {
    return a.kernelCompare == b.kernelCompare
        && a.writesDepth == b.writesDepth
        && a.writesColor == b.writesColor
        && of(a) == of(b);
  }
}
