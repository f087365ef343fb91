package fathom.raster.fragment;

import fathom.draw.DrawCall;
import fathom.draw.EyeTriangle;
import fathom.draw.state.Compare;
import fathom.draw.state.EarlierTests;
import fathom.draw.state.ShadingState;
import fathom.draw.state.Span;
import fathom.draw.state.Stencil;
import fathom.frame.FragmentCounts;
import fathom.raster.fragment.FragmentObserver.Outcome;
import fathom.raster.kernel.Coverage;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Region;

/**
 * The depth test one fragment at a time, for all that a kernel does not do: float64, wide
 * formats, per-fragment encodings, programs that write depth, the earlier tests, and observing.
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

  /** What went through its depth test. */
  public FragmentCounts counts() {
    return new FragmentCounts(tested, passed, 0);
  }

  public void fill(Primitive p, DrawCall call) {
    region.touch(p.minX, p.minY, p.maxX, p.maxY);
    coverage.forEach(p, (x, y) -> fragment(call, p, x, y));
  }

  private void fragment(DrawCall call, Primitive p, int x, int y) {
    ShadingState state = call.draw.shadingState();
    EarlierTests tests = call.depth.earlierTests();
    int at = region.at(x, y);
    int storedCode = region.codes[at];
    int stencil = tests == null || tests.front() == null ? 0 : region.stencil[at] & 255;
    double windowDepth = p.windowDepth(call, x, y);
    Outcome outcome = null;
    Span shaded = null;
    if (tests != null && tests.scissor() != null && !tests.scissor().holds(x, y)) {
      outcome = Outcome.OUTSIDE_SCISSOR;
    } else if (state.isForward() && (tests != null || state.program().mayWriteDepth()
        || (observer != null && observer.runsEveryProgram()))) {
      shaded = shader.programs().run(call, p.id, x, y, windowDepth);
      double written = shaded.windowDepth[0];
      boolean changed = written != windowDepth;
      windowDepth = call.programWritesDepth ? call.clamp(written + p.offsetInShader(call, x, y, written))
          : call.clamp(written);
      if (changed && observer != null) {
        observer.wrote(p.id, x, y, windowDepth);
      }
    }
    int code = call.code(shaded == null || (!call.programWritesDepth && windowDepth == p.windowDepth(call, x, y))
        ? windowDepth : call.pass.arithmetic().round(windowDepth));
    if (outcome == null) {
      boolean discarded = (shaded != null && shaded.discarded) || masked.isCut(call, p.id, x, y);
      outcome = discarded ? Outcome.DISCARDED : test(call, p, at, code, stencil);
    }
    if (outcome == Outcome.PASSED && state.isForward() && shaded == null) {
      shaded = shader.programs().run(call, p.id, x, y, windowDepth);
      outcome = shaded.discarded ? Outcome.DISCARDED : outcome;
    }
    if (outcome == Outcome.PASSED) {
      passed++;
      region.codes[at] = call.writesDepth ? code : storedCode;
      region.ids[at] = call.writesId ? p.id : region.ids[at];
      if (colors != null) {
        colors.pass(call, p.id, x, y, windowDepth, shaded);
      }
    }
    if (observer != null && observer.follows(call)) {
      observer.fragment(call, p.id, x, y, windowDepth, code, storedCode, stencil, outcome);
    }
  }

  /** Depth bounds, stencil and depth, in that order. It leaves the stencil value. */
  private Outcome test(DrawCall call, Primitive p, int at, int code, int stencil) {
    EarlierTests tests = call.depth.earlierTests();
    int storedCode = region.codes[at];
    if (tests != null && tests.bounds() != null
        && !(Compare.GEQUAL.passes(storedCode, call.format.code(tests.bounds().min()))
            && Compare.LEQUAL.passes(storedCode, call.format.code(tests.bounds().max())))) {
      return Outcome.OUTSIDE_BOUNDS;
    }
    boolean passes = call.compare.passes(code, storedCode);
    if (tests != null && tests.front() != null) {
      Stencil side = call.isFront(p.counterClockwise) ? tests.front() : tests.back();
      region.stencil[at] = (byte) side.after(stencil, passes);
      if (!side.passes(stencil)) {
        return Outcome.FAILED_STENCIL;
      }
    }
    tested++;
    return passes ? Outcome.PASSED : Outcome.FAILED;
  }
}
