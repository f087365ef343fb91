/**
 * Internal. Outlines go in, and the faces of swept solids come out; or solids go in, and their difference comes out.
 *
 * <p>It uses nothing else of fathom.
 */
package fathom.io.model.ifc.solid;
