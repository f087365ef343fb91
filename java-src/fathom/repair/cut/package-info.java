/**
 * Internal. Triangles and what covers them go in, and watertight edits come out.
 *
 * <p>It may use repair.edit and mesh.
 */
package fathom.repair.cut;
