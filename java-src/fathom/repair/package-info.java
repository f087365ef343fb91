/**
 * Internal. A model and its scan go in, and the model without its z-fighting comes out, as files. This package decides
 * which surface wins and how; those below it cut the triangles and write the formats.
 *
 * <p>It may use scan and all below that.
 */
package fathom.repair;
