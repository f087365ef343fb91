package fathom.io.model.builder;

import fathom.InputException;
import fathom.io.Images;
import fathom.io.Inputs;
import fathom.mesh.Material;
import fathom.mesh.Texture;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The textures of one model. They may take a fixed share of the heap, and those past it are left out. Which they
 * are depends on the file and on -Xmx, and never on what else the heap holds.
 */
public final class Textures {
  private static final long MEGABYTE = 1 << 20;

  private final ModelBuilder model;
  private final Map<Path, Optional<Texture>> byFile = new HashMap<>();
  private long bytesLeft = Runtime.getRuntime().maxMemory() / 10 * 6;

  Textures(ModelBuilder model) {
    this.model = model;
  }

  /** The texture that {@code referrer} names, or null and a warning. */
  public Texture named(Path referrer, String reference) {
    Path found = model.find(referrer, reference);
    if (found == null) {
      model.warn("the texture " + reference + " is not among the local files, and is left out.");
      return null;
    }
    return byFile.computeIfAbsent(found, file ->
        Optional.ofNullable(model.orWarn("a texture", () -> embedded(Inputs.bytes(file), file.toString()))))
        .orElse(null);
  }

  /** The texture in a picture's bytes. Throws if it cannot be had. */
  public Texture embedded(byte[] encoded, String name) {
    return Images.texture(encoded, name, pixels -> admit(pixels, name));
  }

  /**
   * Returns {@code base}, or white if it is null, with the alpha of an opacity map. A map that has no alpha of its
   * own gives its brightness.
   */
  @SuppressWarnings("ReferenceEquality")
  public Texture withOpacity(Texture base, Texture map) {
    if (base == map && map.hasAlpha()) {
      return base;
    }
    int width = Math.max(map.width(), base == null ? 1 : base.width());
    int height = Math.max(map.height(), base == null ? 1 : base.height());
    admit((long) width * height, "an opacity map");
    int[] argb = new int[model.heap().reserveArray((long) width * height, Integer.BYTES)];
    for (int i = 0; i < argb.length; i++) {
      double u = (i % width + 0.5) / width;
      double v = (height - i / width - 0.5) / height;
      int alpha = map.hasAlpha() ? map.alpha(u, v) : map.sample(u, v) >> 8 & 0xFF;
      argb[i] = alpha << 24 | (base == null ? 0xFFFFFF : base.sample(u, v));
    }
    Texture wraps = base == null ? map : base;
    return Texture.ofArgb(width, height, argb).wrapped(wraps.wrapU(), wraps.wrapV());
  }

  /**
   * The alpha mode for a format that states none. A texture whose alpha is nearly all clear or solid is a cut-out,
   * such as a leaf, which engines draw as a mask.
   */
  public static Material.AlphaMode alphaMode(double opacity, Texture texture) {
    if (opacity < 1 || texture == null || !texture.hasAlpha()) {
      return opacity < 1 ? Material.AlphaMode.BLEND : Material.AlphaMode.OPAQUE;
    }
    long partial = 0;
    long solid = 0;
    for (int row = 0; row < texture.height(); row++) {
      for (int column = 0; column < texture.width(); column++) {
        int alpha = texture.texel(column, row) >>> 24;
        solid += alpha >= 240 ? 1 : 0;
        partial += alpha > 15 && alpha < 240 ? 1 : 0;
      }
    }
    return partial <= solid ? Material.AlphaMode.MASK : Material.AlphaMode.BLEND;
  }

  private void admit(long pixels, String name) {
    if (pixels * Images.BYTES_PER_PIXEL > bytesLeft) {
      throw new InputException(name + " does not fit in the 60% of this JVM's heap of "
          + Runtime.getRuntime().maxMemory() / MEGABYTE + " MB that a model's textures may take. Raise -Xmx.");
    }
    bytesLeft -= pixels * Integer.BYTES;
  }
}
