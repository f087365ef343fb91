package fathom.raster.fragment;

import fathom.draw.DrawCall;
import fathom.draw.EyeTriangle;
import fathom.draw.state.Fragment;
import fathom.draw.state.ShadingState;
import fathom.frame.FragmentCounts;
import fathom.raster.fragment.FragmentObserver.Outcome;
import fathom.raster.kernel.Coverage;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Region;

/**
 * The depth test one fragment at a time, for all that a kernel does not do: float64, wide
 * formats, per-fragment encodings, fragment programs, counting and observing.
 */
public final class FragmentPath {
  private final EyeTriangle masked = new EyeTriangle();
  private final Coverage coverage = new Coverage();
  private final Region region;
  private final Shader shader;
  private final RegionColors colors;
  private final FragmentObserver observer;
  private long tested;
  private long passed;

  /** The colours and the observer may be null. */
  public FragmentPath(Region region, Shader shader, RegionColors colors, FragmentObserver observer) {
    this.region = region;
    this.shader = shader;
    this.colors = colors;
    this.observer = observer;
  }

  /** What went through it. Pixels that the built-in shading colours are left out. */
  public FragmentCounts counts() {
    return new FragmentCounts(tested, passed, shader.shaded);
  }

  public void fill(Primitive p, DrawCall call) {
    region.touch(p.minX, p.minY, p.maxX, p.maxY);
    for (int left = p.minX; left <= p.maxX; left += Coverage.SIDE) {
      for (int bottom = p.minY; bottom <= p.maxY; bottom += Coverage.SIDE) {
        coverage.load(p, left, bottom);
        for (int x = coverage.left; x <= coverage.right; x++) {
          coverage.moveTo(x);
          for (int y = coverage.firstY; y <= coverage.lastY; y++) {
            fragment(call, p, x, y);
          }
        }
      }
    }
  }

  private void fragment(DrawCall call, Primitive p, int x, int y) {
    int id = p.id;
    double rasterDepth = p.windowDepth(call, x, y);
    ShadingState shadingState = call.draw.shadingState();
    boolean late = call.programWritesDepth;
    Fragment shaded = late ? shader.run(call, id, x, y, rasterDepth) : null;
    double windowDepth =
        late ? call.clamp(shaded.windowDepth + p.offsetInShader(call, x, y, shaded.windowDepth)) : rasterDepth;
    int at = region.at(x, y);
    int code = call.code(windowDepth);
    int storedCode = region.codes[at];
    boolean discarded = (late && shaded.discarded) || masked.isCut(call, id, x, y);
    Outcome outcome = discarded ? Outcome.DISCARDED : test(call, code, storedCode);
    if (outcome == Outcome.PASSED && shadingState.isForward() && !late) {
      shaded = shader.run(call, id, x, y, windowDepth);
      outcome = shaded.discarded ? Outcome.DISCARDED : outcome;
    }
    if (outcome == Outcome.PASSED) {
      passed++;
      if (call.writesDepth) {
        region.codes[at] = code;
      }
      if (call.writesId) {
        region.ids[at] = id;
      }
      if (colors != null && call.blends) {
        colors.blend(call, id, x, y, windowDepth, shaded);
      } else if (colors != null && call.writesId && shadingState.program() != null) {
        colors.keep(at, windowDepth, shaded);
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
}
