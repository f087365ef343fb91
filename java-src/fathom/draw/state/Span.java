package fathom.draw.state;

/**
 * Some neighbouring fragments of one row and one draw, as a {@link FragmentProgram} reads and changes them. Each array
 * has a value for each fragment, and is filled only if the program says that it reads it. It is reused.
 */
public final class Span {
  public static final int LONGEST = 64;

  /** What a program may read, as bits. The pixel and the eye depth are always there. */
  public static final int DEPTH = 1;
  public static final int COLOR = 2;
  public static final int UV = 4;
  public static final int POSITION = 8;
  public static final int NORMAL = 16;
  public static final int ALPHA = 32;
  public static final int FRONT = 64;
  public static final int CLIP_W = 128;
  public static final int ALL = 255;

  public int count;

  /** The centre of the first pixel, from the bottom left. */
  public double x;
  public double y;

  /** The fragment that the program is at, for a message. */
  public int at;

  public final double[] windowDepth = new double[LONGEST];
  public final double[] inverseClipW = new double[LONGEST];
  public final double[] eyeDepth = new double[LONGEST];
  public final double[] u = new double[LONGEST];
  public final double[] v = new double[LONGEST];
  public final double[] red = new double[LONGEST];
  public final double[] green = new double[LONGEST];
  public final double[] blue = new double[LONGEST];
  public final double[] alpha = new double[LONGEST];
  public final double[] positionX = new double[LONGEST];
  public final double[] positionY = new double[LONGEST];
  public final double[] positionZ = new double[LONGEST];
  public final double[] normalX = new double[LONGEST];
  public final double[] normalY = new double[LONGEST];
  public final double[] normalZ = new double[LONGEST];
  public final boolean[] front = new boolean[LONGEST];

  /** Of the one fragment that a program which may discard is given. */
  public boolean discarded;

  /** Stores a number. The compiler of a shader picks one of these two, so that a double is never boxed. */
  public static void put(double[] values, int fragment, double value) {
    values[fragment] = value;
  }

  /** Null leaves the value as it is. */
  public static void put(double[] values, int fragment, Object value) {
    values[fragment] = value == null ? values[fragment] : ((Number) value).doubleValue();
  }

  public int rgb(int fragment) {
    return Fragment.rgb(red[fragment], green[fragment], blue[fragment]);
  }
}
