package fathom.raster.fragment;

import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.state.Fragment;
import fathom.draw.state.ShadingState;
import fathom.frame.Frame;
import fathom.raster.fragment.FragmentObserver.Outcome;
import fathom.raster.kernel.Coverage;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Tile;

/**
 * The depth test one fragment at a time, for all that a {@link Kernel} does not do: float64, wide
 * formats, per-fragment encodings, fragment programs, counting and observing.
 */
final class FragmentPath {
  long tested;
  long passed;

  private final Frame frame;
  private final Shader shader;
  private final FragmentObserver observer;

  /** The observer may be null. */
  FragmentPath(Frame frame, Shader shader, FragmentObserver observer) {
    this.frame = frame;
    this.shader = shader;
    this.observer = observer;
  }

  void fill(Primitive p, DrawCall call, Tile tile) {
    Coverage coverage = tile.coverage;
    coverage.load(p, tile);
    for (int x = coverage.left; x <= coverage.right; x++) {
      coverage.moveTo(x);
      for (int y = coverage.firstY; y <= coverage.lastY; y++) {
        fragment(call, p.id, tile, x, y, p.windowDepth(call, x, y));
      }
    }
  }

  private void fragment(DrawCall call, int id, Tile tile, int x, int y, double rasterDepth) {
    ShadingState shadingState = call.draw.shadingState();
    boolean late = shadingState.isForward() && shadingState.program().writesDepth();
    Fragment shaded = late ? shader.run(call, id, x, y, rasterDepth) : null;
    double windowDepth = late ? call.clamp(shaded.windowDepth) : rasterDepth;
    int at = Tiling.offset(x, y);
    int code = call.code(windowDepth);
    int storedCode = tile.codes[at];
    Outcome outcome = late && shaded.discarded ? Outcome.DISCARDED : test(call, code, storedCode);
    if (outcome == Outcome.PASSED && shadingState.isForward() && !late) {
      shaded = shader.run(call, id, x, y, windowDepth);
      outcome = shaded.discarded ? Outcome.DISCARDED : outcome;
    }
    if (outcome == Outcome.PASSED) {
      passed++;
      if (call.writesDepth) {
        tile.codes[at] = code;
      }
      if (call.writesColor) {
        tile.ids[at] = id;
        keepForShading(shadingState, shaded, x, y, windowDepth);
      }
    }
    if (observer != null) {
      observer.fragment(call, id, x, y, windowDepth, storedCode, outcome);
    }
  }

  private Outcome test(DrawCall call, int code, int storedCode) {
    tested++;
    return call.compare.passes(code, storedCode) ? Outcome.PASSED : Outcome.FAILED;
  }

  private void keepForShading(ShadingState shadingState, Fragment shaded, int x, int y, double depth) {
    if (frame.colors != null && shadingState.program() != null) {
      if (shaded == null) {
        frame.programDepths[frame.index(x, y)] = depth;
      } else {
        frame.colors[frame.index(x, y)] = shaded.rgb();
      }
    }
  }
}
