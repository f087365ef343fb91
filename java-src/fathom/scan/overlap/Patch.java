package fathom.scan.overlap;

import fathom.spatial.Instance;
import fathom.spatial.Polygon;

/**
 * A convex part of a triangle that one other triangle overlaps. A scan may hold millions, so it keeps floats.
 *
 * @param weights the barycentric weights of the triangle's corners 1 and 2, at each corner of the patch
 * @param sides the sides of the triangle from which it is seen
 * @param gap the other's height over the triangle's front, or 0 if they are coplanar
 * @param slack how far either may lie from where the gap puts it
 * @param area without the holes of masks
 * @param seenArea where the two look different
 * @param width that of the narrower triangle
 * @param smaller whether the triangle is the smaller of the two
 * @param opposed whether the outsides of the two face opposite ways, as where one solid rests on another
 * @param layer 1 or -1 if the pair also fights from the opposite side, with the other number, and otherwise 0
 */
@SuppressWarnings("ArrayRecordComponent") // Patches are never compared.
public record Patch(
    Instance instance,
    int triangle,
    Instance other,
    int otherTriangle,
    float[] weights,
    byte sides,
    float gap,
    float slack,
    float area,
    float seenArea,
    float width,
    boolean seam,
    boolean smaller,
    boolean opposed,
    byte layer) {

  /** Its outline, with barycentric weights for coordinates. */
  public Polygon outline() {
    double[] corners = new double[weights.length];
    for (int i = 0; i < corners.length; i++) {
      corners[i] = weights[i];
    }
    return new Polygon(corners);
  }

  /** Its one or two sides, the outside first. */
  public int[] eachSide() {
    return sides == Instance.BOTH ? new int[] {instance.outside, Instance.flip(instance.outside)} : new int[] {sides};
  }

  public boolean isVisible() {
    return seenArea > 0;
  }

  /** Whether the triangle, and not the other, is the nearer from one side. Without a gap, whether it is the decal. */
  public boolean isInFront(int side, boolean oneGroup) {
    return gap == 0 ? smaller || !oneGroup : (gap < 0) == (side == Instance.FRONT);
  }
}
