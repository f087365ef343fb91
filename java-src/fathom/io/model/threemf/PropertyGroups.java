package fathom.io.model.threemf;

import fathom.io.model.builder.ModelBuilder;
import fathom.mesh.Material;
import fathom.mesh.Texture;
import fathom.util.DoubleList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The resources of one model entry that triangles take their looks from. */
final class PropertyGroups {
  private static final Pattern COLOR = Pattern.compile("#\\p{XDigit}{6}(\\p{XDigit}{2})?");

  /** How a group's entries apply to a triangle. */
  enum Kind { MATERIALS, COLORS, COORDINATES, LAYERS, UNREAD }

  /**
   * A resource with its entries.
   *
   * @param materials one for each entry of MATERIALS, and otherwise one for the whole group
   * @param values red, green and blue for each of COLORS; u and v for each of COORDINATES; for each of LAYERS, the
   *     entry of {@code shown} that it holds
   * @param shown the layer of LAYERS that is drawn, or null
   */
  record Group(Kind kind, List<Material> materials, DoubleList values, Group shown) {
    int size() {
      return switch (kind) {
        case MATERIALS -> materials.size();
        case COLORS -> values.size() / 3;
        case COORDINATES -> values.size() / 2;
        case LAYERS -> values.size();
        case UNREAD -> Integer.MAX_VALUE;
      };
    }
  }

  private final Archive archive;
  private final ModelBuilder model;
  private final Map<Integer, Group> groups = new HashMap<>();
  private final Map<Integer, Texture> textures = new HashMap<>();
  private Group current;

  PropertyGroups(Archive archive, ModelBuilder model) {
    this.archive = archive;
    this.model = model;
  }

  /** The group with this id, or null. */
  Group get(int id) {
    return groups.get(id);
  }

  /** Takes an element, if it is part of a group. */
  void read(Xml xml) {
    switch (xml.name()) {
      case "basematerials" -> start(xml, Kind.MATERIALS, null, null);
      case "colorgroup" -> start(xml, Kind.COLORS, Material.unnamed(), null);
      case "compositematerials" -> start(xml, Kind.UNREAD, new Material.Builder("").unread("mixture").build(), null);
      case "texture2d" -> textures.put(xml.whole("id"), model.orWarn("a texture", () -> texture(xml)));
      case "texture2dgroup" -> start(xml, Kind.COORDINATES, textured(textures.get(xml.whole("texid"))), null);
      case "multiproperties" -> startLayers(xml);
      case "base" -> within(xml, Kind.MATERIALS).materials().add(baseMaterial(xml));
      case "color" -> add(within(xml, Kind.COLORS), 3, color(xml, "color"));
      case "tex2coord" -> add(within(xml, Kind.COORDINATES), 2, xml.number("u"), xml.number("v"));
      case "multi" -> add(within(xml, Kind.LAYERS), 1, xml.number("pindices", words(xml, "pindices")[0]));
      default -> {
        // The rest is geometry, or does not bear on looks.
      }
    }
  }

  private void start(Xml xml, Kind kind, Material material, Group shown) {
    current = new Group(kind, new ArrayList<>(), new DoubleList(model.heap()), shown);
    if (material != null) {
      current.materials().add(material);
    }
    groups.put(xml.whole("id"), current);
  }

  private void startLayers(Xml xml) {
    Group first = groups.get((int) xml.number("pids", words(xml, "pids")[0]));
    model.warn("its layered materials are drawn as their first layer.");
    start(xml, Kind.LAYERS, null, first == null || first.kind() == Kind.LAYERS ? null : first);
  }

  private Group within(Xml xml, Kind kind) {
    if (current == null || current.kind() != kind) {
      throw xml.error("<" + xml.name() + "> is not in a group of its kind.");
    }
    return current;
  }

  private static void add(Group group, int count, double... values) {
    for (int i = 0; i < count; i++) {
      group.values().add(values[i]);
    }
  }

  private static String[] words(Xml xml, String attribute) {
    return xml.text(attribute, "").split("\\s+", -1);
  }

  private Material baseMaterial(Xml xml) {
    model.heap().reserve(512);
    double[] rgba = color(xml, "displaycolor");
    // Some writers leave the alpha of a solid colour at 0.
    boolean clear = rgba[3] > 0 && rgba[3] < 1;
    return new Material.Builder(xml.text("name", ""))
        .color(new float[] {(float) rgba[0], (float) rgba[1], (float) rgba[2]})
        .alpha(clear ? Material.AlphaMode.BLEND : Material.AlphaMode.OPAQUE, rgba[3], 0.5).build();
  }

  private double[] color(Xml xml, String attribute) {
    String text = xml.text(attribute, "");
    double[] rgba = {1, 1, 1, 1};
    if (!COLOR.matcher(text).matches()) {
      model.warn("a colour that is not of the form #RRGGBB is drawn as white.");
      return rgba;
    }
    for (int i = 0; i < text.length() / 2; i++) {
      rgba[i] = Integer.parseInt(text, 1 + 2 * i, 3 + 2 * i, 16) / 255.0;
    }
    return rgba;
  }

  private Texture texture(Xml xml) {
    String path = xml.text("path", "");
    return model.textures().embedded(archive.bytes(path), path)
        .wrapped(wrap(xml.text("tilestyleu", "wrap")), wrap(xml.text("tilestylev", "wrap")));
  }

  private static Texture.Wrap wrap(String style) {
    return style.equals("wrap")
        ? Texture.Wrap.REPEAT
        : style.equals("mirror") ? Texture.Wrap.MIRROR : Texture.Wrap.CLAMP;
  }

  private static Material textured(Texture texture) {
    Material.Builder material = new Material.Builder("").texture(texture, Material.UvMap.IDENTITY);
    return (texture == null ? material.unread("base-colour texture") : material).build();
  }
}
