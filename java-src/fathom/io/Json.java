package fathom.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import fathom.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Internal. JSON as Map, List, String, Long, Double, Boolean and null. */
public final class Json {
  /** How deep a file's collections may nest. */
  public static final int MAX_NESTING = 100;

  // Editors allow comments and last commas, and Python writes Infinity.
  private static final JsonFactory FACTORY = JsonFactory.builder()
      .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA,
          JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
      .streamReadConstraints(StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
      .build();

  private final JsonParser in;
  private final String name;
  private final Consumer<String> onDuplicate;

  private Json(JsonParser in, String name, Consumer<String> onDuplicate) {
    this.onDuplicate = onDuplicate;
    this.in = in;
    this.name = name;
  }

  /** The one value in {@code text}. {@code name} starts any message. */
  public static Object parse(String text, String name) {
    return parse(text, name, null);
  }

  /** The same, but a key that is given twice is passed to {@code onDuplicate}, and its last value is kept. */
  public static Object parse(String text, String name, Consumer<String> onDuplicate) {
    try (JsonParser in = FACTORY.createParser(text)) {
      return new Json(in, name, onDuplicate).document();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** {@code value}, which is of the kinds that {@link #parse} gives, as JSON in UTF-8. */
  public static byte[] bytes(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
      write(value, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void write(Object value, JsonGenerator out) throws IOException {
    if (value instanceof Map<?, ?> members) {
      out.writeStartObject();
      for (Map.Entry<?, ?> member : members.entrySet()) {
        out.writeFieldName((String) member.getKey());
        write(member.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item, out);
      }
      out.writeEndArray();
    } else {
      out.writeObject(value);
    }
  }

  private Object document() throws IOException {
    try {
      if (in.nextToken() == null) {
        throw new InputException(name + " is empty. It should hold one JSON object, {...}.");
      }
      Object value = value(0);
      if (in.nextToken() != null) {
        throw error("more follows the end of the JSON value. Is there a } too many before this?");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw error("this is not JSON. " + forPerson(e.getOriginalMessage()));
    }
  }

  private Object value(int depth) throws IOException {
    if (in.currentToken().isStructStart() && depth == MAX_NESTING) {
      throw error("it is nested deeper than the limit of " + MAX_NESTING + " levels.");
    }
    return switch (in.currentToken()) {
      case START_OBJECT -> object(depth + 1);
      case START_ARRAY -> array(depth + 1);
      case VALUE_STRING -> in.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number();
      case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
      default -> null;
    };
  }

  private Number number() throws IOException {
    if (in.getNumberType() == JsonParser.NumberType.INT || in.getNumberType() == JsonParser.NumberType.LONG) {
      return in.getLongValue();
    }
    return in.getDoubleValue();
  }

  private Map<String, Object> object(int depth) throws IOException {
    Map<String, Object> members = new LinkedHashMap<>();
    for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
      if (members.containsKey(key)) {
        if (onDuplicate == null) {
          throw error("the key \"" + key + "\" is given twice. Keep one.");
        }
        onDuplicate.accept(key);
      }
      in.nextToken();
      members.put(key, value(depth));
    }
    return members;
  }

  private List<Object> array(int depth) throws IOException {
    List<Object> items = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      items.add(value(depth));
    }
    return items;
  }

  private InputException error(String problem) {
    return new InputException(name + ", line " + in.currentLocation().getLineNr() + ": " + problem);
  }

  /** Jackson's message without its advice to programmers. */
  private static String forPerson(String message) {
    return message.replaceAll("\\[Source: .*?; line: (\\d+)[^\\]]*]", "line $1")
        .replaceAll("(?s)(: enable `|, from `|\\n).*", "") + ".";
  }
}
