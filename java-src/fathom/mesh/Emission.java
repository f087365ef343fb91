package fathom.mesh;

/**
 * The light that a material gives off. The three factors are linear light, and include the strength, so they may
 * exceed 1.
 *
 * @param texture multiplies the factors, or is null. It is sampled at {@link Mesh#emissionUvs}
 * @param uvMap from the file's texture coordinates to the mesh's. The reader has applied it
 */
public record Emission(double red, double green, double blue, Texture texture, Material.UvMap uvMap) {
  /** Returns the emission, or null if the factors are all 0. */
  public static Emission of(double[] linear, Texture texture, Material.UvMap uvMap) {
    return linear[0] > 0 || linear[1] > 0 || linear[2] > 0
        ? new Emission(Math.max(0, linear[0]), Math.max(0, linear[1]), Math.max(0, linear[2]), texture, uvMap)
        : null;
  }

  /** The light at (u, v) as a display shows it, 0xRRGGBB. */
  public int sample(double u, double v) {
    int texel = texture == null ? 0xFFFFFF : texture.sample(u, v);
    return displayed(red, texel >> 16) << 16 | displayed(green, texel >> 8) << 8 | displayed(blue, texel);
  }

  private static int displayed(double factor, int texel) {
    return Math.round(255 * Srgb.encode(factor * Srgb.decode((texel & 0xFF) / 255.0)));
  }
}
