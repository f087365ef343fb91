/**
 * Internal. A draw list goes in. Every place where two of its surfaces can fight, from any view, comes out.
 *
 * <p>It may use check, draw and all below that. Its stages are {@code geometry}, {@code overlap} and {@code exposure}.
 */
package fathom.scan;
