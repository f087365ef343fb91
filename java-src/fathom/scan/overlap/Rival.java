package fathom.scan.overlap;

import fathom.spatial.Instance;
import fathom.spatial.Polygon;
import fathom.spatial.Probe;
import fathom.spatial.Triangle;
import fathom.surface.PlaneTolerance;
import java.util.Arrays;

/** A triangle that overlaps a probe's, is too close to it to be told apart, and can be seen from the same side. */
public final class Rival {
  /** Surfaces with a gap fight over an area only if they are about parallel: within a degree or so. */
  private static final double STEEPEST = 0.02;

  /**
   * An overlap is a seam if it is under this many pixels wide from close by, and under a share of each triangle. That
   * is one pixel with a small model in full view. Draco leaves such seams, since it rounds each part to its own grid.
   */
  private static final double SEAM_PIXELS = 10;

  private static final double SEAM_SHARE = 0.25;

  /** No more than this share of a triangle's width is put down to the rounding of its edges. */
  private static final double ROUNDING_SHARE = 0.05;

  public final Instance instance;
  public final int triangle;

  /** Its mean height over the probe's front, or 0 if the two are coplanar. */
  public double gap;

  /** The sides of the probe from which the two fight. */
  int sides;

  /** The overlap in the probe's frame, as a polygon and as the half-planes that cut it from the outline. */
  Polygon footprint;

  double[] halfPlanes = new double[9];

  /** A strip of this thickness may be only the rounding of two edges that were meant to meet. */
  double thinnest;

  /** How far the two may lie from their planes' mean gap. */
  double slack;

  /** That of the narrower triangle. */
  double width;

  boolean larger;
  boolean opposed;
  boolean seam;

  /** The shares of the footprint that no mask cuts away, and that look different. They are measured on demand. */
  double solidShare = Double.NaN;

  double seenShare;

  private Rival(Triangle other) {
    instance = other.instance;
    triangle = other.index;
  }

  /** The rival that a probe's find makes, or null if it makes none. */
  public static Rival of(Probe probe, Triangle other, double[] uvh, Viewing viewing, double widestGap) {
    Triangle own = probe.triangle;
    double cosine = own.normal.dot(other.normal);
    int otherSides = cosine > 0 ? other.instance.drawnSides : Instance.flip(other.instance.drawnSides);
    if (!(Math.abs(cosine) > 0.8) || (own.instance.drawnSides & otherSides) == 0) {
      return null;
    }
    Rival rival = new Rival(other);
    rival.sides = own.instance.drawnSides & otherSides;
    rival.opposed = (cosine > 0) != (own.instance.outside == other.instance.outside);
    rival.larger = other.isLargerThan(own);
    rival.width = Math.min(own.width(), other.width());
    if (!rival.findFootprint(probe, other, uvh, Math.signum(cosine))
        || !rival.findGap(probe, other, uvh, viewing, widestGap)) {
      return null;
    }
    double across = 2 * rival.footprint.thickness();
    rival.seam =
        across < SEAM_SHARE * rival.width && across < SEAM_PIXELS * viewing.pixelFor(Math.abs(rival.gap), rival.width);
    return rival;
  }

  private boolean findFootprint(Probe probe, Triangle other, double[] uvh, double sign) {
    for (int from = 0; from < 9; from += 3) {
      int to = (from + 3) % 9;
      halfPlanes[from] = sign * (uvh[from + 1] - uvh[to + 1]);
      halfPlanes[from + 1] = sign * (uvh[to] - uvh[from]);
      halfPlanes[from + 2] = -halfPlanes[from] * uvh[from] - halfPlanes[from + 1] * uvh[from + 1];
    }
    footprint = probe.outline.within(halfPlanes);
    Triangle own = probe.triangle;
    thinnest = 1e-7 * width
        + PlaneTolerance.between(own.tolerance(probe.alongU), other.tolerance(probe.alongU)) / 2
        + PlaneTolerance.between(own.tolerance(probe.alongV), other.tolerance(probe.alongV)) / 2;
    // Triangles that are themselves as fine as their rounding can still lie on one another.
    thinnest = Math.min(thinnest, ROUNDING_SHARE * width) + 1e-12 * own.longestSide();
    return footprint.thickness() > thinnest;
  }

  private boolean findGap(Probe probe, Triangle other, double[] uvh, Viewing viewing, double widestGap) {
    Triangle own = probe.triangle;
    double cosine = other.normal.dot(own.normal);
    double perU = -other.normal.dot(probe.alongU) / cosine;
    double perV = -other.normal.dot(probe.alongV) / cosine;
    double constant = uvh[2] - perU * uvh[0] - perV * uvh[1];
    double slope = Math.sqrt(perU * perU + perV * perV);
    double tolerance = PlaneTolerance.between(own.tolerance(own.normal), other.tolerance(other.normal));
    double[] middle = footprint.centroid();
    gap = perU * middle[0] + perV * middle[1] + constant;
    slack = tolerance;
    if (Math.abs(gap) <= tolerance && PlaneTolerance.areParallel(slope, width, tolerance)) {
      gap = 0;
      slack += greatestOffset(perU, perV, constant);
      return true;
    }
    if (slope > STEEPEST) {
      return false;
    }
    halfPlanes = Arrays.copyOf(halfPlanes, 15);
    System.arraycopy(new double[] {perU, perV, widestGap + constant, -perU, -perV, widestGap - constant}, 0, halfPlanes,
        9, 6);
    footprint = probe.outline.within(halfPlanes);
    if (footprint.thickness() <= thinnest) {
      return false;
    }
    gap = meanHeight(perU, perV, constant);
    slack += greatestOffset(perU, perV, constant - gap);
    // Within a pixel or two of where two surfaces cross, a wrong pixel only moves their line of meeting.
    return Math.abs(gap) > 2 * slope * viewing.pixelFor(Math.abs(gap), 0);
  }

  /** The mean distance between the planes over the footprint, with the sign of the greater part. */
  private double meanHeight(double perU, double perV, double constant) {
    double above = volume(footprint.clip(perU, perV, constant), perU, perV, constant);
    double below = -volume(footprint.clip(-perU, -perV, -constant), perU, perV, constant);
    return Math.copySign(above + below, above - below) / footprint.area();
  }

  private static double volume(Polygon base, double perU, double perV, double constant) {
    if (base.size() == 0) {
      return 0;
    }
    double[] middle = base.centroid();
    return base.area() * (perU * middle[0] + perV * middle[1] + constant);
  }

  private double greatestOffset(double perU, double perV, double constant) {
    double most = 0;
    for (int i = 0; i < footprint.size(); i++) {
      most = Math.max(most, Math.abs(perU * footprint.u(i) + perV * footprint.v(i) + constant));
    }
    return most;
  }

  /** Keeps the sides from which the depth state leaves the two to fight, and returns whether there are any. */
  public boolean fights(Instance own) {
    if (!DepthRules.compete(own, instance)) {
      return false;
    }
    int favoured = own == instance ? 0 : DepthRules.favoured(own.call, instance.call);
    if (favoured != 0) {
      // An offset that favours the one behind only adds to the trouble.
      sides &= gap == 0 ? 0 : favoured * gap > 0 ? Instance.FRONT : Instance.BACK;
    }
    return sides != 0;
  }

  /** The sides from which it comes before the probe in a stack: it is nearer, or coplanar and the larger. */
  int sidesAhead() {
    return sides & (gap == 0 ? (larger ? Instance.BOTH : 0) : gap > 0 ? Instance.FRONT : Instance.BACK);
  }
}
