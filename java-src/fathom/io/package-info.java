/**
 * Internal. Bytes go in. Text, numbers, JSON and images come out, within the stated limits.
 *
 * <p>It may use mesh and util.
 */
package fathom.io;
