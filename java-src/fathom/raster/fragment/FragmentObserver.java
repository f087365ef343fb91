package fathom.raster.fragment;

import fathom.draw.DrawCall;

/** Hears of every fragment. Calls for one pixel come in draw order, but not from one thread. */
public interface FragmentObserver {
  /** What became of a fragment. */
  enum Outcome {
    PASSED,
    FAILED,
    DISCARDED
  }

  /** {@code storedCode} is what the buffer held when the fragment arrived. */
  void fragment(
      DrawCall call, int id, int x, int y, double windowDepth, int storedCode, Outcome outcome);
}
