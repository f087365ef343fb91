/**
 * Internal. The hot loops in scalar form, and the data that they work on. Vertices go in and window coordinates come
 * out; a primitive goes in and a tile's codes come out.
 *
 * <p>It may use draw and all below that.
 */
package fathom.raster.kernel;
