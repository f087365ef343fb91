/**
 * Internal. Two surfaces at one pixel go in. Whether they fight, and why, comes out.
 *
 * <p>It may use check.exact, raster and all below that.
 */
package fathom.check.pair;
