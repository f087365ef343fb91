package fathom.check.pair;

/** Why the depth test could not be trusted at a pixel. */
public enum Cause {
  /** The gap is below what the input coordinates can express. */
  COPLANAR(0),
  /** The gap is under one step of the buffer. */
  STORAGE(1),
  /** The buffer could tell the two apart, but rounding on the way to it may not. */
  ARITHMETIC(2),
  /** Even an exact buffer would show the wrong surface. */
  STATE(3);

  /** Its two bits in a {@link Finding}, and its place among {@link #values}. */
  public final int number;

  Cause(int number) {
    this.number = number;
  }
}
