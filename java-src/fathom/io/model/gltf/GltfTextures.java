package fathom.io.model.gltf;

import fathom.mesh.Material;
import fathom.mesh.Texture;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reads the textures of a glTF file. One that cannot be had is a warning. */
final class GltfTextures {
  private static final int CLAMP_TO_EDGE = 33_071;
  private static final int MIRRORED_REPEAT = 33_648;

  private final GltfFile file;
  private final Map<Integer, Optional<Texture>> images = new HashMap<>();

  GltfTextures(GltfFile file) {
    this.file = file;
  }

  /** The texture that a material's {@code use} of one names, or null. */
  Texture read(GltfJson use) {
    return file.model.orWarn("a texture", () -> {
      GltfJson texture = use.get("index").in(file.get("textures"));
      Texture picture = image(source(texture).indexIn(file.get("images")));
      GltfJson sampler = file.get("samplers").at(texture.get("sampler").whole(Integer.MAX_VALUE));
      return picture == null ? null : picture.wrapped(wrap(sampler.get("wrapS")), wrap(sampler.get("wrapT")));
    });
  }

  /** The picture of one of the images, or null. */
  Texture image(int index) {
    return images.computeIfAbsent(index, this::decode).orElse(null);
  }

  /** Notes the picture of an image that was added to the file. */
  void put(int index, Texture picture) {
    images.put(index, Optional.of(picture));
  }

  /** The name of the attribute that holds the texture coordinates for {@code use}. */
  static String uvAttribute(GltfJson use) {
    return "TEXCOORD_" + use.extension("KHR_texture_transform").get("texCoord").or(use.get("texCoord")).whole(0);
  }

  /** The texture's own transform, and then a flip, since glTF's v points down the picture. */
  static Material.UvMap uvMap(GltfJson use) {
    GltfJson transform = use.extension("KHR_texture_transform");
    double[] offset = transform.get("offset").numbers(0, 0);
    double[] scale = transform.get("scale").numbers(1, 1);
    double sin = StrictMath.sin(transform.get("rotation").number(0));
    double cos = StrictMath.cos(transform.get("rotation").number(0));
    return new Material.UvMap(cos * scale[0], sin * scale[1], offset[0],
        sin * scale[0], -cos * scale[1], 1 - offset[1]);
  }

  /** A viewer prefers WebP to the fallback. A format that is not read is named by the warning on its picture. */
  private static GltfJson source(GltfJson texture) {
    GltfJson source = texture.extension("EXT_texture_webp").get("source").or(texture.get("source"));
    for (String extension : texture.get("extensions").keys()) {
      source = source.or(texture.extension(extension).get("source"));
    }
    return source;
  }

  private static Texture.Wrap wrap(GltfJson mode) {
    return switch (mode.whole(0)) {
      case CLAMP_TO_EDGE -> Texture.Wrap.CLAMP;
      case MIRRORED_REPEAT -> Texture.Wrap.MIRROR;
      default -> Texture.Wrap.REPEAT;
    };
  }

  private Optional<Texture> decode(int index) {
    GltfJson image = file.get("images").at(index);
    return Optional.ofNullable(file.model.orWarn("a texture", () -> {
      byte[] encoded = image.get("uri").exists()
          ? GltfFile.embedded(image.get("uri"))
          : GltfFile.copy(file.view(image.get("bufferView").in(file.get("bufferViews"))));
      return encoded == null
          ? file.model.textures().named(file.path, file.fileName(image.get("uri")))
          : file.model.textures().embedded(encoded, image.path());
    }));
  }
}
