package fathom.raster.fragment;

import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.EyeTriangle;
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

  private final EyeTriangle masked = new EyeTriangle();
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
    if (call.blends && frame.colors != null) {
      shader.shadeUnder(frame, tile, p.id);
    }
    coverage.load(p, tile);
    for (int x = coverage.left; x <= coverage.right; x++) {
      coverage.moveTo(x);
      for (int y = coverage.firstY; y <= coverage.lastY; y++) {
        fragment(call, p, tile, x, y);
      }
    }
  }

  private void fragment(DrawCall call, Primitive p, Tile tile, int x, int y) {
    int id = p.id;
    double rasterDepth = p.windowDepth(call, x, y);
    ShadingState shadingState = call.draw.shadingState();
    boolean late = call.programWritesDepth;
    Fragment shaded = late ? shader.run(call, id, x, y, rasterDepth) : null;
    double windowDepth =
        late ? call.clamp(shaded.windowDepth + p.offsetInShader(call, x, y, shaded.windowDepth)) : rasterDepth;
    int at = Tiling.offset(x, y);
    int code = call.code(windowDepth);
    int storedCode = tile.codes[at];
    boolean discarded = (late && shaded.discarded) || masked.isCut(call, id, x, y);
    Outcome outcome = discarded ? Outcome.DISCARDED : test(call, code, storedCode);
    if (outcome == Outcome.PASSED && shadingState.isForward() && !late) {
      shaded = shader.run(call, id, x, y, windowDepth);
      outcome = shaded.discarded ? Outcome.DISCARDED : outcome;
    }
    if (outcome == Outcome.PASSED) {
      passed++;
      if (call.writesDepth) {
        tile.codes[at] = code;
      }
      if (call.writesId) {
        tile.ids[at] = id;
        keepForShading(shadingState, shaded, x, y, windowDepth);
      } else if (call.blends && frame.colors != null) {
        int pixel = frame.index(x, y);
        frame.colors[pixel] = shader.blend(call, id, x, y, windowDepth, shaded, frame.colors[pixel]);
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
