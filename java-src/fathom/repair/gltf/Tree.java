package fathom.repair.gltf;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** JSON as maps and lists. What is absent, or is not what the specification asks for, reads as empty. */
@SuppressWarnings("unchecked") // The parser makes no other maps or lists.
final class Tree {
  private Tree() {}

  static Map<String, Object> object(Object value, String... path) {
    return get(value, path) instanceof Map<?, ?> map ? (Map<String, Object>) map : new LinkedHashMap<>();
  }

  static List<Object> array(Object value, String... path) {
    return get(value, path) instanceof List<?> list ? (List<Object>) list : new ArrayList<>();
  }

  /** The objects in an array. */
  static List<Map<String, Object>> objects(Object value, String... path) {
    return array(value, path).stream().map(Tree::object).toList();
  }

  /** The object at a place in the array under {@code key}. */
  static Map<String, Object> item(Object value, String key, int index) {
    List<Object> items = array(value, key);
    return object(index >= 0 && index < items.size() ? items.get(index) : null);
  }

  /** An index, or -1. */
  static int index(Object value, String... path) {
    return get(value, path) instanceof Number number ? number.intValue() : -1;
  }

  static Object copy(Object value) {
    if (value instanceof Map) {
      Map<String, Object> copy = new LinkedHashMap<>();
      object(value).forEach((key, member) -> copy.put(key, copy(member)));
      return copy;
    }
    return value instanceof List<?> list ? new ArrayList<>(list.stream().map(Tree::copy).toList()) : value;
  }

  /** Visits every member of every object, but for what is within extras, which are the user's own. */
  static void visitMembers(Object value, Consumer<Map.Entry<String, Object>> visitor) {
    if (value instanceof List<?> list) {
      list.forEach(item -> visitMembers(item, visitor));
    } else if (value instanceof Map) {
      for (Map.Entry<String, Object> member : object(value).entrySet()) {
        if (!member.getKey().equals("extras")) {
          visitor.accept(member);
          visitMembers(member.getValue(), visitor);
        }
      }
    }
  }

  private static Object get(Object value, String... path) {
    Object found = value;
    for (String key : path) {
      found = found instanceof Map<?, ?> map ? map.get(key) : null;
    }
    return found;
  }
}
