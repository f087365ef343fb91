package fathom.raster.fragment;

import fathom.draw.DrawCall;
import fathom.draw.state.Compare;
import fathom.draw.state.EarlierTests;
import fathom.draw.state.Stencil;
import fathom.draw.state.Stencil.Operation;
import fathom.raster.kernel.Coverage;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Region;

/**
 * Fills the triangles of a plain draw that has a stencil test, with the bits that the {@link FragmentPath} gives.
 *
 * <p>A shadow volume only counts up and down, with wrapping, so the order of its fragments does not matter. The kernel
 * sums those, and the sums join the stencil values when another draw needs them.
 */
public final class StencilFiller {
  private final Region region;
  private final Filler filler;
  private final Coverage coverage = new Coverage();
  private int[] sums;
  private boolean pending;
  private boolean counts;
  private DrawCall call;
  private EarlierTests tests;

  public StencilFiller(Region region, Filler filler) {
    this.region = region;
    this.filler = filler;
  }

  /** Takes a call, and returns whether it suits. */
  public boolean load(DrawCall next) {
    call = next;
    tests = call.depth.earlierTests();
    if (tests == null || tests.front() == null) {
      return false;
    }
    boolean suits = tests.bounds() == null && tests.scissor() == null && call.suitsKernel && !call.masks
        && !call.blends && !call.depth.hasOffset() && call.draw.shadingState().program() == null;
    boolean onPass = tests.front().depthFail() == Operation.KEEP && tests.back().depthFail() == Operation.KEEP;
    counts = suits && !call.writesDepth && !call.writesColor && onlyCounts(tests.front(), onPass)
        && onlyCounts(tests.back(), onPass);
    if (counts) {
      sums = sums == null ? new int[Region.LENGTH] : sums;
      filler.loadSumming(call, onPass ? call.compare : call.compare.negated(), sums);
    } else {
      flush();
    }
    return suits;
  }

  /** Lets go of the draw list. */
  public void release() {
    call = null;
  }

  /** Adds the sums to the stencil values. */
  public void flush() {
    for (int at = 0; pending && at < Region.LENGTH; at++) {
      region.stencil[at] = (byte) (region.stencil[at] + sums[at]);
      sums[at] = 0;
    }
    pending = false;
  }

  public void fill(Primitive p) {
    Stencil side = call.isFront(p.counterClockwise) ? tests.front() : tests.back();
    if (counts) {
      p.id = step(side.pass()) + step(side.depthFail());
      pending = true;
      filler.fill(p, Occlusion.NEAREST);
      return;
    }
    region.touch(p.minX, p.minY, p.maxX, p.maxY);
    coverage.forEach(p, (x, y) -> fragment(p, side, x, y));
  }

  private void fragment(Primitive p, Stencil side, int x, int y) {
    int at = region.at(x, y);
    int stored = region.stencil[at] & 255;
    if (side.fail() == Operation.KEEP && !side.passes(stored)) {
      return;
    }
    int code = p.code(call, region.quantizer, x, y);
    boolean passes = call.compare.passes(code, region.codes[at]);
    region.stencil[at] = (byte) side.after(stored, passes);
    if (passes && side.passes(stored)) {
      region.codes[at] = call.writesDepth ? code : region.codes[at];
      region.ids[at] = call.writesId ? p.id : region.ids[at];
    }
  }

  private static boolean onlyCounts(Stencil side, boolean onPass) {
    Operation counting = onPass ? side.pass() : side.depthFail();
    return side.compare() == Compare.ALWAYS && side.writeMask() == 255 && (onPass || side.pass() == Operation.KEEP)
        && (counting == Operation.KEEP || step(counting) != 0);
  }

  private static int step(Operation operation) {
    return operation == Operation.INCREMENT_WRAP ? 1 : operation == Operation.DECREMENT_WRAP ? -1 : 0;
  }
}
