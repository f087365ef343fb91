/**
 * Internal. The same loops on the Vector API, which nothing else uses. It is loaded by name, if at all.
 *
 * <p>No vector is passed to a helper: C2 may decline to inline one, and then boxes the vector. Short loops end on a
 * difference or an inequality, which keeps C2 from unrolling them at a loss.
 *
 * <p>It may use raster.kernel and all below that.
 */
package fathom.raster.kernel.simd;
