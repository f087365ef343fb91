/**
 * Internal. A run of draws and some pixels go in. What may show in them is found, by walking the trees of the draws and
 * of their meshes, and is handed to the other stages: nearest first where the order is free, and otherwise in turn.
 *
 * <p>It may use raster.geometry, raster.fragment, raster.kernel, draw and all below that.
 */
package fathom.raster.traversal;
