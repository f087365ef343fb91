/**
 * Internal. What a draw leaves, and its read-back. Tiled codes and ids go in. Distances and pictures come out.
 *
 * <p>It may use draw, io and all below those.
 */
package fathom.frame;
