/**
 * Internal. A tile's primitives go in. Its depth codes, ids and colours come out.
 *
 * <p>It may use raster.bin, raster.kernel, frame and all below that.
 */
package fathom.raster.fragment;
