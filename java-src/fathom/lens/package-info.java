/** Internal. Draws a frame through a lens that bends its rays. */
package fathom.lens;
