package fathom.scan.overlap;

import fathom.spatial.Group;
import fathom.spatial.Instance;
import fathom.spatial.Polygon;
import fathom.spatial.Probe;
import fathom.spatial.Triangle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * Cuts triangles into the patches that another group, or their own, overlaps. It is for one thread.
 *
 * <p>Each point of a stack of layers is counted once: by the triangle of the group that comes first there, against
 * its worst rival. So patches add up to the true area, and a triangle deep in a pile is done as soon as a few of
 * those ahead of it are found to cover it.
 */
final class PatchFinder {
  /** A search that has found this many rivals, one of them ahead, stops to cut that one away. */
  private static final int ENOUGH = 12;

  private static final int MOST_SAMPLES = 256;

  /** A part of the probe's outline, seen from some sides. */
  private record Part(Polygon polygon, int sides) {}

  /** A part of the outline, and the rivals that may still claim it. The first {@code ahead} claim it for nobody. */
  private record Claim(Polygon polygon, List<Rival> rivals, int ahead) {}

  final List<Patch> patches = new ArrayList<>();

  private final Group own;
  private final Group others;
  private final Viewing viewing;
  private final Probe probe = new Probe();
  private final Triangle other = new Triangle();
  private final Looks looks = new Looks();
  private final Deque<Part> parts = new ArrayDeque<>();
  private final List<Rival> inOwn = new ArrayList<>();
  private final List<Rival> inOthers = new ArrayList<>();
  private final Probe.Visitor ownVisitor = this::visitOwn;
  private double widestGap;
  private Part part;
  private int sidesAhead;

  /** Between two groups, or within one if it is given twice. */
  PatchFinder(Group own, Group others, Viewing viewing) {
    this.own = own;
    this.others = others;
    this.viewing = viewing;
  }

  void add(Instance instance, int triangle) {
    if (!probe.load(instance, triangle)) {
      return;
    }
    widestGap = viewing.widestGap(instance);
    part = new Part(probe.outline, instance.drawnSides);
    if (own != others && probe.search(others, part.polygon, widestGap, (i, t, uvh) -> !fights(rival(i, t, uvh)))) {
      return;
    }
    for (; part != null; part = parts.poll()) {
      inOwn.clear();
      sidesAhead = 0;
      if (!probe.search(own, part.polygon, widestGap, ownVisitor)) {
        cutAwayThoseAhead();
      } else if (own != others || !inOwn.isEmpty()) {
        shareOut();
      }
    }
  }

  private boolean visitOwn(Instance instance, int triangle, double[] uvh) {
    Rival rival = rival(instance, triangle, uvh);
    if (own == others ? fights(rival) : rival != null) {
      inOwn.add(rival);
      sidesAhead |= rival.sidesAhead() & part.sides;
    }
    return inOwn.size() < ENOUGH || sidesAhead == 0;
  }

  private Rival rival(Instance instance, int triangle, double[] uvh) {
    Rival rival = Rival.of(probe, other.load(instance, triangle), uvh, viewing, widestGap);
    return rival != null && (rival.sides & part.sides) != 0
        && (part.polygon == probe.outline || meets(part.polygon, rival))
        ? rival
        : null;
  }

  private boolean fights(Rival rival) {
    return rival != null && rival.fights(probe.triangle.instance);
  }

  private static boolean meets(Polygon polygon, Rival rival) {
    return polygon.within(rival.halfPlanes).thickness() > rival.thinnest;
  }

  /** The sets of sides that must be worked out apart: both at once, unless some rival tells them apart. */
  private int[] views(List<Rival> ahead, List<Rival> behind) {
    boolean alike = ahead.stream().allMatch(rival -> rival.sides == Instance.BOTH && rival.gap == 0)
        && behind.stream().allMatch(rival -> rival.sides == Instance.BOTH && rival.gap == 0);
    return part.sides != Instance.BOTH || alike ? new int[] {part.sides} : new int[] {Instance.FRONT, Instance.BACK};
  }

  private void cutAwayThoseAhead() {
    for (int sides : views(inOwn, List.of())) {
      List<Rival> ahead = inOwn.stream().filter(rival -> (rival.sidesAhead() & sides) != 0).toList();
      for (Polygon left : divide(new Claim(part.polygon, ahead, ahead.size()), sides)) {
        parts.add(new Part(left, sides));
      }
    }
  }

