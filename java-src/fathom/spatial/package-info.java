/**
 * Internal. Draw calls go in. Trees over their triangles come out, which find what lies in a region or along a ray.
 *
 * <p>It may use surface, draw and all below that.
 */
package fathom.spatial;
