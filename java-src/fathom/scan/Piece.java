package fathom.scan;

import fathom.draw.DrawCall;
import java.util.Arrays;

/**
 * A convex part of an overlap, between one pair of triangles, as it is seen from one side.
 *
 * @param front the nearer from that side; or without a gap the smaller part, and within one part the smaller triangle
 * @param normal of unit length, toward that side
 * @param corners x, y and z of each, in the world
 */
@SuppressWarnings("ArrayRecordComponent") // Pieces are compared by isSameAs.
public record Piece(
    DrawCall front,
    int frontTriangle,
    DrawCall back,
    int backTriangle,
    double gap,
    double[] normal,
    double[] corners,
    double area,
    boolean seam) {

  boolean isSameAs(Piece other) {
    return frontTriangle == other.frontTriangle && backTriangle == other.backTriangle
        && Arrays.equals(normal, other.normal) && Arrays.equals(corners, other.corners);
  }
}
