package fathom.mesh;

/**
 * What fathom keeps of a file's material.
 *
 * @param color red, green and blue as a display shows them, or null
 * @param texture the base-colour texture, which multiplies the colour, or null
 * @param uvMap from the file's texture coordinates to the mesh's
 */
@SuppressWarnings("ArrayRecordComponent") // Materials are never compared, and Part copies the colour.
public record Material(float[] color, Texture texture, UvMap uvMap) {
  public static final Material NONE = new Material(null, null, UvMap.IDENTITY);

  /** An affine map of texture coordinates, as the two rows of its matrix. */
  public record UvMap(double uu, double uv, double uOffset, double vu, double vv, double vOffset) {
    public static final UvMap IDENTITY = new UvMap(1, 0, 0, 0, 1, 0);

    /** Stores the image of (u, v) as the coordinates of {@code corner}. */
    public void put(float[] uvs, int corner, double u, double v) {
      uvs[2 * corner] = (float) (uu * u + uv * v + uOffset);
      uvs[2 * corner + 1] = (float) (vu * u + vv * v + vOffset);
    }
  }

  /** A colour channel within 0 to 1. One that the file leaves out is NaN, and multiplies as 1. */
  public static float channel(double value) {
    return value < 1 ? (float) Math.max(0, value) : 1;
  }
}
