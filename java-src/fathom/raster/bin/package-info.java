/**
 * Internal. Primitives go in, in draw order. They come out again one tile at a time.
 *
 * <p>It may use raster.kernel, draw and all below that.
 */
package fathom.raster.bin;
