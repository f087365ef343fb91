package fathom.io.model.ifc;

import fathom.io.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One line of an IFC file. Its attributes go by position, counted from 0. One that does not fit is a Skipped. */
final class Entity {
  private static final Pattern ESCAPE = Pattern.compile("''|\\\\\\\\|\\\\X\\\\(\\p{XDigit}{2})|\\\\S\\\\(.)"
      + "|\\\\X2\\\\(\\p{XDigit}*+)\\\\X0\\\\");

  final long id;
  final String type;
  private final StepFile file;
  private final int offset;
  private List<Object> attributes;

  Entity(StepFile file, long id, String type, int offset) {
    this.file = file;
    this.id = id;
    this.type = type;
    this.offset = offset;
  }

  List<Object> attributes() {
    if (attributes == null) {
      attributes = isMissing() ? List.of() : file.arguments(offset);
    }
    return attributes;
  }

  /** Null if it is unset, or if this version of the schema has no such attribute. */
  Object get(int index) {
    return index < attributes().size() ? attributes().get(index) : null;
  }

  boolean is(String name) {
    return type.equals(name);
  }

  /** Whether it is only referred to, and is not in the file. */
  boolean isMissing() {
    return offset < 0;
  }

  Entity entity(int index) {
    if (get(index) instanceof Entity entity) {
      return entity;
    }
    throw invalid();
  }

  List<?> list(int index) {
    if (isMissing()) {
      throw invalid();
    }
    return get(index) == null ? List.of() : asList(get(index));
  }

  List<Entity> entities(int index) {
    List<Entity> entities = new ArrayList<>();
    for (Object item : list(index)) {
      if (item instanceof Entity entity) {
        entities.add(entity);
      }
    }
    return entities;
  }

  double number(int index) {
    return asNumber(get(index));
  }

  double number(int index, double absent) {
    return get(index) == null ? absent : number(index);
  }

  /** A string with its escapes undone; empty if it is unset. */
  String text(int index) {
    return get(index) instanceof StepFile.Quoted quoted
        ? ESCAPE.matcher(quoted.text()).replaceAll(match -> Matcher.quoteReplacement(unescaped(match))).strip()
        : "";
  }

  List<?> asList(Object value) {
    if (value instanceof List<?> list) {
      return list;
    }
    throw invalid();
  }

  double asNumber(Object value) {
    Object bare = value instanceof StepFile.Typed typed && typed.values().size() == 1 ? typed.values().get(0) : value;
    try {
      double number = bare instanceof String word ? Numbers.parse(word) : Double.NaN;
      if (Double.isFinite(number)) {
        return number;
      }
    } catch (NumberFormatException e) {
      throw invalid();
    }
    throw invalid();
  }

  /** The item of {@code items} that {@code index} names, counted from 1. */
  <T> T pick(List<T> items, Object index) {
    double place = asNumber(index);
    if (place < 1 || place > items.size()) {
      throw invalid();
    }
    return items.get((int) place - 1);
  }

  Skipped invalid() {
    return new Skipped(
        isMissing() ? "refers to an entity that the file lacks" : "has an " + type + " that is not valid");
  }

  Skipped unread() {
    return isMissing() ? invalid() : new Skipped("is built with " + type + ", which fathom does not read");
  }

  private static String unescaped(MatchResult match) {
    if (match.group(2) != null) {
      return Character.toString((char) (match.group(2).charAt(0) + 128));
    }
    String digits = match.group(1) != null ? "00" + match.group(1) : match.group(3);
    if (digits == null) {
      return match.group().substring(1);
    }
    StringBuilder text = new StringBuilder();
    for (int i = 0; i + 4 <= digits.length(); i += 4) {
      text.append((char) Integer.parseInt(digits, i, i + 4, 16));
    }
    return text.toString();
  }

  /** Says why a shape is left out, as the end of a sentence about it. The rest of the file is still read. */
  static final class Skipped extends RuntimeException {
    private static final long serialVersionUID = 1;

    Skipped(String reason) {
      super(reason, null, false, false);
    }
  }
}
