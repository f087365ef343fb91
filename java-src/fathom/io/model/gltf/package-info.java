/**
 * Internal. A glTF or GLB file goes in, or a file that is converted to one,
 * and a model comes out.
 *
 * <p>It may use its meshopt package, io.model.assimp for Draco, io.model.builder and all below that.
 */
package fathom.io.model.gltf;
