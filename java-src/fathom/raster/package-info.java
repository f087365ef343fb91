/**
 * Internal. The rasterizer: a {@link fathom.raster.DrawList} goes in, a {@link fathom.frame.Frame}
 * comes out.
 *
 * <p>The stages, in order, are VertexStage, Clipper, Setup, Bins, TilePainter and Shader. {@link
 * fathom.raster.Rasterizer} runs them, and a {@link fathom.raster.Kernel} does their hot loops.
 */
package fathom.raster;
