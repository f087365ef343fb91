package fathom.io.model.gltf;

import fathom.mesh.Emission;
import fathom.mesh.Material;
import fathom.mesh.Material.AlphaMode;
import fathom.mesh.Srgb;
import fathom.mesh.Texture;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Reads the materials of a glTF file, each once. */
final class GltfMaterials {
  private static final String GLOSSY = "KHR_materials_pbrSpecularGlossiness";
  private static final String TRANSMISSION = "KHR_materials_transmission";
  private static final String STRENGTH = "KHR_materials_emissive_strength";
  private static final String UNLIT = "KHR_materials_unlit";
  private static final Set<String> READ = Set.of(GLOSSY, STRENGTH, UNLIT, "KHR_xmp_json_ld");
  /** Clear glass still reflects, so it is never drawn as fully invisible. */
  private static final double MAX_TRANSMISSION = 0.75;

  /**
   * A material, and what it takes from a primitive.
   *
   * @param uvs the attribute that holds the coordinates of its base-colour texture
   * @param emissionUvs the same for its emission texture, or null
   * @param usesAlpha whether the file has it heed the vertex alpha
   */
  record Binding(Material material, String uvs, String emissionUvs, boolean usesAlpha) {}

  private final GltfFile file;
  private final GltfTextures textures;
  private final Map<Integer, Binding> bindings = new HashMap<>();

  GltfMaterials(GltfFile file) {
    this.file = file;
    textures = file.textures();
  }

  /** The primitive's material. One with none gets the specification's default, whose looks count as unknown. */
  Binding of(GltfJson primitive) {
    GltfJson all = file.get("materials");
    int index = Math.min(primitive.get("material").whole(all.size()), all.size());
    if (primitive.get("material").exists() && index == all.size()) {
      file.model.warn("the material " + primitive.get("material").whole() + " is not in the file, and is left out.");
    }
    return bindings.computeIfAbsent(index, unused -> read(all.at(index)));
  }

  private Binding read(GltfJson json) {
    Material.Builder material = start(json);
    GltfJson factor = member(json, "baseColorFactor", "diffuseFactor");
    double[] linear = factor.numbers(1, 1, 1, 1);
    if (factor.exists()) {
      material.color(new float[] {Srgb.encode(linear[0]), Srgb.encode(linear[1]), Srgb.encode(linear[2])});
    }
    AlphaMode mode = alphaMode(json);
    GltfJson base = member(json, "baseColorTexture", "diffuseTexture");
    Texture texture = texture(base, "base-colour texture", material);
    material.texture(texture != null && mode == AlphaMode.OPAQUE ? texture.opaque() : texture, GltfTextures.uvMap(base))
        .sides(json.get("doubleSided").isTrue() ? Material.Sides.BOTH : Material.Sides.FRONT);
    GltfJson glow = json.get("emissiveTexture");
    // A viewer draws a model whose lighting is misspelt, and so does fathom.
    boolean lit = file.model.tolerating("part of a material", () -> readLighting(json, material));
    if (!lit) {
      material.unread("invalid values");
    }
    double transmitted = lit ? MAX_TRANSMISSION * transmission(json) : 0;
    material.alpha(transmitted > 0 ? AlphaMode.BLEND : mode,
        (mode == AlphaMode.OPAQUE ? 1 : linear[3]) * (1 - transmitted),
            lit ? json.get("alphaCutoff").number(0.5) : 0.5);
    Material built = material.build();
    boolean glows = built.emission() != null && built.emission().texture() != null;
    return new Binding(built, GltfTextures.uvAttribute(base), glows ? GltfTextures.uvAttribute(glow) : null,
        mode != AlphaMode.OPAQUE);
  }

  /** In a converted file, the extras say what the conversion could not carry over. */
  private Material.Builder start(GltfJson json) {
    if (!file.converted()) {
      return new Material.Builder(json.exists() ? json.name("") : null);
    }
    GltfJson extras = json.get("extras");
    Material.Builder material =
        new Material.Builder(json.exists() && !extras.get("placeholder").isTrue() ? json.name("") : null);
    extras.get("unconverted").items().forEach(map -> material.unread(map.text("")));
    note(extras.get("opacityTexture"), "opacity map", material);
    return material;
  }

  private AlphaMode alphaMode(GltfJson json) {
    GltfJson mode = json.get("alphaMode");
    for (AlphaMode known : AlphaMode.values()) {
      if (mode.is(known.name())) {
        return known;
      }
    }
    if (mode.exists()) {
      file.model.warn(mode.path() + " is not OPAQUE, MASK or BLEND, and counts as OPAQUE.");
    }
    return AlphaMode.OPAQUE;
  }

  private void readLighting(GltfJson json, Material.Builder material) {
    json.get("alphaCutoff").number(0);
    if (json.extension(UNLIT).exists()) {
      material.finish(new Material.Finish(0, 1, true));
      return;
    }
    GltfJson metal = json.get("pbrMetallicRoughness");
    GltfJson glossy = json.extension(GLOSSY);
    if (glossy.exists()) {
      double[] specular = glossy.get("specularFactor").numbers(1, 1, 1);
      material.finish(new Material.Finish((specular[0] + specular[1] + specular[2]) / 3,
          1 - glossy.get("glossinessFactor").number(1), false));
    } else {
      material.finish(
          new Material.Finish(metal.get("metallicFactor").number(1), metal.get("roughnessFactor").number(1), false));
    }
    readEmission(json, material);
    note(json.get("normalTexture"), "normal map", material);
    note(json.get("occlusionTexture"), "occlusion map", material);
    note(metal.get("metallicRoughnessTexture"), "metal-roughness map", material);
    note(glossy.get("specularGlossinessTexture"), "specular map", material);
    boolean transmits = transmission(json) > 0;
    for (String extension : json.get("extensions").keys()) {
      if (!READ.contains(extension) && (transmits || !extension.equals(TRANSMISSION))) {
        material.unread(extension);
      }
    }
  }

  private void readEmission(GltfJson json, Material.Builder material) {
    double[] light = json.get("emissiveFactor").numbers(0, 0, 0);
    for (int i = 0; i < light.length; i++) {
      light[i] *= json.extension(STRENGTH).get("emissiveStrength").number(1);
    }
    if (light[0] > 0 || light[1] > 0 || light[2] > 0) {
      GltfJson use = json.get("emissiveTexture");
      GltfTextures.uvAttribute(use);
      material.emission(Emission.of(light, texture(use, "emission texture", material), GltfTextures.uvMap(use)));
    }
  }

  /** The share of light that passes through. Metal passes none, unless a map says where it is not metal. */
  private static double transmission(GltfJson json) {
    GltfJson metal = json.get("pbrMetallicRoughness");
    if (json.extension(UNLIT).exists() || !json.extension(TRANSMISSION).exists()) {
      return 0;
    }
    double metallic = metal.get("metallicRoughnessTexture").exists() ? 0 : metal.get("metallicFactor").number(1);
    return Material.channel(json.extension(TRANSMISSION).get("transmissionFactor").number(0))
        * (1.0 - Material.channel(metallic));
  }

  private Texture texture(GltfJson use, String role, Material.Builder material) {
    Texture texture = use.exists() ? textures.read(use) : null;
    if (texture == null) {
      note(use, role, material);
    }
    return texture;
  }

  private static void note(GltfJson member, String what, Material.Builder material) {
    if (member.exists()) {
      material.unread(what);
    }
  }

  private static GltfJson member(GltfJson material, String metallicKey, String glossyKey) {
    return material.get("pbrMetallicRoughness").get(metallicKey).or(material.extension(GLOSSY).get(glossyKey));
  }
}
