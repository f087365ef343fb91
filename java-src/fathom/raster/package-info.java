/**
 * Internal. A {@link fathom.draw.DrawList} goes in, and a {@link fathom.frame.Frame} comes out. This package picks the
 * kernel and schedules the threads, and the packages within it are the stages.
 *
 * <p>It may use those stages, frame and all below that.
 */
package fathom.raster;
