/**
 * Internal. What passes between the geometry of a repair and the writer of a format: edits of triangles go in, and a
 * folder of files comes out.
 *
 * <p>It may use io and all below that.
 */
package fathom.repair.edit;
