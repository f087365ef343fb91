/**
 * Internal. Draw calls go in. Culled, clipped and set-up primitives come out, into the bins.
 *
 * <p>It may use raster.bin, raster.kernel, draw and all below that.
 */
package fathom.raster.geometry;
