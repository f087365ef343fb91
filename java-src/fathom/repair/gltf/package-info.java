/**
 * Internal. A glTF file and edits of its triangles go in, and the same file with those edits comes out.
 *
 * <p>It may use repair.edit, io and all below that.
 */
package fathom.repair.gltf;
