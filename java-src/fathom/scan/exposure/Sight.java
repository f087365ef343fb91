package fathom.scan.exposure;

import fathom.scan.overlap.Patch;
import org.joml.Vector3dc;

/**
 * A point of an overlap, and the side from which it is looked at.
 *
 * @param side that of the patch's triangle
 * @param normal of unit length, on that side
 * @param eye a point in open space that sees the target and is far enough for it to fight, or null if there is none
 * @param share a rough measure of how much of the overlap can be seen, from 0 to 1
 */
public record Sight(Patch patch, int side, Vector3dc target, Vector3dc normal, Vector3dc eye, double share) {}
