/**
 * The Java API: a mesh file and a camera go in, and a depth image comes out.
 *
 * <p>It may use every package. Those below it use only {@link fathom.InputException} of it.
 */
package fathom;
