package fathom.repair.gltf;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import fathom.io.Json;
import fathom.io.model.builder.GlbWriter;
import fathom.repair.edit.Folder;
import fathom.util.HeapGuard;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Writes a document as glTF or GLB. Each buffer is of the kind that it was: a file, a data URI or the GLB's own. */
final class DocumentWriter {
  private final GlbWriter document;
  private final Folder folder;
  private final Function<String, Path> find;

  /** {@code find} gives the input's file for a URI, or null. */
  DocumentWriter(GlbWriter document, Folder folder, Function<String, Path> find) {
    this.document = document;
    this.folder = folder;
    this.find = find;
  }

  /** Whether the URIs, as they stand, will find their files in the folder. */
  boolean urisHold() {
    return uris().stream().allMatch(member -> {
      Path file = find.apply((String) member.getValue());
      return file == null || folder.newReference(folder.model(), (String) member.getValue(), file) == null;
    });
  }

  /** Copies the files that the JSON names, and points its URIs at the copies. */
  void attachFiles() throws IOException {
    for (Map.Entry<String, Object> member : uris()) {
      String uri = (String) member.getValue();
      Path file = find.apply(uri);
      String path = file != null && folder.attach(file) ? folder.newReference(folder.model(), uri, file) : null;
      if (path != null) {
        member.setValue(encoded(path));
      }
    }
  }

  void write(boolean binary) throws IOException {
    List<Object> buffers = new ArrayList<>();
    HeapGuard heap = new HeapGuard("Writing " + folder.model(), 0);
    List<Integer> own = List.of();
    for (Map.Entry<Integer, List<Integer>> views : viewsByBuffer().entrySet()) {
      Map<String, Object> buffer = Tree.item(document.json, "buffers", views.getKey());
      long length = document.layOut(views.getValue(), buffers.size());
      buffer.put("byteLength", length);
      buffers.add(buffer);
      if (binary && !buffer.containsKey("uri")) {
        own = views.getValue();
      } else {
        byte[] bytes = document.pack(views.getValue(), GlbWriter.allocate(heap.reserveArray(length, 1))).array();
        buffer.put("uri", store(bytes, buffer.get("uri") instanceof String uri ? uri : null));
      }
    }
    document.json.remove("buffers");
    attachFiles();
    if (!buffers.isEmpty()) {
      document.json.put("buffers", buffers);
    }
    try (OutputStream out = folder.create(folder.model())) {
      if (binary) {
        out.write(document.bytes(own, heap).array());
      } else {
        writeIndented(Json.bytes(document.json), out);
      }
    }
  }

  /** Extensions name files too, under keys such as "schemaUri". */
  private List<Map.Entry<String, Object>> uris() {
    List<Map.Entry<String, Object>> uris = new ArrayList<>();
    Tree.visitMembers(document.json, member -> {
      boolean named = member.getKey().equals("uri") || member.getKey().endsWith("Uri");
      if (named && member.getValue() instanceof String uri && !isData(uri)) {
        uris.add(member);
      }
    });
    return uris;
  }

  /** Only the first buffer may do without a URI, so it takes in the others that have none. */
  private Map<Integer, List<Integer>> viewsByBuffer() {
    Map<Integer, List<Integer>> byBuffer = new TreeMap<>();
    for (int view = 0; view < document.views.size(); view++) {
      int buffer = Tree.index(Tree.item(document.json, "bufferViews", view), "buffer");
      boolean hasUri = Tree.item(document.json, "buffers", buffer).containsKey("uri");
      byBuffer.computeIfAbsent(hasUri ? buffer : 0, key -> new ArrayList<>()).add(view);
    }
    return byBuffer;
  }

  /** Stores a buffer as its old URI did, and returns its new one. */
  private String store(byte[] bytes, String oldUri) throws IOException {
    if (oldUri != null && isData(oldUri)) {
      return "data:application/octet-stream;base64," + Base64.getEncoder().encodeToString(bytes);
    }
    Path old = oldUri == null ? null : find.apply(oldUri);
    String name = old == null || folder.has(folder.name(old)) ? folder.nameAfterModel("bin") : folder.name(old);
    try (OutputStream out = folder.create(name)) {
      out.write(bytes);
    }
    return encoded(name);
  }

  /** People read and compare the text of a .gltf, so it is indented. */
  private static void writeIndented(byte[] json, OutputStream out) throws IOException {
    JsonFactory factory = JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
        .streamReadConstraints(StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build()).build();
    try (JsonParser from = factory.createParser(json); JsonGenerator to = factory.createGenerator(out)) {
      from.nextToken();
      to.useDefaultPrettyPrinter().copyCurrentStructure(from);
    }
    out.write('\n');
  }

  private static boolean isData(String uri) {
    return uri.regionMatches(true, 0, "data:", 0, 5);
  }

  private static String encoded(String path) {
    return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }
}
