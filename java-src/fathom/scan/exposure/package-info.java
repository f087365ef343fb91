/**
 * Internal. A cluster of overlapping patches goes in. A place from which a person can see it comes out, if there
 * is one.
 *
 * <p>It may use scan.overlap, spatial and all below those.
 */
package fathom.scan.exposure;
