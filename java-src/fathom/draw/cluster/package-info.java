/**
 * Internal. What is built once so that culling is cheap. A mesh or some boxes go in, and a tree of boxes comes out.
 * Nothing here depends on a camera.
 *
 * <p>It may use mesh and util.
 */
package fathom.draw.cluster;
