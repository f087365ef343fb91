package fathom.spatial;

import java.util.Arrays;
import java.util.List;

/** An immutable convex polygon in a plane, with its corners counter-clockwise. */
public final class Polygon {
  private static final Polygon EMPTY = new Polygon();

  private final double[] uv;

  /** Takes ownership of u and v for each corner. */
  public Polygon(double... uv) {
    this.uv = uv;
  }

  public int size() {
    return uv.length / 2;
  }

  public double u(int corner) {
    return uv[2 * corner];
  }

  public double v(int corner) {
    return uv[2 * corner + 1];
  }

  public int next(int corner) {
    return 2 * corner + 2 == uv.length ? 0 : corner + 1;
  }

  public double area() {
    double sum = 0;
    for (int i = 2; i < size(); i++) {
      sum += fanArea(i);
    }
    return sum;
  }

  /** The area of the triangle of corners 0, {@code last} - 1 and {@code last}. */
  private double fanArea(int last) {
    return ((u(last - 1) - u(0)) * (v(last) - v(0)) - (u(last) - u(0)) * (v(last - 1) - v(0))) / 2;
  }

  /** The area over the diagonal of the box: between a third of the least width and all of it. */
  public double thickness() {
    double leastU = Double.POSITIVE_INFINITY;
    double leastV = Double.POSITIVE_INFINITY;
    double mostU = Double.NEGATIVE_INFINITY;
    double mostV = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < size(); i++) {
      leastU = u(i) < leastU ? u(i) : leastU;
      leastV = v(i) < leastV ? v(i) : leastV;
      mostU = u(i) > mostU ? u(i) : mostU;
      mostV = v(i) > mostV ? v(i) : mostV;
    }
    double area = area();
    return area > 0 ? area / Math.sqrt((mostU - leastU) * (mostU - leastU) + (mostV - leastV) * (mostV - leastV)) : 0;
  }

  public double[] centroid() {
    double[] sum = new double[2];
    for (int i = 2; i < size(); i++) {
      sum[0] += fanArea(i) * (u(0) + u(i - 1) + u(i));
      sum[1] += fanArea(i) * (v(0) + v(i - 1) + v(i));
    }
    double weight = 3 * area();
    return weight > 0 ? new double[] {sum[0] / weight, sum[1] / weight} : new double[] {u(0), v(0)};
  }

  /** The point numbered {@code index} of an endless sequence that covers the polygon evenly. */
  public double[] sample(int index) {
    // Roberts's R2 sequence: multiples of the inverse powers of the plastic number.
    double along = fraction(0.5 + 0.7548776662466927 * index) * area();
    double out = Math.sqrt(fraction(0.45 + 0.5698402909980532 * index));
    int last = 2;
    while (last + 1 < size() && along > fanArea(last)) {
      along -= fanArea(last++);
    }
    double share = along < fanArea(last) ? along / fanArea(last) : 1;
    return new double[] {
      u(0) + out * (u(last - 1) - u(0) + share * (u(last) - u(last - 1))),
      v(0) + out * (v(last - 1) - v(0) + share * (v(last) - v(last - 1)))
    };
  }

  private static double fraction(double x) {
    return x - Math.floor(x);
  }

  /** Whether a point is inside, or outside by no more than {@code margin}. */
  public boolean contains(double u, double v, double margin) {
    for (int i = 0; i < size(); i++) {
      double sideU = u(next(i)) - u(i);
      double sideV = v(next(i)) - v(i);
      if (sideU * (v - v(i)) - sideV * (u - u(i)) < -margin * (Math.abs(sideU) + Math.abs(sideV))) {
        return false;
      }
    }
    return size() > 2;
  }

  /** The part where perU * u + perV * v + constant is not negative, by Sutherland-Hodgman clipping. */
  public Polygon clip(double perU, double perV, double constant) {
    int inside = 0;
    for (int i = 0; i < size(); i++) {
      inside += perU * u(i) + perV * v(i) + constant >= 0 ? 1 : 0;
    }
    if (inside == size() || inside == 0) {
      return inside == 0 ? EMPTY : this;
    }
    double[] kept = new double[2 * (inside + size())];
    int end = 0;
    for (int i = 0; i < size(); i++) {
      int j = next(i);
      double here = perU * u(i) + perV * v(i) + constant;
      double there = perU * u(j) + perV * v(j) + constant;
      if (here >= 0) {
        kept[end++] = u(i);
        kept[end++] = v(i);
      }
      if ((here > 0 && there < 0) || (here < 0 && there > 0)) {
        double share = here / (here - there);
        kept[end++] = u(i) + share * (u(j) - u(i));
        kept[end++] = v(i) + share * (v(j) - v(i));
      }
    }
    return end < 6 ? EMPTY : new Polygon(Arrays.copyOf(kept, end));
  }

  /** The part within some half-planes, each given as the three numbers of {@link #clip}. */
  public Polygon within(double[] halfPlanes) {
    Polygon rest = this;
    for (int at = 0; at < halfPlanes.length; at += 3) {
      rest = rest.clip(halfPlanes[at], halfPlanes[at + 1], halfPlanes[at + 2]);
    }
    return rest;
  }

  /** Adds to {@code outside} convex polygons that make up the rest, but none that is {@code thinnest} or less. */
  public void subtract(double[] halfPlanes, double thinnest, List<Polygon> outside) {
    Polygon rest = this;
    for (int at = 0; at < halfPlanes.length; at += 3) {
      Polygon beyond = rest.clip(-halfPlanes[at], -halfPlanes[at + 1], -halfPlanes[at + 2]);
      if (beyond.thickness() > thinnest) {
        outside.add(beyond);
      }
      rest = rest.clip(halfPlanes[at], halfPlanes[at + 1], halfPlanes[at + 2]);
    }
  }
}
