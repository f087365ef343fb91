/**
 * Internal. The same loops on the Vector API, which nothing else uses. It is loaded by name, if at all.
 *
 * <p>It may use raster.kernel and all below that.
 */
package fathom.raster.kernel.simd;
