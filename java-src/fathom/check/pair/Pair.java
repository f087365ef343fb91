package fathom.check.pair;

import fathom.check.exact.ExactTriangle;
import fathom.raster.kernel.Primitive;

/** The element whose id a pixel holds, and a rival that covers the pixel too. It is a cursor for one thread. */
public interface Pair {
  /** Starts on a pair. A {@code shown} of null is the background. */
  void load(ExactTriangle shown, ExactTriangle rival);

  /** The {@link Finding} at a pixel that {@code replayed}, a primitive of the rival, covers. */
  int judge(Primitive replayed, int x, int y);
}
