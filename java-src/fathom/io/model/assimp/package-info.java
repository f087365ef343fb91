/**
 * Internal. A COLLADA or FBX file goes in, and a GLB comes out; or Draco streams go in, and their vertices come
 * out. This package finds Assimp and runs it in a child JVM, so that a fault in native code ends only that.
 *
 * <p>It may use its worker, io.model.builder and all below that.
 */
package fathom.io.model.assimp;
