/**
 * Internal. A 3MF file goes in, and a model comes out.
 *
 * <p>It may use io.model.builder and all below that.
 */
package fathom.io.model.threemf;
