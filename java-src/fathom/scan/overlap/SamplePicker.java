package fathom.scan.overlap;

import fathom.spatial.Instance;
import fathom.spatial.Polygon;
import fathom.spatial.Triangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.joml.Vector3d;

/** Chooses the points of a cluster at which to look for it. Where it is visible, the two sides differ at each. */
final class SamplePicker {
  private static final int FEWEST = 2;
  private static final int MOST = 48;
  private static final int TRIES_PER_SAMPLE = 8;

  /** A point along an edge stands this many pixels in from it. */
  private static final double INSET = 3;

  private static final double GOLDEN = 0.6180339887498949;

  private final PatchGroup cluster;
  private final Triangle triangle = new Triangle();
  private final Triangle other = new Triangle();
  private final Looks looks = new Looks();

  /** The running sum of the patches' weights. */
  private final double[] sums;

  SamplePicker(PatchGroup cluster) {
    this.cluster = cluster;
    sums = new double[cluster.patches.size()];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = (i == 0 ? 0 : sums[i - 1]) + weight(cluster.patches.get(i));
    }
  }

  private double weight(Patch patch) {
    return cluster.seenArea == 0 ? patch.area() : patch.seam() ? 0 : patch.seenArea();
  }

  List<Sample> samples() {
    int wanted = (int) Math.max(FEWEST, Math.min(MOST, 2 * Math.sqrt(cluster.crumbs())));
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; samples.size() < wanted && i < TRIES_PER_SAMPLE * (samples.isEmpty() ? MOST : wanted); i++) {
      Patch patch = pick(i);
      double[] weights = patch.outline().sample(i);
      offer(new Sample(patch, weights[0], weights[1]), samples);
    }
    if (samples.isEmpty()) {
      double[] weights = pick(0).outline().centroid();
      samples.add(new Sample(pick(0), weights[0], weights[1]));
    }
    samples.addAll(0, middle(samples));
    for (int i = 0; wanted > FEWEST && i < wanted; i++) {
      offer(nearEdge(pick(i), i), samples);
    }
    return List.copyOf(samples);
  }

  private Patch pick(int index) {
    int found = Arrays.binarySearch(sums, (0.5 + GOLDEN * index) % 1 * sums[sums.length - 1]);
    return cluster.patches.get(Math.min(sums.length - 1, found < 0 ? -found - 1 : found));
  }

  private void offer(Sample sample, List<Sample> samples) {
    Patch patch = sample.patch();
    looks.load(triangle.load(patch.instance(), patch.triangle()), other.load(patch.other(), patch.otherTriangle()));
    Looks.Point point = looks.at(triangle.at(sample.weight1(), sample.weight2()));
    if (point == Looks.Point.DIFFERENT || (point == Looks.Point.SAME && !patch.isVisible())) {
      samples.add(sample);
    }
  }

  /** The centroid, on each patch that has it; or where the cluster is bent or has a hole, the sample nearest to it. */
  private List<Sample> middle(List<Sample> spread) {
    Vector3d centroid = new Vector3d();
    for (Patch patch : cluster.patches) {
      double[] weights = patch.outline().centroid();
      centroid.fma(weight(patch) / sums[sums.length - 1], point(new Sample(patch, weights[0], weights[1])));
    }
    List<Sample> middle = new ArrayList<>();
    for (Patch patch : cluster.patches) {
      triangle.load(patch.instance(), patch.triangle());
      Sample sample = new Sample(patch, triangle.weight(1, centroid), triangle.weight(2, centroid));
      if (middle.size() < 4
          && triangle.at(sample.weight1(), sample.weight2()).distance(centroid) <= cluster.pixel + cluster.gap
          && patch.outline().contains(sample.weight1(), sample.weight2(), 1e-6)) {
        offer(sample, middle);
      }
    }
    // A poster is shown from its own side, and not through the back of its wall.
    middle.sort(Comparator.comparing(sample -> !isOutward(sample.patch())));
    return !middle.isEmpty() ? middle
        : List.of(spread.stream().min(Comparator.comparingDouble(sample -> point(sample).distance(centroid)))
            .orElseThrow());
  }

  private static boolean isOutward(Patch patch) {
    int outside = patch.instance().outside;
    return (patch.sides() & (patch.opposed() && !patch.smaller() ? Instance.flip(outside) : outside)) != 0;
  }

  private Vector3d point(Sample sample) {
    return triangle.load(sample.patch().instance(), sample.patch().triangle()).at(sample.weight1(), sample.weight2());
  }

  /** Such a point finds the rim that shows around whatever covers the rest. */
  private Sample nearEdge(Patch patch, int index) {
    Polygon outline = patch.outline();
    int from = index % outline.size();
    double along = 0.1 + 0.8 * (GOLDEN * GOLDEN * index % 1);
    double u = outline.u(from) + along * (outline.u(outline.next(from)) - outline.u(from));
    double v = outline.v(from) + along * (outline.v(outline.next(from)) - outline.v(from));
    double[] middle = outline.centroid();
    double span = point(new Sample(patch, u, v)).distance(point(new Sample(patch, middle[0], middle[1])));
    double inward = Math.min(1, INSET * cluster.pixel / span);
    return new Sample(patch, u + inward * (middle[0] - u), v + inward * (middle[1] - v));
  }
}
