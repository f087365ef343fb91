package fathom.io.model.assimp.worker;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** The properties of one of Assimp's materials, by the keys of its material.h. Only a stack's first texture is kept. */
final class MaterialProperties {
  private static final int FLOAT = 1;
  private static final int DOUBLE = 2;
  private static final int STRING = 3;

  private final Map<String, Struct> properties = new HashMap<>();
  private boolean layered;

  MaterialProperties(Struct material) {
    for (Struct property : material.children("Properties", "MaterialProperty")) {
      if (property.integer("Index") == 0) {
        properties.put(property.text("Key") + property.integer("Semantic"), property);
      } else {
        layered = true;
      }
    }
  }

  /** Whether some texture has others stacked on it. */
  boolean isLayered() {
    return layered;
  }

  /** A string, or null. {@code slot} is the aiTextureType that the property belongs to, or 0. */
  String text(String key, int slot) {
    Struct property = properties.get(key + slot);
    return property == null || property.integer("Type") != STRING ? null : Struct.textAt(property.pointer("Data"));
  }

  /** As many numbers as {@code absent} has, which also stands in for those that are missing or not finite. */
  double[] numbers(String key, int slot, double... absent) {
    Struct property = properties.get(key + slot);
    double[] numbers = absent.clone();
    if (property != null && property.integer("Type") != STRING) {
      ByteBuffer data = property.array("Data", 0, property.integer("DataLength"));
      // A UV transform is floats, under the type for plain bytes.
      int type = key.equals("$tex.uvtrafo") ? FLOAT : property.integer("Type");
      for (int i = 0; i < numbers.length && data.remaining() >= (type == DOUBLE ? 8 : 4); i++) {
        double stored = type == FLOAT ? data.getFloat() : type == DOUBLE ? data.getDouble() : data.getInt();
        numbers[i] = Double.isFinite(stored) ? stored : absent[i];
      }
    }
    return numbers;
  }

  double number(String key, int slot, double absent) {
    return numbers(key, slot, absent)[0];
  }
}
