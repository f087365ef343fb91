package fathom.draw.state;

/**
 * The depth test's eight functions, with the incoming code on the left.
 *
 * <p>Each accepts one run of differences, if ints are read as a circle. Adding {@link #bias} turns
 * the circle until that run starts at the bottom, so one add and one less-than serve all eight, and
 * the kernels need no branch and no copy for each function.
 */
public enum Compare {
  NEVER(0, Integer.MIN_VALUE, 0),
  LESS(0, 0, -1),
  EQUAL(Integer.MIN_VALUE, Integer.MIN_VALUE + 1, 1 << 30),
  LEQUAL(0, 1, 1),
  GREATER(Integer.MAX_VALUE, 0, 1),
  NOTEQUAL(Integer.MAX_VALUE, Integer.MAX_VALUE, 0),
  GEQUAL(Integer.MIN_VALUE, 0, -1),
  ALWAYS(-(1 << 30), 0, Integer.MIN_VALUE);

  public final int bias;
  public final int limit;

  /**
   * For a fragment that comes after a later one: added to the difference, it gives the outcome that
   * the right order would have. A kernel's codes are below 2^30, which leaves room for it.
   */
  public final int turnAbout;

  Compare(int bias, int limit, int turnAbout) {
    this.bias = bias;
    this.limit = limit;
    this.turnAbout = turnAbout;
  }

  public boolean passes(int incomingCode, int storedCode) {
    return Integer.compareUnsigned(incomingCode, storedCode) + bias < limit;
  }

  /** The function that passes just what this one fails. */
  public Compare negated() {
    return switch (this) {
      case NEVER -> ALWAYS;
      case LESS -> GEQUAL;
      case EQUAL -> NOTEQUAL;
      case LEQUAL -> GREATER;
      case GREATER -> LEQUAL;
      case NOTEQUAL -> EQUAL;
      case GEQUAL -> LESS;
      case ALWAYS -> NEVER;
    };
  }

  /** 1 if the lesser code wins, -1 if the greater does, and 0 if this is no ordering. */
  public int direction() {
    return switch (this) {
      case LESS, LEQUAL -> 1;
      case GREATER, GEQUAL -> -1;
      default -> 0;
    };
  }
}
