/**
 * Internal. A buffer view that meshopt compressed goes in, and its bytes come out. It follows the appendices of
 * KHR_meshopt_compression, which extend EXT_meshopt_compression.
 *
 * <p>It uses nothing else of fathom.
 */
package fathom.io.model.gltf.meshopt;
