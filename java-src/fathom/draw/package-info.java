/**
 * Internal. What a frame draws, immutable. Passes of meshes go in, and numbered draw calls come out.
 *
 * <p>It may use draw.state, mesh, buffer and util.
 */
package fathom.draw;
