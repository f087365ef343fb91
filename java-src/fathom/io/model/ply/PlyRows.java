package fathom.io.model.ply;

import fathom.InputException;
import fathom.io.ByteStream;
import fathom.io.Numbers;
import fathom.io.Scalar;
import fathom.io.TextScanner;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.ply.PlyHeader.Element;
import fathom.io.model.ply.PlyHeader.Property;
import fathom.util.DoubleList;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The body of a PLY file, text or binary, one row at a time. */
final class PlyRows {
  private final TextScanner text;
  private final ByteStream binary;
  private final ModelBuilder model;
  private final DoubleList values;
  /** Where each column's values start, and then where the last one's end. */
  private int[] starts;
  private Element element;
  private long row;

  PlyRows(TextScanner text, ByteOrder order, ModelBuilder model) {
    this.text = text;
    this.model = model;
    binary = order == null ? null : new ByteStream(text.remainder(), order);
    values = new DoubleList(model.heap());
  }

  void start(Element next) {
    element = next;
    starts = new int[next.properties().size() + 1];
    row = 0;
  }

  /** Reads a row of the element; false after its last. */
  boolean next() throws IOException {
    if (row == element.count() || element.properties().isEmpty()) {
      return false;
    }
    row++;
    if (binary == null && !hasMore()) {
      throw truncated();
    }
    values.clear();
    for (int column = 0; column < starts.length - 1; column++) {
      Property property = element.properties().get(column);
      double length = property.countType() == null ? 1 : read(property.countType());
      if (!(length >= 0 && length <= (double) model.fileSize() && length == Math.rint(length))) {
        throw error("its list of " + property.name() + " cannot have " + Numbers.spell(length) + " entries.");
      }
      for (int i = 0; i < length; i++) {
        values.add(read(property.type()));
      }
      starts[column + 1] = values.size();
    }
    if (binary == null && text.nextWord()) {
      throw error("it has more values than the header declares, from " + text.quotedWord() + " on.");
    }
    return true;
  }

  /** Whether anything follows. Text moves to the next line that is not blank. */
  boolean hasMore() throws IOException {
    if (binary != null) {
      // Some writers end with a line break.
      return binary.has(3);
    }
    while (text.nextLine()) {
      if (text.hasWord()) {
        return true;
      }
    }
    return false;
  }

  int length(int column) {
    return starts[column + 1] - starts[column];
  }

  double value(int column, int entry) {
    return values.get(starts[column] + entry);
  }

  InputException error(String problem) {
    String located = "in " + element.name() + " " + row + " of " + element.count() + ", " + problem;
    return binary == null ? text.error(located) : model.error(located);
  }

  private double read(Scalar type) throws IOException {
    if (binary == null) {
      return text.nextNumber();
    }
    if (!binary.has(type.bytes)) {
      throw truncated();
    }
    ByteBuffer data = binary.next(type.bytes);
    int offset = data.position();
    return type.read(data.position(offset + type.bytes), offset);
  }

  private InputException truncated() {
    return error("the file ends. It is truncated; export it again.");
  }
}
