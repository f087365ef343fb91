/**
 * Internal. The values that readers make and draws use: models, parts, meshes, materials and textures.
 *
 * <p>It may use util.
 */
package fathom.mesh;
