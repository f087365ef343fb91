package fathom.raster.fragment;

import fathom.draw.DrawCall;

/** Hears of every fragment. Calls for one pixel come in draw order, but not from one thread. */
public interface FragmentObserver {
  /** What became of a fragment. */
  enum Outcome {
    PASSED,
    FAILED,
    DISCARDED,
    OUTSIDE_SCISSOR,
    OUTSIDE_BOUNDS,
    FAILED_STENCIL
  }

  /**
   * Whether it is to hear of a call. The others are drawn at full speed.
   * It must say the same of all calls that can be drawn in any order.
   */
  default boolean follows(DrawCall call) {
    return true;
  }

  /** Whether a program that may discard is to run even for a fragment that fails the depth test. */
  default boolean runsEveryProgram() {
    return false;
  }

  /** Hears that a program changed a fragment's depth, before it hears of the fragment. */
  default void wrote(int id, int x, int y, double windowDepth) {}

  /** {@code storedCode} and {@code stencil} are what the buffers held when the fragment arrived. */
  void fragment(
      DrawCall call, int id, int x, int y, double windowDepth, int code, int storedCode, int stencil, Outcome outcome);
}
