package fathom.draw;

import fathom.InputException;
import fathom.buffer.DepthFormat;
import fathom.buffer.Encoding;
import fathom.buffer.Tiling;
import fathom.draw.state.Multisampling;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Everything that one frame draws. It is immutable.
 *
 * <p>Elements are numbered in draw order through the whole list. That number is the id which a
 * pixel remembers. A call is made when it is first asked for, because most of a large scene's never are.
 */
public final class DrawList {
  /** The id of a pixel that shows the background. */
  public static final int NO_ID = -1;

  private static final int MOST_ELEMENTS = 2_000_000_000;

  /** A run in its place: the pass that it belongs to, and the index of its first call. */
  public record PlacedRun(Run run, int pass, int firstCall) {}

  private final DepthFormat format;
  private final Encoding encoding;
  private final int backgroundRgb;
  private final Multisampling multisampling;
  private final List<Pass> passes;
  private final Tiling tiling;
  private final PixelRays[] rays;
  private final List<PlacedRun> runs = new ArrayList<>();
  private final int[] firstCallsOfRuns;
  private final AtomicReferenceArray<DrawCall> calls;
  private final int[] firstIds;
  private final int[] firstCalls;

  public DrawList(DepthFormat format, Encoding encoding, int backgroundRgb, List<Pass> passes) {
    this(format, encoding, backgroundRgb, passes, Multisampling.NONE);
  }

  /** With several samples, its own passes and calls are those of sample 0. */
  public DrawList(
      DepthFormat format, Encoding encoding, int backgroundRgb, List<Pass> given, Multisampling multisampling) {
    this.multisampling = multisampling;
    this.format = format;
    this.encoding = encoding;
    this.backgroundRgb = backgroundRgb;
    passes = multisampling.samples() == 1 ? List.copyOf(given) : forSample(given, 0);
    tiling = extent(passes);
    rays = new PixelRays[passes.size()];
    firstCalls = new int[passes.size() + 1];
    int callCount = 0;
    for (int pass = 0; pass < passes.size(); pass++) {
      rays[pass] = new PixelRays(passes.get(pass));
      for (Run run : summary(pass).runs()) {
        runs.add(new PlacedRun(run, pass, callCount));
        callCount += run.size();
      }
      firstCalls[pass + 1] = callCount;
    }
    firstCallsOfRuns = runs.stream().mapToInt(PlacedRun::firstCall).toArray();
    calls = new AtomicReferenceArray<>(callCount);
    firstIds = new int[callCount + 1];
    long nextId = 0;
    for (int pass = 0; pass < passes.size(); pass++) {
      int[] counts = summary(pass).counts();
      for (int i = 0, at = firstCalls[pass] + 1; i < counts.length; i++) {
        nextId += counts[i];
        firstIds[at + i] = (int) nextId;
      }
    }
    if (nextId > MOST_ELEMENTS) {
      throw new InputException("A frame holds at most " + MOST_ELEMENTS + " triangles.");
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

  /** The runs of all passes, in order. */
  public List<PlacedRun> runs() {
    return runs;
  }

  /** The frame's size: from the origin to the far corner of every viewport. */
  public Tiling tiling() {
    return tiling;
  }

  public int elementCount() {
    return firstIds[callCount()];
  }

  public int callCount() {
    return calls.length();
  }

  /** The call with an index. It is the same object each time. */
  public DrawCall call(int index) {
    DrawCall call = calls.get(index);
    return call == null ? makeCall(index) : call;
  }

  /** The call that draws an id. */
  public DrawCall callOf(int id) {
    return call(callIndexOf(id));
  }

  public int callIndexOf(int id) {
    return lastAtMost(firstIds, callCount(), id);
  }

  /** The first call of a pass that has one. */
  public DrawCall firstCall(int pass) {
    return call(firstCalls[pass]);
  }

  public boolean anyCall(Predicate<DrawCall> test) {
    for (int index = 0; index < callCount(); index++) {
      if (test.test(call(index))) {
        return true;
      }
    }
    return false;
  }

  public boolean needs(Draws.Need need) {
    return passes.stream().anyMatch(pass -> Draws.of(pass.draws()).summary().needs().contains(need));
  }

  public Multisampling multisampling() {
    return multisampling;
  }

  /** A list for each sample, in which the centres of the pixels see what that sample does. Their ids are the same. */
  public List<DrawList> samples() {
    return multisampling.samples() == 1 ? List.of(this) : IntStream.range(0, multisampling.samples())
        .mapToObj(sample -> new DrawList(format, encoding, backgroundRgb, forSample(passes, sample))).toList();
  }

  /** The same list with every draw writing a colour, and so its ids. */
  public DrawList withIds() {
    return new DrawList(format, encoding, backgroundRgb, passes.stream()
        .map(pass -> pass.withDraws(pass.draws().stream().map(Draw::withIds).toList())).toList(), multisampling);
  }

  private List<Pass> forSample(List<Pass> given, int sample) {
    return given.stream()
        .map(pass -> pass.seenThrough(multisampling.forSample(pass.viewport(), sample), pass.projection())).toList();
  }

  private Draws.Summary summary(int pass) {
    return Draws.of(passes.get(pass).draws()).summary();
  }

  private DrawCall makeCall(int index) {
    PlacedRun placed = runs.get(lastAtMost(firstCallsOfRuns, firstCallsOfRuns.length, index));
    Draw draw = placed.run.draws[index - placed.firstCall];
    int pass = placed.pass;
    DrawCall made = new DrawCall(draw, passes.get(pass), pass, rays[pass], firstIds[index], format, encoding);
    return calls.compareAndSet(index, null, made) ? made : calls.get(index);
  }

  /** The last place in some rising values that holds no more than {@code value}, or 0. */
  private static int lastAtMost(int[] values, int count, int value) {
    int low = 0;
    for (int length = count; length > 1; length -= length >> 1) {
      int middle = low + (length >> 1);
      low = values[middle] <= value ? middle : low;
    }
    return low;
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
