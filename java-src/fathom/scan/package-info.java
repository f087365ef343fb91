/**
 * Internal. A draw list goes in. Every place where two of its surfaces can fight, from any view, comes out.
 *
 * <p>It may use spatial, surface and all below those. Its stages are {@code overlap} and {@code exposure}.
 */
package fathom.scan;
