package fathom.io.model.obj;

import fathom.io.TextScanner;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.Textures;
import fathom.mesh.Emission;
import fathom.mesh.Material;
import fathom.mesh.Srgb;
import fathom.mesh.Texture;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The statements after one "newmtl", and the material that they describe. */
final class MtlDefinition {
  private final Path file;
  private final ModelBuilder model;
  private final Map<String, double[]> values = new HashMap<>();
  private final Map<String, MtlMap> maps = new HashMap<>();
  private final Set<String> unread = new LinkedHashSet<>();

  MtlDefinition(Path file, ModelBuilder model) {
    this.file = file;
    this.model = model;
  }

  /** Takes the statement whose keyword {@code in} has just passed. */
  void readStatement(TextScanner in) {
    String keyword = in.word().toLowerCase(Locale.ROOT);
    if (!in.hasWord()) {
      return;
    }
    switch (keyword) {
      case "kd", "ke", "ks", "ns", "d", "tr", "pr", "pm" -> {
        if (!model.tolerating("a material's " + in.word(), () -> values.put(keyword, readValues(in)))) {
          unread.add("invalid values");
        }
      }
      case "map_kd", "map_ke", "map_d" -> maps.put(keyword, MtlMap.parse(in.rest()));
      case "bump", "map_bump", "norm", "map_kn", "disp", "map_disp" -> unread.add("normal map");
      case "map_ks", "map_ns", "refl", "map_refl" -> unread.add("specular map");
      case "map_pr", "map_pm", "map_ps", "map_rma", "map_orm" -> unread.add("metal-roughness map");
      case "decal" -> unread.add("decal");
      default -> {
        // Viewers ignore the ambient colour, the illumination model and the optical density.
      }
    }
  }

  Material toMaterial(String name) {
    Material.Builder material = new Material.Builder(name).emission(emission()).finish(finish());
    Texture texture = texture("map_kd", "base-colour texture");
    double[] diffuse = values.get("kd");
    // Some exporters write a black Kd to say that the texture replaces it.
    if (diffuse != null && !(texture != null && isBlack(diffuse))) {
      material.color(
          new float[] {Material.channel(diffuse[0]), Material.channel(diffuse[1]), Material.channel(diffuse[2])});
    }
    Texture opacityMap = texture("map_d", "opacity map");
    Texture cut = opacityMap == null
        ? null
        : model.orWarn("a texture", () -> model.textures().withOpacity(texture, opacityMap));
    if (cut != null || texture != null) {
      material.texture(cut == null ? texture : cut, maps.get(texture == null ? "map_d" : "map_kd").uvMap());
    }
    double opacity = opacity(name);
    unread.forEach(material::unread);
    return material.alpha(Textures.alphaMode(opacity, cut), opacity, 0.5).build();
  }

  /** Tr is 1 - d, but some exporters write it as another name for d. Where a file has both, d is the one to trust. */
  private double opacity(String name) {
    if (values.containsKey("d")) {
      if (number("d", 1) <= 0) {
        model.warn("the material " + name + " has \"d 0\", which makes it invisible.");
      }
      return number("d", 1);
    }
    return number("tr", 0) >= 1 ? 1 : 1 - number("tr", 0);
  }

  private Emission emission() {
    double[] stated = values.get("ke");
    Texture texture = texture("map_ke", "emission texture");
    if (texture == null) {
      return stated == null ? null : Emission.of(linear(stated), null, Material.UvMap.IDENTITY);
    }
    double[] factor = stated == null || isBlack(stated) ? new double[] {1, 1, 1} : linear(stated);
    return Emission.of(factor, texture, maps.get("map_ke").uvMap());
  }

  private Material.Finish finish() {
    double[] specular = values.getOrDefault("ks", new double[3]);
    Material.Finish phong = Material.Finish.ofPhong((specular[0] + specular[1] + specular[2]) / 3, number("ns", 0));
    return new Material.Finish(number("pm", phong.metallic()), number("pr", phong.roughness()), false);
  }

  private Texture texture(String keyword, String role) {
    MtlMap map = maps.get(keyword);
    Texture texture = map == null ? null : model.textures().named(file, map.file());
    if (map != null && texture == null) {
      unread.add(role);
    }
    return texture != null && map.clamped() ? texture.wrapped(Texture.Wrap.CLAMP, Texture.Wrap.CLAMP) : texture;
  }

  private double number(String keyword, double absent) {
    return values.containsKey(keyword) ? values.get(keyword)[0] : absent;
  }

  /** Three numbers, for which one may stand. */
  private static double[] readValues(TextScanner in) {
    in.nextWord();
    double first = in.wordIs("-halo") ? in.nextNumber() : in.number();
    return in.hasWord() ? new double[] {first, in.nextNumber(), in.nextNumber()} : new double[] {first, first, first};
  }

  private static double[] linear(double[] displayed) {
    return Arrays.stream(displayed).map(Srgb::decode).toArray();
  }

  private static boolean isBlack(double[] color) {
    return color[0] <= 0 && color[1] <= 0 && color[2] <= 0;
  }
}
