package fathom.draw.state;

import fathom.mesh.Material;
import fathom.mesh.Texture;

/**
 * A draw's alpha, and what it does. Alpha is the product of the opacity, the texture's alpha and the mesh's.
 *
 * @param texture or null
 * @param vertexAlphas whether the mesh's alphas count, if it has any
 * @param cutoff fragments whose alpha is below this are discarded, so 0 masks nothing
 * @param blends whether the colour is mixed with what is there
 */
public record Alpha(double opacity, Texture texture, boolean vertexAlphas, double cutoff, boolean blends) {
  public static final Alpha OPAQUE = new Alpha(1, null, false, 0, false);

  /** What a viewer does with a material, which may be null. */
  public static Alpha of(Material material) {
    if (material == null || material.alphaMode() == Material.AlphaMode.OPAQUE) {
      return OPAQUE;
    }
    boolean blends = material.alphaMode() == Material.AlphaMode.BLEND;
    Texture texture = material.texture() != null && material.texture().hasAlpha() ? material.texture() : null;
    return new Alpha(material.opacity(), texture, true, blends ? 0 : material.cutoff(), blends);
  }

  /** This alpha with a stated opacity. Under 1 it is blended, and at 1 it is not. A mask keeps its holes. */
  public Alpha withOpacity(double stated) {
    double keptCutoff = masks() && opacity > 0 ? cutoff * stated / opacity : cutoff;
    return new Alpha(stated, texture, vertexAlphas, keptCutoff, stated < 1);
  }

  public boolean masks() {
    return cutoff > 0;
  }
}
