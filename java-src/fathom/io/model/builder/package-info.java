/**
 * Internal. What the readers share. Vertices and polygons go in, and the parts of a model come out.
 *
 * <p>It may use io, mesh and util.
 */
package fathom.io.model.builder;
