/**
 * Internal. Depth dumps go in and grids of numbers come out, and the other way round.
 *
 * <p>It may use io, buffer and util.
 */
package fathom.io.depth;
