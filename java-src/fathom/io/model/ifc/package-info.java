/**
 * Internal. An IFC file goes in, and a GLB of its elements comes out. Assimp is not used: it refuses IFC4, lacks or
 * misplaces the steel profiles, and leaves faces across holes, which would be reported as z-fighting.
 *
 * <p>It may use its solid package, io.model.builder and all below that.
 */
package fathom.io.model.ifc;
