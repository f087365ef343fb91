/**
 * Internal. A frame goes in. Its fights come out, with the cause of each.
 *
 * <p>A {@link fathom.check.ViewCheck} replays the frame's coverage and compares every hidden fragment with the one
 * that is shown.
 *
 * <p>It may use the packages within it, raster and all below that.
 */
package fathom.check;
