package fathom.io.model.assimp.worker;

import static fathom.io.model.builder.GlbWriter.object;
import static java.nio.charset.StandardCharsets.UTF_8;

import fathom.io.model.builder.GlbWriter;
import fathom.mesh.Material;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Makes glTF materials of Assimp's. What glTF has no place for goes in a material's extras: "unconverted" names the
 * maps that are left out, and "opacityTexture" is for the reader to merge.
 */
final class MaterialConverter {
  // These are values of aiTextureType.
  private static final int[] DIFFUSE = {1, 12};
  private static final int[] EMISSIVE = {4, 14};
  private static final int[] NORMAL = {6, 13};
  private static final int[] OPACITY = {8};
  private static final Map<String, List<Integer>> UNCONVERTED = Map.of("specular map", List.of(2, 7, 11),
      "bump map", List.of(5, 9), "occlusion map", List.of(10, 17), "metal-roughness map", List.of(15, 16));

  /** glTF's code for each aiTextureMapMode: wrap, clamp, mirror and decal. */
  private static final int[] WRAPS = {10_497, 33_071, 33_648, 33_071};
  private static final int MAX_UV_SET = 7;

  private final List<MaterialProperties> materials;
  private final Map<String, Struct> embedded = new HashMap<>();
  private final GlbWriter glb;
  private final Map<Integer, Optional<Integer>> converted = new HashMap<>();
  private final Map<String, Integer> images = new HashMap<>();
  private final Map<List<Integer>, Integer> textures = new HashMap<>();

  MaterialConverter(Struct scene, GlbWriter glb) {
    materials = scene.children("Materials", "Material").stream().map(MaterialProperties::new).toList();
    this.glb = glb;
    List<Struct> pictures = scene.children("Textures", "Texture");
    for (int i = 0; i < pictures.size(); i++) {
      // A height of 0 marks the bytes of a picture file. These formats embed nothing else.
      if (pictures.get(i).integer("Height") == 0 && pictures.get(i).integer("Width") > 0) {
        embedded.put("*" + i, pictures.get(i));
        embedded.put(pictures.get(i).text("Filename"), pictures.get(i));
        embedded.putIfAbsent(baseName(pictures.get(i).text("Filename")), pictures.get(i));
      }
    }
  }

  /** The index in the GLB of one of the scene's materials, or null for glTF's default. */
  Integer index(int material) {
    return converted.computeIfAbsent(material, unused -> {
      Map<String, Object> json = material < materials.size() ? convert(materials.get(material)) : null;
      return json == null ? Optional.empty() : Optional.of(glb.add("materials", json));
    }).orElse(null);
  }

  /** How many sets of texture coordinates a mesh with this material must have. */
  int uvSetCount(int material) {
    return material >= materials.size() ? 0 : 1 + List.of(DIFFUSE, EMISSIVE, NORMAL, OPACITY).stream()
        .flatMapToInt(IntStream::of).map(slot -> uvSet(materials.get(material), slot)).max().orElse(0);
  }

