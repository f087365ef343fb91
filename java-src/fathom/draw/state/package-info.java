/**
 * Internal. The values that say how a call is drawn: projection, viewport, depth test and shading.
 *
 * <p>It may use mesh, buffer and util.
 */
package fathom.draw.state;
