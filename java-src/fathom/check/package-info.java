/**
 * Internal. What each pixel should show, and why it does not.
 *
 * <p>An {@link fathom.truth.Audit} replays a frame's coverage and sets every hidden fragment against
 * the one that is shown, in a {@link fathom.truth.Duel}. Distances come from the original vertices,
 * in doubles, and owe nothing to the rasterizer's depth arithmetic.
 *
 * <p>They are held as nearness: 1 / eye depth in perspective, and minus eye depth in a parallel
 * projection. Nearness is affine on screen, and the greater is nearer.
 */
package fathom.check;