  private Map<String, Object> convert(MaterialProperties material) {
    String name = Optional.ofNullable(material.text("?mat.name", 0)).orElse("");
    if (name.equals("DefaultMaterial")) {
      return null;
    }
    boolean bothSides = material.number("$mat.twosided", 0, 0) != 0;
    Map<String, Object> base = use(material, DIFFUSE);
    Map<String, Object> glow = use(material, EMISSIVE);
    Map<String, Object> opacityMap = use(material, OPACITY);
    double[] rgb = base != null ? new double[] {1, 1, 1}
        : material.numbers("$clr.base", 0, material.numbers("$clr.diffuse", 0, 1, 1, 1));
    List<Double> color =
        GlbWriter.baseColor(rgb[0], rgb[1], rgb[2], opacityMap != null ? 1 : material.number("$mat.opacity", 0, 1));
    double[] light = glow != null ? new double[] {1, 1, 1} : material.numbers("$clr.emissive", 0, 0, 0, 0);
    double[] specular = material.numbers("$clr.specular", 0, 0, 0, 0);
    double roughness = Material.Finish.ofPhong(specular[0] + specular[1] + specular[2],
        material.number("$mat.shininess", 0, 0)).roughness();
    return object("name", name, "doubleSided", bothSides ? true : null,
        "alphaMode", color.get(3) < 1 ? "BLEND" : null,
        "pbrMetallicRoughness", object("baseColorFactor", color, "baseColorTexture", base,
            "metallicFactor", (double) Material.channel(material.number("$mat.metallicFactor", 0, 0)),
            "roughnessFactor", roughness),
        "emissiveFactor", GlbWriter.linear(light), "emissiveTexture", glow, "normalTexture", use(material, NORMAL),
        "extras", object("opacityTexture", opacityMap, "unconverted", unconverted(material)));
  }

  private static List<String> unconverted(MaterialProperties material) {
    List<String> maps = new ArrayList<>(UNCONVERTED.keySet().stream().sorted()
        .filter(map -> UNCONVERTED.get(map).stream().anyMatch(slot -> material.text("$tex.file", slot) != null))
        .toList());
    if (material.isLayered()) {
      maps.add("layered texture");
    }
    if (material.numbers("$tex.uvtrafo", DIFFUSE[0], 0, 0, 1, 1, 0)[4] != 0) {
      maps.add("texture rotation");
    }
    return maps;
  }

  /** A material's use of the first of {@code slots} that has a texture, or null. */
  private Map<String, Object> use(MaterialProperties material, int[] slots) {
    for (int slot : slots) {
      String file = material.text("$tex.file", slot);
      if (file != null && !file.isBlank()) {
        List<Integer> key = List.of(images.computeIfAbsent(file, this::addImage),
            WRAPS[(int) material.number("$tex.mapmodeu", slot, 0) & 3],
            WRAPS[(int) material.number("$tex.mapmodev", slot, 0) & 3]);
        int texture = textures.computeIfAbsent(key, unused -> glb.add("textures", object("source", key.get(0),
            "sampler", glb.add("samplers", object("wrapS", key.get(1), "wrapT", key.get(2))))));
        return object("index", texture, "texCoord", uvSet(material, slot), "extensions", transform(material, slot));
      }
    }
    return null;
  }

  /** The same shift and scale, for coordinates whose v points down. */
  private Map<String, Object> transform(MaterialProperties material, int slot) {
    double[] map = material.numbers("$tex.uvtrafo", slot, 0, 0, 1, 1);
    if (map[0] == 0 && map[1] == 0 && map[2] == 1 && map[3] == 1) {
      return null;
    }
    glb.useExtension("KHR_texture_transform");
    return object("KHR_texture_transform",
        object("offset", List.of(map[0], 1 - map[3] - map[1]), "scale", List.of(map[2], map[3])));
  }

  private int addImage(String file) {
    Struct picture = embedded.getOrDefault(file, embedded.get(baseName(file)));
    if (picture == null) {
      String uri = URLEncoder.encode(file.replace('\\', '/'), UTF_8).replace("+", "%20").replace("%2F", "/");
      return glb.add("images", object("uri", uri));
    }
    return glb.add("images", object("name", baseName(picture.text("Filename")),
        "bufferView", glb.view(picture.array("pcData", 0, picture.integer("Width"))),
        "mimeType", picture.array("pcData", 0, 1).get() == (byte) 0xFF ? "image/jpeg" : "image/png"));
  }

  private static int uvSet(MaterialProperties material, int slot) {
    return (int) Math.max(0, Math.min(MAX_UV_SET, material.number("$tex.uvwsrc", slot, 0)));
  }

  private static String baseName(String file) {
    return file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1).toLowerCase(Locale.ROOT);
  }
}
