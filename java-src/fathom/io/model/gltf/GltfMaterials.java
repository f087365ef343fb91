package fathom.io.model.gltf;

import fathom.InputException;
import fathom.io.Images;
import fathom.mesh.Material;
import fathom.mesh.Texture;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The base colours and textures of a glTF file. A texture that cannot be had is a warning. */
final class GltfMaterials {
  private final GltfFile file;
  private final Map<Integer, Optional<Texture>> images = new HashMap<>();

  GltfMaterials(GltfFile file) {
    this.file = file;
  }

  /** The JSON of a primitive's material, which may be absent. */
  GltfJson of(GltfJson primitive) {
    GltfJson reference = primitive.get("material");
    if (reference.exists() && reference.whole() >= file.get("materials").size()) {
      file.model.warn("the material " + reference.whole() + " is not in the file, and is left out.");
    }
    return reference.exists() ? file.get("materials").at(reference.whole()) : reference;
  }

  Material read(GltfJson material) {
    GltfJson factor = member(material, "baseColorFactor", "diffuseFactor");
    double[] linear = factor.numbers(1, 1, 1, 1);
    float[] color = {displayed(linear[0]), displayed(linear[1]), displayed(linear[2])};
    GltfJson use = textureUse(material);
    return new Material.Builder("").color(factor.exists() ? color : null)
        .texture(use.exists() ? texture(use) : null, uvMap(use)).build();
  }

  /** The name of the attribute that holds the texture coordinates for {@code material}. */
  static String uvAttribute(GltfJson material) {
    GltfJson use = textureUse(material);
    return "TEXCOORD_" + use.extension("KHR_texture_transform").get("texCoord").or(use.get("texCoord")).whole(0);
  }

  /** glTF's colours are linear light; this is the sRGB value that shows one. */
  static float displayed(double linear) {
    return Material.channel(linear <= 0.0031308 ? 12.92 * linear : 1.055 * StrictMath.pow(linear, 1 / 2.4) - 0.055);
  }

  private static GltfJson textureUse(GltfJson material) {
    return member(material, "baseColorTexture", "diffuseTexture");
  }

  private static GltfJson member(GltfJson material, String metallicKey, String glossyKey) {
    return material.get("pbrMetallicRoughness").get(metallicKey)
        .or(material.extension("KHR_materials_pbrSpecularGlossiness").get(glossyKey));
  }

  /** The texture's own transform, and then a flip, since glTF's v points down the picture. */
  private static Material.UvMap uvMap(GltfJson use) {
    GltfJson transform = use.extension("KHR_texture_transform");
    double[] offset = transform.get("offset").numbers(0, 0);
    double[] scale = transform.get("scale").numbers(1, 1);
    double sin = StrictMath.sin(transform.get("rotation").number(0));
    double cos = StrictMath.cos(transform.get("rotation").number(0));
    return new Material.UvMap(cos * scale[0], sin * scale[1], offset[0],
        sin * scale[0], -cos * scale[1], 1 - offset[1]);
  }

  private Texture texture(GltfJson use) {
    try {
      int image = use.get("index").in(file.get("textures")).get("source").indexIn(file.get("images"));
      return images.computeIfAbsent(image, index -> Optional.ofNullable(decode(file.get("images").at(index))))
          .orElse(null);
    } catch (InputException e) {
      file.model.warn("a texture is left out. " + e.getMessage());
      return null;
    }
  }

  private Texture decode(GltfJson image) {
    byte[] encoded = image.get("uri").exists()
        ? GltfFile.embedded(image.get("uri"))
        : GltfFile.copy(file.view(image.get("bufferView").in(file.get("bufferViews"))));
    return encoded == null
        ? file.model.texture(file.path, file.fileName(image.get("uri")))
        : Images.texture(encoded, image.path());
  }
}
