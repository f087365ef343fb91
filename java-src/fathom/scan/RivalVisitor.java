package fathom.scan;

import fathom.draw.DrawCall;

/** Hears of the triangles that fight with one triangle. */
public interface RivalVisitor {
  /**
   * Returns false to hear of no more.
   *
   * @param gap its height over the side from which that triangle winds counter-clockwise, or 0 if it is coplanar
   */
  boolean visit(DrawCall other, int triangle, double gap);
}
