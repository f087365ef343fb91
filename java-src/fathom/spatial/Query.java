package fathom.spatial;

import fathom.util.Box;
import org.joml.Matrix4dc;

/** What a walk through a {@link Bvh} looks for: a box, or the prism over a polygon. It is for one thread. */
public final class Query {
  /** Most walks end sooner than this. One that goes on has a slanted or thin prism, whose planes are worth testing. */
  private static final int TESTS_BY_BOX = 96;

  int[] pending = new int[64];

  private final Box box = Box.empty();
  private double[] origin;
  private float leastX;
  private float leastY;
  private float leastZ;
  private float mostX;
  private float mostY;
  private float mostZ;
  private Polygon base;
  private double height;
  private Matrix4dc toFrame;
  private double[] planes;
  private int tests;
  private long random;

  /** The {@code seed} decides the order of the walk, so that a search gives the same result on any thread. */
  public Query setBox(Box bounds, double margin, long seed) {
    box.min.set(bounds.min);
    box.max.set(bounds.max);
    box.grow(margin);
    base = null;
    random = seed;
    return this;
  }

  /** The points within {@code reach} of a polygon that lies in the xy plane of some frame. */
  Query setPrism(Polygon polygon, double reach, Matrix4dc fromFrame, Matrix4dc intoFrame, long seed) {
    span(0, polygon, fromFrame.m00(), fromFrame.m10(), reach * fromFrame.m20(), fromFrame.m30());
    span(1, polygon, fromFrame.m01(), fromFrame.m11(), reach * fromFrame.m21(), fromFrame.m31());
    span(2, polygon, fromFrame.m02(), fromFrame.m12(), reach * fromFrame.m22(), fromFrame.m32());
    base = polygon;
    height = reach;
    toFrame = intoFrame;
    random = seed;
    return this;
  }

  private void span(int axis, Polygon polygon, double perU, double perV, double rise, double constant) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < polygon.size(); i++) {
      double value = perU * polygon.u(i) + perV * polygon.v(i);
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    box.min.setComponent(axis, constant + least - Math.abs(rise));
    box.max.setComponent(axis, constant + most + Math.abs(rise));
  }

  void start(double[] treeOrigin) {
    origin = treeOrigin;
    leastX = (float) (box.min.x - origin[0]);
    leastY = (float) (box.min.y - origin[1]);
    leastZ = (float) (box.min.z - origin[2]);
    mostX = (float) (box.max.x - origin[0]);
    mostY = (float) (box.max.y - origin[1]);
    mostZ = (float) (box.max.z - origin[2]);
    planes = null;
    tests = 0;
  }

  int nextBit() {
    random = random * 6364136223846793005L + 1442695040888963407L;
    return (int) (random >>> 63);
  }

  boolean meets(float[] boxes, int at) {
    return boxes[at] <= mostX && boxes[at + 3] >= leastX
        && boxes[at + 1] <= mostY && boxes[at + 4] >= leastY
        && boxes[at + 2] <= mostZ && boxes[at + 5] >= leastZ
        && (++tests < TESTS_BY_BOX || base == null || meetsPlanes(boxes, at));
  }

  private boolean meetsPlanes(float[] boxes, int at) {
    if (planes == null) {
      findPlanes();
    }
    for (int i = 0; i < planes.length; i += 4) {
      double most = planes[i + 3];
      for (int axis = 0; axis < 3; axis++) {
        most += planes[i + axis] * boxes[at + (planes[i + axis] > 0 ? axis + 3 : axis)];
      }
      if (most < 0) {
        return false;
      }
    }
    return true;
  }

  private void findPlanes() {
    planes = new double[4 * (base.size() + 2)];
    setPlane(0, 0, 0, 1, height);
    setPlane(1, 0, 0, -1, height);
    for (int i = 0; i < base.size(); i++) {
      double perU = base.v(i) - base.v(base.next(i));
      double perV = base.u(base.next(i)) - base.u(i);
      setPlane(i + 2, perU, perV, 0, -perU * base.u(i) - perV * base.v(i));
    }
  }

  /** Takes a plane of the frame into the tree's space. */
  private void setPlane(int index, double perU, double perV, double perH, double constant) {
    int at = 4 * index;
    for (int column = 0; column < 4; column++) {
      planes[at + column] =
          perU * toFrame.get(column, 0) + perV * toFrame.get(column, 1) + perH * toFrame.get(column, 2);
    }
    planes[at + 3] += constant + planes[at] * origin[0] + planes[at + 1] * origin[1] + planes[at + 2] * origin[2];
  }
}
