/**
 * Internal. Depth formats over typed arrays, and the depth mapping. An eye depth goes in and a stored code comes out,
 * and the other way round.
 *
 * <p>It may use util.
 */
package fathom.buffer;
