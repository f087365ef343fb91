/**
 * Internal. Triangles of draws go in, with no frame and no camera. Whether two of them lie in one plane, and whether
 * they look different, comes out.
 *
 * <p>It may use draw and all below that.
 */
package fathom.surface;