  private void shareOut() {
    inOthers.clear();
    if (own != others) {
      probe.search(others, part.polygon, widestGap, (instance, triangle, uvh) -> {
        Rival rival = rival(instance, triangle, uvh);
        return !fights(rival) || inOthers.add(rival);
      });
    }
    for (int sides : views(inOwn, inOthers)) {
      List<Rival> rivals = new ArrayList<>();
      List<Rival> behind = new ArrayList<>();
      for (Rival rival : own == others ? inOwn : inOthers) {
        if ((rival.sides & sides) != 0 && (own != others || (rival.sidesAhead() & sides) == 0) && isSolid(rival)) {
          behind.add(rival);
        }
      }
      if (!behind.isEmpty()) {
        // What has holes hides nothing behind it, though it does stand for all that shares its plane.
        inOwn.stream()
            .filter(rival -> (rival.sidesAhead() & sides) != 0 && (rival.gap == 0 || !rival.instance.call.masks))
            .forEach(rivals::add);
        int ahead = rivals.size();
        // Gaps of one size keep the order in which they were found. It is random, which keeps the parts few.
        behind.sort(Comparator.comparing((Rival rival) -> rival.seenShare == 0)
            .thenComparingInt(rival -> Math.getExponent(rival.gap)));
        rivals.addAll(behind);
        divide(new Claim(part.polygon, rivals, ahead), sides);
      }
    }
  }

  /** Gives each point of a polygon to the first rival that covers it, and returns what none covers. */
  private List<Polygon> divide(Claim whole, int sides) {
    List<Polygon> uncovered = new ArrayList<>();
    List<Polygon> rest = new ArrayList<>();
    Deque<Claim> claims = new ArrayDeque<>();
    for (Claim claim = whole; claim != null; claim = claims.poll()) {
      if (claim.rivals.isEmpty()) {
        uncovered.add(claim.polygon);
        continue;
      }
      Rival first = claim.rivals.get(0);
      if (claim.ahead == 0) {
        Patch patch = patch(claim.polygon.within(first.halfPlanes), first, sides);
        // What is left of a sliver may have no area, and then has no place either.
        if (patch.area() > 0 && patch.outline().area() > 0) {
          patches.add(patch);
        }
      }
      rest.clear();
      claim.polygon.subtract(first.halfPlanes, first.thinnest, rest);
      for (Polygon polygon : rest) {
        List<Rival> meeting = new ArrayList<>();
        int ahead = 0;
        for (int i = 1; i < claim.rivals.size(); i++) {
          if (meets(polygon, claim.rivals.get(i))) {
            meeting.add(claim.rivals.get(i));
            ahead += i < claim.ahead ? 1 : 0;
          }
        }
        claims.push(new Claim(polygon, meeting, ahead));
      }
    }
    return uncovered;
  }

  /** Samples the looks of a rival's footprint, about every fourth pixel, and returns whether masks leave any of it. */
  private boolean isSolid(Rival rival) {
    if (Double.isNaN(rival.solidShare)) {
      looks.load(probe.triangle, other.load(rival.instance, rival.triangle));
      double spacing = 4 * viewing.pixelFor(Math.abs(rival.gap), rival.width);
      int samples =
          looks.isUniform()
              ? 1
              : (int) Math.max(4, Math.min(MOST_SAMPLES, rival.footprint.area() / (spacing * spacing)));
      int solid = 0;
      int seen = 0;
      for (int i = 0; i < samples; i++) {
        double[] uv = rival.footprint.sample(i);
        Looks.Point point = looks.at(probe.toWorld(uv[0], uv[1]));
        solid += point == Looks.Point.HOLE ? 0 : 1;
        seen += point == Looks.Point.DIFFERENT ? 1 : 0;
      }
      rival.solidShare = (double) solid / samples;
      rival.seenShare = DepthRules.isRedrawn(probe.triangle, other) ? 0 : (double) seen / samples;
    }
    return rival.solidShare > 0;
  }

  private Patch patch(Polygon polygon, Rival rival, int sides) {
    Triangle triangle = probe.triangle;
    double area = polygon.area();
    // Any direction that no model favours tells the two sides of a plane apart in the same way for all its triangles.
    boolean upward = (triangle.normal.dot(0.5403, 0.7137, 0.4459) > 0) == (sides == Instance.FRONT);
    int layer = rival.sides != Instance.BOTH || sides == Instance.BOTH ? 0 : upward ? 1 : -1;
    return new Patch(triangle.instance, triangle.index, rival.instance, rival.triangle, probe.weights(polygon),
        (byte) sides, (float) rival.gap, (float) rival.slack, (float) (area * rival.solidShare),
        (float) (area * rival.seenShare), (float) rival.width, rival.seam, rival.larger, rival.opposed, (byte) layer);
  }
}
