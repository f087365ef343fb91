/**
 * Internal. Instances go in, with the way that they are viewed. Where their triangles overlap comes out, as clusters of
 * convex patches.
 *
 * <p>It may use spatial, surface, draw and all below that.
 */
package fathom.scan.overlap;
