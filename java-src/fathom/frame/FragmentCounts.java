package fathom.frame;

/** How many fragments met the depth test, passed it, and had a colour worked out. */
public record FragmentCounts(long tested, long passed, long shaded) {
  public static final FragmentCounts NONE = new FragmentCounts(0, 0, 0);

  public FragmentCounts plus(FragmentCounts other) {
    return new FragmentCounts(tested + other.tested, passed + other.passed, shaded + other.shaded);
  }
}
