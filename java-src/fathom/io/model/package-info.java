/**
 * Internal. A model file goes in, and a {@link fathom.mesh.Model} comes out. This package picks the reader.
 *
 * <p>It may use the packages within it, io, mesh and util.
 */
package fathom.io.model;
