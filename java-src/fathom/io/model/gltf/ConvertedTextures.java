package fathom.io.model.gltf;

import static fathom.io.model.builder.GlbWriter.object;

import fathom.io.Images;
import fathom.io.model.builder.Textures;
import fathom.mesh.Material;
import fathom.mesh.Texture;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Brings the textures of a file that Assimp converted into the forms that glTF has. */
final class ConvertedTextures {
  private final GltfFile file;
  private final Map<List<Integer>, Cutout> cutouts = new HashMap<>();

  /** A texture whose alpha is an opacity map's. */
  private record Cutout(long texture, Material.AlphaMode mode) {}

  private ConvertedTextures(GltfFile file) {
    this.file = file;
  }

  /** Moves each opacity map into the alpha of its material's base-colour texture. */
  static void mergeOpacityMaps(GltfFile file) {
    ConvertedTextures textures = new ConvertedTextures(file);
    for (GltfJson material : file.get("materials").items()) {
      GltfJson map = material.get("extras").get("opacityTexture");
      if (map.exists()) {
        textures.merge(material, map);
      }
    }
  }

  /** Embeds as PNG each picture that is of a format, such as TGA, which a glTF viewer would not show. */
  static void embedForeignPictures(GltfFile file) {
    for (int index = 0; index < file.get("images").size(); index++) {
      GltfJson image = file.get("images").at(index);
      boolean usual = image.get("uri").exists()
          ? image.get("uri").text("").matches("(?is).*\\.(png|jpe?g)")
          : List.of((byte) 0x89, (byte) 0xFF).contains(file.view(image.get("bufferView").whole()).get(0));
      Texture picture = usual ? null : file.textures().image(index);
      if (picture != null) {
        embed(picture, image, file);
      }
    }
  }

  private void merge(GltfJson material, GltfJson map) {
    GltfJson base = material.get("pbrMetallicRoughness").get("baseColorTexture");
    Cutout cutout = cutouts.computeIfAbsent(List.of(base.get("index").whole(-1), map.get("index").whole()),
        unused -> file.model.orWarn("a texture", () -> cutout(base, map)));
    if (cutout != null) {
      Map<String, Object> use = new LinkedHashMap<>(base.or(map).members());
      use.put("index", cutout.texture());
      material.get("pbrMetallicRoughness").members().put("baseColorTexture", use);
      material.members().put("alphaMode", cutout.mode().name());
      material.get("extras").members().remove("opacityTexture");
    }
  }

  private Cutout cutout(GltfJson base, GltfJson map) {
    Texture opacity = file.textures().read(map);
    Texture color = base.exists() ? file.textures().read(base) : null;
    if (opacity == null || (base.exists() && color == null)) {
      return null;
    }
    GltfJson source = base.or(map).get("index").in(file.get("textures"));
    if (base.exists()
        && source.get("source").whole() == map.get("index").in(file.get("textures")).get("source").whole()) {
      // Exporters name the colour texture here whether or not it has any alpha.
      return new Cutout(base.get("index").whole(), Textures.alphaMode(1, color));
    }
    Texture merged = file.model.textures().withOpacity(color, opacity);
    int image = file.append("images", new LinkedHashMap<>());
    embed(merged, file.get("images").at(image), file);
    file.textures().put(image, merged);
    return new Cutout(file.append("textures", object("source", (long) image,
        "sampler", (long) source.get("sampler").whole())), Textures.alphaMode(1, merged));
  }

  private static void embed(Texture picture, GltfJson image, GltfFile file) {
    int view = image.get("bufferView").exists()
        ? image.get("bufferView").whole()
        : file.append("bufferViews", new LinkedHashMap<>());
    file.fill(file.get("bufferViews").at(view), ByteBuffer.wrap(Images.png(picture)));
    image.members().remove("uri");
    image.members().putAll(Map.of("bufferView", (long) view, "mimeType", "image/png"));
  }
}
