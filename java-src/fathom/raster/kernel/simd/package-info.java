/** Internal. The only code that uses the Vector API. It is loaded by name, if at all. */
package fathom.raster.kernel.simd;
