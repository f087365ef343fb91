package fathom.io.model.threemf;

import static java.nio.charset.StandardCharsets.UTF_8;

import fathom.InputException;
import fathom.io.Numbers;
import fathom.io.Text;
import fathom.io.model.builder.ModelBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** An XML element as it streams past. Names lose their prefixes. A DTD is never read, and so names no other file. */
final class Xml {
  private final XMLStreamReader in;
  private final String entry;
  private final ModelBuilder model;

  private Xml(XMLStreamReader in, String entry, ModelBuilder model) {
    this.in = in;
    this.entry = entry;
    this.model = model;
  }

  /** Calls {@code visitor} at the start of each element of an entry of the archive. */
  static void visit(Archive archive, String entry, ModelBuilder model, Consumer<Xml> visitor) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Real files use prefixes that they never declare.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    try (InputStream bytes = Text.openUtf8(archive.open(entry))) {
      Xml xml = new Xml(factory.createXMLStreamReader(new InputStreamReader(bytes, UTF_8)), entry, model);
      while (xml.in.hasNext()) {
        int event = xml.in.next();
        if (event == XMLStreamConstants.DTD) {
          throw xml.error("3MF does not allow a DTD.");
        } else if (event == XMLStreamConstants.START_ELEMENT) {
          visitor.accept(xml);
        }
      }
    } catch (XMLStreamException e) {
      int line = e.getLocation() == null ? 1 : e.getLocation().getLineNumber();
      throw model.error(entry + ", line " + Math.max(1, line) + ": this is not XML. "
          + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""));
    } catch (IOException e) {
      throw archive.corrupt(entry);
    }
  }

  String name() {
    return withoutPrefix(in.getLocalName());
  }

  /** What stands before the colon in the element's name, colon and all. */
  String prefix() {
    return in.getLocalName().substring(0, in.getLocalName().indexOf(':') + 1);
  }

  String text(String attribute, String absent) {
    for (int i = 0; i < in.getAttributeCount(); i++) {
      if (withoutPrefix(in.getAttributeLocalName(i)).equals(attribute) && !"xmlns".equals(in.getAttributePrefix(i))) {
        return in.getAttributeValue(i).strip();
      }
    }
    return absent;
  }

  double number(String attribute) {
    return number(attribute, text(attribute, ""));
  }

  /** One of the numbers in {@code attribute}. */
  double number(String attribute, String word) {
    try {
      return Numbers.parse(word);
    } catch (NumberFormatException e) {
      throw mustBe(attribute, "numbers such as -1.25");
    }
  }

  int whole(String attribute) {
    double value = text(attribute, "").isEmpty() ? -1 : number(attribute);
    if (!(value >= 0 && value == (int) value)) {
      throw mustBe(attribute, "a whole number from 0 to " + Integer.MAX_VALUE);
    }
    return (int) value;
  }

  int whole(String attribute, int absent) {
    return text(attribute, "").isEmpty() ? absent : whole(attribute);
  }

  private static String withoutPrefix(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  InputException mustBe(String attribute, String kind) {
    String value = text(attribute, "");
    return error("the " + attribute + " of <" + name() + "> is \"" + value.substring(0, Math.min(40, value.length()))
        + "\", and must be " + kind + ".");
  }

  InputException error(String problem) {
    return model.error(entry + ", line " + in.getLocation().getLineNumber() + ": " + problem);
  }
}
