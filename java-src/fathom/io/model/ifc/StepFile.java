package fathom.io.model.ifc;

import fathom.InputException;
import fathom.io.model.builder.ModelBuilder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The entities of an ISO 10303-21 file. Most are never looked at, so arguments are parsed only when asked for. */
final class StepFile {
  private static final int MAX_NESTING = 100;

  /** A string, with its escapes still in it. */
  record Quoted(String text) {}

  /** A value with its type, such as IFCPARAMETERVALUE(1.). */
  record Typed(String type, List<Object> values) {}

  private final ModelBuilder model;
  private final String text;
  private final Map<Long, Entity> entities = new LinkedHashMap<>();
  private int at;

  StepFile(String text, ModelBuilder model) {
    this.model = model;
    this.text = text;
    skipSpace();
    if (!text.regionMatches(true, at, "ISO-10303-21", 0, 12)) {
      throw model.error("an IFC file starts with \"ISO-10303-21\", and this does not. If it is zipped or is ifcXML,"
          + " export it as plain IFC.");
    }
    Map<String, String> types = new HashMap<>();
    while (!text.regionMatches(true, at, "END-ISO-10303-21", 0, 16)) {
      if (peek() == '#') {
        long id = id();
        expect('=');
        String type = types.computeIfAbsent(word(), name -> name.toUpperCase(Locale.ROOT));
        entities.put(id, new Entity(this, id, type, at));
      }
      while (peek() != ';') {
        skipToken();
      }
      expect(';');
    }
  }

  Collection<Entity> entities() {
    return entities.values();
  }

  /**
   * The arguments that start at {@code offset}. Each is an Entity, a List, a Quoted, a Typed, null for $, or else the
   * String of a number or an enumeration.
   */
  List<Object> arguments(int offset) {
    at = offset;
    return list(0);
  }

  private List<Object> list(int depth) {
    if (depth == MAX_NESTING) {
      throw error("its lists nest deeper than the limit of " + MAX_NESTING);
    }
    expect('(');
    List<Object> values = new ArrayList<>();
    while (peek() != ')') {
      if (!values.isEmpty()) {
        expect(',');
      }
      values.add(value(depth));
    }
    expect(')');
    return values;
  }

  private Object value(int depth) {
    int start = at;
    if (peek() == '(') {
      return list(depth + 1);
    }
    if (peek() == '#') {
      long id = id();
      return entities.containsKey(id) ? entities.get(id) : new Entity(this, id, "missing entity", -1);
    }
    if (peek() == '\'') {
      skipToken();
      return new Quoted(text.substring(start + 1, text.lastIndexOf('\'', at - 1)));
    }
    String word = word().toUpperCase(Locale.ROOT);
    if (word.isEmpty()) {
      throw error("a value is missing");
    }
    return peek() == '(' ? new Typed(word, list(depth + 1)) : word.equals("$") ? null : word;
  }

  private long id() {
    at++;
    try {
      return Long.parseLong(word());
    } catch (NumberFormatException e) {
      throw error("# is not followed by a number");
    }
  }

  private String word() {
    int start = at;
    while (peek() > ' ' && "(),;='/#".indexOf(peek()) < 0) {
      at++;
    }
    String word = text.substring(start, at);
    skipSpace();
    return word;
  }

  private void expect(char wanted) {
    if (peek() != wanted) {
      throw error("expected " + wanted);
    }
    at++;
    skipSpace();
  }

  /** Moves over a string, in which a quote is doubled, or else over one character. */
  private void skipToken() {
    if (peek() != '\'') {
      at++;
    } else {
      while (peek() == '\'') {
        at = after("'", at + 1);
      }
    }
    skipSpace();
  }

  private void skipSpace() {
    while (at < text.length() && (text.charAt(at) <= ' ' || text.startsWith("/*", at))) {
      at = text.charAt(at) == '/' ? after("*/", at + 2) : at + 1;
    }
  }

  private int after(String mark, int from) {
    int found = text.indexOf(mark, from);
    return found < 0 ? text.length() : found + mark.length();
  }

  private char peek() {
    if (at >= text.length()) {
      throw model.error("it ends before \"END-ISO-10303-21\". It is truncated; export it again.");
    }
    return text.charAt(at);
  }

  private InputException error(String problem) {
    return model.error("on line " + (1 + text.chars().limit(at).filter(c -> c == '\n').count()) + ", "
        + problem + ".");
  }
}
