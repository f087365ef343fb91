/**
 * Internal. An OBJ file and edits of its triangles go in, and the same text with those edits comes out.
 *
 * <p>It may use repair.edit, io and all below that.
 */
package fathom.repair.obj;
