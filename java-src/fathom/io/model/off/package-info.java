/**
 * Internal. An OFF file goes in, and a model comes out.
 *
 * <p>It may use io.model.builder and all below that.
 */
package fathom.io.model.off;
