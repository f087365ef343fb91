/**
 * Internal. The child JVM that holds Assimp. A model's bytes go in, and a GLB or plain vertex arrays come out.
 *
 * <p>It may use io.model.builder and all below that. It reaches LWJGL by reflection, so that
 * fathom compiles without it.
 */
package fathom.io.model.assimp.worker;
