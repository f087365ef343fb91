package fathom.check.pair;

/** What more is known of a {@link Cause}. */
public enum Detail {
  NONE(0),
  /** Most of the margin is for corners that a GPU snaps to subpixels. */
  SNAPPING(1),
  /** Most of the margin is for float32 on coordinates that are large, and cancel. */
  FAR_FROM_ORIGIN(2),
  /** A pass must match the depth of an earlier one, which multiplied its matrices in another order. */
  MATRIX_ORDER(3),
  /** A polygon offset was meant to part the two, but a shader writes depth. */
  OFFSET_IGNORED(4),
  /** A face hides a line that lies on it or just before it. */
  LINES(5),
  /** The two write their depth by different formulas. */
  MIXED_ENCODING(6),
  /** A surface that can be seen through wrote its depth, and so hides the other. */
  TRANSPARENT_WRITES_DEPTH(7),
  /** Both lie beyond a plane, and are clamped to it. */
  CLAMPED(8);

  /** Its four bits in a {@link Finding}, and its place among {@link #values}. */
  public final int number;

  Detail(int number) {
    this.number = number;
  }
}
