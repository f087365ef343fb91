/**
 * Internal. Draw calls go in. Each triangle's exact depth comes out, with what rounding could do to it.
 *
 * <p>Distances come from the original vertices, in doubles, and owe nothing to the rasterizer's arithmetic. They are
 * held as inverse depth: 1 / eye depth in perspective, and minus eye depth in a parallel projection. Inverse depth is
 * affine on screen, and the greater is nearer.
 *
 * <p>It may use frame and all below that.
 */
package fathom.check.exact;
