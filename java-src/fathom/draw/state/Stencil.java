package fathom.draw.state;

/** The stencil test of one side of the faces. The buffer has 8 bits. */
public record Stencil(
    Compare compare, int reference, int readMask, int writeMask, Operation fail, Operation depthFail, Operation pass) {
  /** What becomes of the stored value. */
  public enum Operation { KEEP, ZERO, REPLACE, INVERT, INCREMENT, DECREMENT, INCREMENT_WRAP, DECREMENT_WRAP }

  public boolean passes(int stored) {
    return compare.passes(reference & readMask, stored & readMask);
  }

  /** The value that a fragment leaves, given whether it would pass the depth test. */
  public int after(int stored, boolean passesDepth) {
    int value = switch (!passes(stored) ? fail : passesDepth ? pass : depthFail) {
      case KEEP -> stored;
      case ZERO -> 0;
      case REPLACE -> reference;
      case INVERT -> ~stored;
      case INCREMENT -> Math.min(255, stored + 1);
      case DECREMENT -> Math.max(0, stored - 1);
      case INCREMENT_WRAP -> stored + 1;
      case DECREMENT_WRAP -> stored - 1;
    };
    return (stored & ~writeMask) | (value & writeMask);
  }
}
