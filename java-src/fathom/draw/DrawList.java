package fathom.draw;

import fathom.InputException;
import fathom.buffer.DepthFormat;
import fathom.buffer.Encoding;
import fathom.buffer.Tiling;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Everything that one frame draws. It is immutable.
 *
 * <p>Elements are numbered in draw order through the whole list. That number is the id which a
 * pixel remembers.
 */
public final class DrawList {
  /** The id of a pixel that shows the background. */
  public static final int NO_ID = -1;

  private static final int MOST_ELEMENTS = 2_000_000_000;

  private final DepthFormat format;
  private final Encoding encoding;
  private final int backgroundRgb;
  private final List<Pass> passes;
  private final Tiling tiling;
  private final DrawCall[] calls;
  private final int[] firstIds;
  private final int[] firstCalls;
  private final Precedence[] precedences;

  public DrawList(DepthFormat format, Encoding encoding, int backgroundRgb, List<Pass> passes) {
    this.format = format;
    this.encoding = encoding;
    this.backgroundRgb = backgroundRgb;
    this.passes = List.copyOf(passes);
    tiling = extent(passes);
    firstCalls = new int[passes.size() + 1];
    List<DrawCall> numbered = new ArrayList<>();
    int nextId = 0;
    for (int p = 0; p < passes.size(); p++) {
      PixelRays rays = new PixelRays(passes.get(p));
      for (Draw draw : passes.get(p).draws()) {
        if (draw.count() > MOST_ELEMENTS - nextId) {
          throw new InputException("A frame holds at most " + MOST_ELEMENTS + " triangles.");
        }
        if (draw.count() > 0) {
          numbered.add(new DrawCall(draw, passes.get(p), p, rays, nextId, format, encoding));
          nextId += draw.count();
        }
      }
      firstCalls[p + 1] = numbered.size();
    }
    calls = numbered.toArray(new DrawCall[0]);
    firstIds = new int[calls.length + 1];
    for (int i = 0; i < calls.length; i++) {
      firstIds[i + 1] = calls[i].endId;
    }
    precedences = new Precedence[passes.size()];
    for (int p = 0; p < passes.size(); p++) {
      precedences[p] = findPrecedence(p);
    }
  }

  public DepthFormat format() {
    return format;
  }

  public Encoding encoding() {
    return encoding;
  }

  public int backgroundRgb() {
    return backgroundRgb;
  }

  public List<Pass> passes() {
    return passes;
  }

  /** The frame's size: from the origin to the far corner of every viewport. */
  public Tiling tiling() {
    return tiling;
  }

  public int elementCount() {
    return firstIds[calls.length];
  }

  public int callCount() {
    return calls.length;
  }

  public DrawCall call(int index) {
    return calls[index];
  }

  /** The call that draws an id. */
  public DrawCall callOf(int id) {
    return calls[callIndexOf(id)];
  }

  public int callIndexOf(int id) {
    int low = 0;
    for (int length = calls.length; length > 1; length -= length >> 1) {
      int middle = low + (length >> 1);
      low = firstIds[middle] <= id ? middle : low;
    }
    return low;
  }

  /** The first id of a pass, or the end of all ids for the pass after the last. */
  public int firstId(int pass) {
    return firstIds[firstCalls[pass]];
  }

  /** The first call of a pass that has one. */
  public DrawCall firstCall(int pass) {
    return calls[firstCalls[pass]];
  }

  public boolean anyCall(Predicate<DrawCall> test) {
    for (DrawCall call : calls) {
      if (test.test(call)) {
        return true;
      }
    }
    return false;
  }

  public Precedence precedence(int pass) {
    return precedences[pass];
  }

  private Precedence findPrecedence(int pass) {
    for (int i = firstCalls[pass] + 1; i < firstCalls[pass + 1]; i++) {
      if (!Precedence.areAlike(firstCall(pass), calls[i])) {
        return Precedence.IN_TURN;
      }
    }
    return firstCalls[pass] == firstCalls[pass + 1] ? Precedence.IN_TURN : Precedence.of(firstCall(pass));
  }

  private static Tiling extent(List<Pass> passes) {
    int width = 1;
    int height = 1;
    for (Pass pass : passes) {
      width = Math.max(width, pass.viewport().right());
      height = Math.max(height, pass.viewport().top());
    }
    return new Tiling(width, height);
  }
}
