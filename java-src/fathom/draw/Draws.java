package fathom.draw;

import fathom.draw.state.EarlierTests;
import fathom.draw.state.Span;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.RandomAccess;
import java.util.Set;

/**
 * An immutable list of draws that keeps what is worked out from them. A pass that is given the very list of an earlier
 * frame does no work for each draw, so a frame costs little more for what it does not show.
 */
public final class Draws extends AbstractList<Draw> implements RandomAccess {
  /** With more runs than this, those with few elements are joined and drawn in turn. Each run costs every region. */
  private static final int FEW_RUNS = 16;

  private static final int FEW_ELEMENTS = 1024;

  private final Draw[] all;
  private volatile Summary summary;
  private volatile Draws[] byBlending;

  /**
   * What a draw may need of a frame. A FUNCTION is a program that takes whole fragments, as objects. With CODES, the
   * pixels must hold codes while they are drawn, and not depths.
   */
  public enum Need { COLOR, FUNCTION, STENCIL, CODES }

  /** Of the draws that have elements: their runs, how many elements each has, and what they need of a frame. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Summary(List<Run> runs, int[] counts, Set<Need> needs) {}

  private Draws(Draw[] all) {
    this.all = all;
  }

  public static Draws of(List<Draw> draws) {
    return draws instanceof Draws kept ? kept : new Draws(draws.toArray(new Draw[0]));
  }

  @Override
  public Draw get(int index) {
    return all[index];
  }

  @Override
  public int size() {
    return all.length;
  }

  /** Those that are blended, or those that are not, in their order. */
  Draws that(boolean blend) {
    if (byBlending == null) {
      Draws blended = of(stream().filter(draw -> draw.alpha().blends()).toList());
      Draws others = blended.isEmpty() ? this : of(stream().filter(draw -> !draw.alpha().blends()).toList());
      byBlending = new Draws[] {others, blended};
    }
    return byBlending[blend ? 1 : 0];
  }

  /** These draws and then the others. The runs of both are kept. */
  Draws then(Draws others) {
    Draws joined = new Draws(Arrays.copyOf(all, size() + others.size()));
    System.arraycopy(others.all, 0, joined.all, size(), others.size());
    Summary first = summary();
    Summary second = others.summary();
    List<Run> runs = new ArrayList<>(first.runs);
    runs.addAll(second.runs);
    int[] counts = Arrays.copyOf(first.counts, first.counts.length + second.counts.length);
    System.arraycopy(second.counts, 0, counts, first.counts.length, second.counts.length);
    Set<Need> needs = EnumSet.copyOf(first.needs);
    needs.addAll(second.needs);
    joined.summary = new Summary(runs, counts, needs);
    return joined;
  }

  Summary summary() {
    if (summary == null) {
      Draw[] drawn = Arrays.stream(all).filter(draw -> draw.count() > 0).toArray(Draw[]::new);
      List<Run> runs = runs(drawn, 0);
      summary = new Summary(
          runs.size() > FEW_RUNS ? runs(drawn, FEW_ELEMENTS) : runs,
          Arrays.stream(drawn).mapToInt(Draw::count).toArray(),
          needs(drawn));
    }
    return summary;
  }

  private static Set<Need> needs(Draw[] draws) {
    Set<Need> needs = EnumSet.noneOf(Need.class);
    for (Draw draw : draws) {
      EarlierTests tests = draw.depth().earlierTests();
      boolean program = draw.shadingState().program() != null;
      note(needs, Need.COLOR, draw.writesColor());
      note(needs, Need.FUNCTION, program && draw.shadingState().program().reads() == Span.ALL);
      note(needs, Need.STENCIL, tests != null && tests.front() != null);
      note(needs, Need.CODES,
          program || tests != null || draw.depth().encoding() != null || draw.depth().offsetUnits() != 0);
    }
    return needs;
  }

  private static void note(Set<Need> needs, Need need, boolean needed) {
    if (needed) {
      needs.add(need);
    }
  }

  /** Each stretch that can be drawn in any order is a run if it has enough elements, and so is all between two. */
  private static List<Run> runs(Draw[] draws, int leastElements) {
    List<Run> runs = new ArrayList<>();
    int taken = 0;
    int from = 0;
    while (from < draws.length) {
      int to = from;
      long elements = 0;
      while (to < draws.length && Run.allowsAnyOrder(draws[to]) && Run.shareRule(draws[from], draws[to])) {
        elements += draws[to++].count();
      }
      if (elements > leastElements) {
        if (taken < from) {
          runs.add(new Run(Arrays.copyOfRange(draws, taken, from), false));
        }
        runs.add(new Run(Arrays.copyOfRange(draws, from, to), true));
        taken = to;
      }
      from = Math.max(to, from + 1);
    }
    if (taken < draws.length) {
      runs.add(new Run(Arrays.copyOfRange(draws, taken, draws.length), false));
    }
    return runs;
  }
}
