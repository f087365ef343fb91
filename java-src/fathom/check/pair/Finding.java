package fathom.check.pair;

/** What is amiss at a pixel, packed in a short. */
public final class Finding {
  public static final int NONE = 0;
  public static final int EDGE = 1;
  public static final int TIED = 2;
  public static final int COPLANAR = 3;
  public static final int WRONG = 4;

  /** The two sides do not look the same. */
  public static final int VISIBLE = 1 << 3;

  /** The hidden side is the one that belongs in front. */
  public static final int RIVAL_IN_FRONT = 1 << 6;

  /** A decal that its own polygon offset pushes into the surface under it. */
  public static final int SUNK = 1 << 7;

  public static final int TOP_RANK = rank(WRONG | VISIBLE);

  private static final int CAUSE_SHIFT = 4;
  private static final int DETAIL_SHIFT = 8;
  private static final Cause[] CAUSES = Cause.values();
  private static final Detail[] DETAILS = Detail.values();

  private Finding() {}

  public static int of(int kind, Cause cause, Detail detail) {
    return kind | cause.number << CAUSE_SHIFT | detail.number << DETAIL_SHIFT;
  }

  public static int kind(int finding) {
    return finding & 7;
  }

  /**
   * Of several rivals a pixel keeps the highest in rank. One that is nearer outranks any tie even on
   * an edge, for the tie is then not between the nearest two: a floor and the base of a crate, say.
   */
  public static int rank(int finding) {
    return finding == (EDGE | RIVAL_IN_FRONT) ? 2 * (COPLANAR | VISIBLE) + 1 : 2 * (finding & 15);
  }

  public static Cause cause(int finding) {
    return CAUSES[finding >> CAUSE_SHIFT & 3];
  }

  public static Detail detail(int finding) {
    return DETAILS[finding >> DETAIL_SHIFT & 15];
  }

  public static boolean has(int finding, int flag) {
    return (finding & flag) != 0;
  }
}
