package fathom.check;

import fathom.check.pair.Cause;
import fathom.check.pair.Detail;
import fathom.check.pair.Finding;

/** The pixels where two subjects fight, or one subject with itself. */
public final class Fight {
  /** The subject that an empty pixel shows. */
  public static final int BACKGROUND = -1;

  /** A pixel, from the bottom left. */
  public record Pixel(int x, int y) {}

  private final int first;
  private final int second;
  private final int[] byKind = new int[Finding.WRONG + 1];
  private final int[] byCause = new int[Cause.values().length];
  private final int[] byDetail = new int[Detail.values().length];
  private int wrongByState;
  private int firstInFront;
  private int sunk;
  private int seen;
  private int flickering;
  private double nearest = Double.POSITIVE_INFINITY;
  private double farthest = Double.NEGATIVE_INFINITY;
  private Pixel farthestPixel;
  private Pixel example;
  private int exampleWeight;

  Fight(int a, int b) {
    first = Math.min(a, b);
    second = Math.max(a, b);
  }

  static long key(int a, int b) {
    return (long) Math.min(a, b) << Integer.SIZE | Integer.toUnsignedLong(Math.max(a, b));
  }

  long key() {
    return key(first, second);
  }

  /** The subject that belongs in front at most of the pixels. */
  public int front() {
    return 2L * firstInFront > pixels() ? first : second;
  }

  public int back() {
    return first + second - front();
  }

  public int pixels() {
    return wrong() + byKind[Finding.TIED] + byKind[Finding.COPLANAR];
  }

  public int wrong() {
    return byKind[Finding.WRONG];
  }

  /** The pixels whose two sides look different. */
  public int seen() {
    return seen;
  }

  /** Those among them that are wrong or coplanar, and not merely tied. */
  public int flickering() {
    return flickering;
  }

  /** Whether the front is a decal that its offset pushes the wrong way. */
  public boolean isSunk() {
    return sunk > 0;
  }

  /**
   * The cause of most pixels. Arithmetic is named only if the buffer could hold the gap, bar a stray
   * hundredth, since beside every stretch that the buffer loses lies one that float32 loses.
   */
  public Cause cause() {
    int storage = byCause[Cause.STORAGE.number];
    int precision = storage + byCause[Cause.ARITHMETIC.number];
    int state = byCause[Cause.STATE.number];
    int coplanar = byCause[Cause.COPLANAR.number];
    if (wrong() > 0 ? 2L * wrongByState > wrong() && state >= coplanar : 2L * state > pixels()) {
      return Cause.STATE;
    }
    if (coplanar >= precision) {
      return Cause.COPLANAR;
    }
    return 100L * storage >= precision ? Cause.STORAGE : Cause.ARITHMETIC;
  }

  /** The detail of most pixels. Rounding is no detail of a fight that the buffer or the state would cause anyway. */
  public Detail detail() {
    boolean rounding = cause() == Cause.ARITHMETIC || cause() == Cause.COPLANAR;
    for (Detail detail : Detail.values()) {
      if (2L * byDetail[detail.number] > pixels()) {
        return rounding || (detail != Detail.SNAPPING && detail != Detail.FAR_FROM_ORIGIN) ? detail : Detail.NONE;
      }
    }
    return Detail.NONE;
  }

  public double nearestEyeDepth() {
    return nearest;
  }

  public double farthestEyeDepth() {
    return farthest;
  }

  /** A pixel well inside the fight, of the worst kind that it has. */
  public Pixel example() {
    return example;
  }

  public Pixel farthestPixel() {
    return farthestPixel;
  }

  /** Adds a run of pixels up a column. */
  void count(int finding, int front, int x, int y, int length) {
    byKind[Finding.kind(finding)] += length;
    byCause[Finding.cause(finding).number] += length;
    firstInFront += front == first ? length : 0;
    sunk += Finding.has(finding, Finding.SUNK) ? length : 0;
    byDetail[Finding.detail(finding).number] += length;
    wrongByState += Finding.kind(finding) == Finding.WRONG && Finding.cause(finding) == Cause.STATE ? length : 0;
    if (Finding.has(finding, Finding.VISIBLE)) {
      seen += length;
      flickering += Finding.kind(finding) == Finding.TIED ? 0 : length;
    }
    int weight = Finding.rank(finding) << 24 | length << 8 | Math.min(x & 63, ~x & 63);
    if (weight > exampleWeight) {
      exampleWeight = weight;
      example = new Pixel(x, y + length / 2);
    }
  }

  void reach(double eyeDepth, int x, int y) {
    nearest = Math.min(nearest, eyeDepth);
    if (farthestPixel == null || eyeDepth > farthest) {
      farthest = eyeDepth;
      farthestPixel = new Pixel(x, y);
    }
  }

  Fight absorb(Fight other) {
    add(byKind, other.byKind);
    add(byCause, other.byCause);
    add(byDetail, other.byDetail);
    firstInFront += other.firstInFront;
    sunk += other.sunk;
    wrongByState += other.wrongByState;
    seen += other.seen;
    flickering += other.flickering;
    nearest = Math.min(nearest, other.nearest);
    reach(other.farthest, other.farthestPixel.x, other.farthestPixel.y);
    if (other.exampleWeight > exampleWeight) {
      exampleWeight = other.exampleWeight;
      example = other.example;
    }
    return this;
  }

  private static void add(int[] sums, int[] more) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += more[i];
    }
  }
}
