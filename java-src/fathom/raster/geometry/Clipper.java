package fathom.raster.geometry;

import fathom.draw.state.Viewport;
import fathom.raster.kernel.VertexStage;

/**
 * Sutherland-Hodgman clipping of a triangle or a line, in clip space, against the near and far planes
 * and the guard band.
 *
 * <p>The guard band is the square of {@link Viewport#LIMIT} pixels around the origin in which edge
 * functions cannot overflow. Between it and the viewport, bounding boxes do the clipping for free.
 * A line is cut at the viewport itself, as in OpenGL: where it ends decides which pixels it gets.
 */
final class Clipper {
  private static final int PLANES = 6;

  /** A triangle gains at most one corner a plane. Rounding could add more, which are dropped. */
  static final int MOST_CORNERS = 3 + PLANES;

  // Plane p keeps the points with sign * (clip[axis] - bound * w) >= 0, where axis is AXES[p] and
  // the sign is + for even p.
  private static final int[] AXES = {2, 2, 0, 0, 1, 1};

  private final double[] guardBand = new double[PLANES];
  private final double[] viewVolume = {-1, 1, -1, 1, -1, 1};
  private double[] bounds = guardBand;
  private double[][] corners = new double[MOST_CORNERS][4];
  private double[][] spare = new double[MOST_CORNERS][4];
  private int firstPlane;

  void load(VertexStage stage, boolean depthClamp) {
    firstPlane = depthClamp ? 2 : 0;
    viewVolume[0] = stage.ndcLow;
    guardBand[0] = stage.ndcLow;
    guardBand[1] = 1;
    guardBand[2] = (-Viewport.LIMIT - (double) stage.centreX) / stage.scaleX;
    guardBand[3] = (Viewport.LIMIT - (double) stage.centreX) / stage.scaleX;
    guardBand[4] = (-Viewport.LIMIT - (double) stage.centreY) / stage.scaleY;
    guardBand[5] = (Viewport.LIMIT - (double) stage.centreY) / stage.scaleY;
  }

  /** A corner's clip x, y, z and w: the input before {@link #clip}, and the result after it. */
  double[] corner(int index) {
    return corners[index];
  }

  /** Clips the first two or three corners, and gives the number that are left. */
  int clip(int count) {
    for (int i = 0; i < count; i++) {
      double[] corner = corners[i];
      if (!Double.isFinite(corner[0] + corner[1] + corner[2] + corner[3])) {
        return 0;
      }
    }
    bounds = count == 2 ? viewVolume : guardBand;
    int left = count;
    for (int plane = firstPlane; plane < PLANES && left > 0; plane++) {
      int outside = 0;
      for (int i = 0; i < left; i++) {
        outside += distance(corners[i], plane) < 0 ? 1 : 0;
      }
      if (outside > 0) {
        left = outside == left ? 0 : cut(left, plane, count > 2);
      }
    }
    return left;
  }

  private int cut(int count, int plane, boolean closed) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      double[] from = corners[i];
      double[] to = corners[(i + 1) % count];
      boolean fromInside = distance(from, plane) >= 0;
      if (fromInside && kept < MOST_CORNERS) {
        System.arraycopy(from, 0, spare[kept++], 0, 4);
      }
      boolean crosses = fromInside != (distance(to, plane) >= 0) && (closed || i + 1 < count);
      if (crosses && kept < MOST_CORNERS) {
        intersect(fromInside ? from : to, fromInside ? to : from, plane, spare[kept++]);
      }
    }
    double[][] result = spare;
    spare = corners;
    corners = result;
    return kept;
  }

  /** The same point whichever way the edge runs, so that neighbours stay sealed. */
  private void intersect(double[] inside, double[] outside, int plane, double[] crossing) {
    double above = distance(inside, plane);
    double below = -distance(outside, plane);
    // Start from the end that is closer to the plane, or a huge one would swamp the result.
    double[] start = above <= below ? inside : outside;
    double[] end = above <= below ? outside : inside;
    double share = Math.min(above, below) / (above + below);
    for (int axis = 0; axis < 4; axis++) {
      crossing[axis] = start[axis] + (end[axis] - start[axis]) * share;
    }
    crossing[AXES[plane]] = bounds[plane] * crossing[3];
  }

  private double distance(double[] corner, int plane) {
    double beyond = corner[AXES[plane]] - bounds[plane] * corner[3];
    return plane % 2 == 0 ? beyond : -beyond;
  }
}
