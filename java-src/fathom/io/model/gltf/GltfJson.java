package fathom.io.model.gltf;

import fathom.InputException;
import fathom.io.model.builder.ModelBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A value in a glTF file's JSON, perhaps absent, that knows its key path for a message. */
final class GltfJson {
  private final ModelBuilder model;
  private final String path;
  private final Object value;

  GltfJson(ModelBuilder model, String path, Object value) {
    this.model = model;
    this.path = path;
    this.value = value;
  }

  String path() {
    return path;
  }

  boolean exists() {
    return value != null;
  }

  GltfJson get(String key) {
    if (exists() && !(value instanceof Map)) {
      throw mustBe("an object");
    }
    Object member = exists() ? ((Map<?, ?>) value).get(key) : null;
    return new GltfJson(model, path.isEmpty() ? key : path + "." + key, member);
  }

  /** The keys of an object; none if it is absent. */
  List<String> keys() {
    return exists() ? List.copyOf(members().keySet()) : List.of();
  }

  /** The members of an object itself, for a change to the JSON. */
  @SuppressWarnings("unchecked") // Json gives no other kind of map.
  Map<String, Object> members() {
    if (!(value instanceof Map)) {
      throw mustBe("an object");
    }
    return (Map<String, Object>) value;
  }

  GltfJson extension(String name) {
    return get("extensions").get(name);
  }

  void removeExtension(String name) {
    if (extension(name).exists()) {
      get("extensions").members().remove(name);
      members().remove("extensions", Map.of());
    }
  }

  /** The items of an array itself, for a change to the JSON. */
  @SuppressWarnings("unchecked") // Json gives no other kind of list.
  List<Object> elements() {
    return (List<Object>) list();
  }

  GltfJson or(GltfJson fallback) {
    return exists() ? this : fallback;
  }

  /** The length of an array; 0 if it is absent. */
  int size() {
    return list().size();
  }

  GltfJson at(int index) {
    return new GltfJson(model, path + "[" + index + "]", index < size() ? list().get(index) : null);
  }

  List<GltfJson> items() {
    List<GltfJson> items = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      items.add(at(i));
    }
    return items;
  }

  /** This value as an index into {@code array}. */
  int indexIn(GltfJson array) {
    int index = whole();
    if (index >= array.size()) {
      throw error("is " + index + ", but " + array.path + " has " + array.size() + " entries, counted from 0.");
    }
    return index;
  }

  /** The entry of {@code array} that this value is the index of. */
  GltfJson in(GltfJson array) {
    return array.at(indexIn(array));
  }

  int whole() {
    if (value instanceof Number number && number.intValue() >= 0 && number.intValue() == number.doubleValue()) {
      return number.intValue();
    }
    throw mustBe("a whole number from 0 to " + Integer.MAX_VALUE);
  }

  int whole(int absent) {
    return exists() ? whole() : absent;
  }

  double number() {
    if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      return number.doubleValue();
    }
    throw mustBe("a number");
  }

  double number(double absent) {
    return exists() ? number() : absent;
  }

  /** An array of as many numbers as {@code absent} has. */
  double[] numbers(double... absent) {
    if (exists() && size() != absent.length) {
      throw error("has " + size() + " numbers, and needs " + absent.length + ".");
    }
    double[] numbers = absent.clone();
    for (int i = 0; i < size(); i++) {
      numbers[i] = at(i).number();
    }
    return numbers;
  }

  String text(String absent) {
    if (exists() && !(value instanceof String)) {
      throw mustBe("a string");
    }
    return exists() ? (String) value : absent;
  }

  /** This object's name, or {@code unnamed} if it has none. */
  String name(String unnamed) {
    return get("name").value instanceof String name && !name.isBlank() ? name.strip() : unnamed;
  }

  boolean isTrue() {
    return value instanceof Boolean flag && flag;
  }

  boolean isFalse() {
    return value instanceof Boolean flag && !flag;
  }

  boolean is(String text) {
    return text.equals(value);
  }

  InputException error(String problem) {
    return model.error((path.isEmpty() ? "its JSON" : path) + " " + problem);
  }

  InputException mustBe(String kind) {
    String found = value instanceof Map ? "an object" : value instanceof List ? "an array"
        : value instanceof String ? '"' + value.toString() + '"' : exists() ? value.toString() : "missing";
    String brief = found.length() > 40 ? found.substring(0, 40) + "..." : found;
    return error("is " + brief + ", and must be " + kind + ".");
  }

  private List<?> list() {
    if (exists() && !(value instanceof List)) {
      throw mustBe("an array");
    }
    return exists() ? (List<?>) value : List.of();
  }
}
