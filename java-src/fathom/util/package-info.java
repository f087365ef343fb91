/**
 * Internal. The heap guard and growable arrays.
 *
 * <p>It uses no other package.
 */
package fathom.util;
