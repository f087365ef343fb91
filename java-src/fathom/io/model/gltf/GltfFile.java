package fathom.io.model.gltf;

import static java.nio.charset.StandardCharsets.UTF_8;

import fathom.io.Inputs;
import fathom.io.Json;
import fathom.io.Text;
import fathom.io.model.builder.ModelBuilder;
import fathom.io.model.builder.References;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The JSON of a glTF or GLB file, and the bytes that it refers to, which are read on first use. Compression is undone
 * on opening: the JSON is changed to describe the decoded data, which is in buffers of its own.
 */
public final class GltfFile {
  private static final int GLB_MAGIC = 0x46546C67;
  private static final int JSON_CHUNK = 0x4E4F534A;
  private static final int BINARY_CHUNK = 0x004E4942;
  private static final int GLB_HEADER_BYTES = 12;
  private static final int CHUNK_HEADER_BYTES = 8;

  final Path path;
  final ModelBuilder model;
  private final Map<Integer, ByteBuffer> buffers = new HashMap<>();
  private final Map<Integer, GltfAccessor> accessors = new HashMap<>();
  private final List<String> decompressed = new ArrayList<>();
  private final GltfTextures textures = new GltfTextures(this);
  private final GltfJson root;
  private final boolean converted;
  private ByteBuffer binaryChunk;

  /**
   * Opens {@code path}, or if {@code conversion} is not null, that GLB in its place. Whatever is wrong with it is an
   * InputException, now or when that part is used.
   */
  public GltfFile(Path path, ByteBuffer conversion, ModelBuilder model) {
    this.path = path;
    this.model = model;
    converted = conversion != null;
    ByteBuffer bytes = (converted ? conversion : ByteBuffer.wrap(Inputs.bytes(path))).order(ByteOrder.LITTLE_ENDIAN);
    boolean glb = bytes.limit() >= Integer.BYTES && bytes.getInt(0) == GLB_MAGIC;
    byte[] json = glb ? readChunks(bytes) : bytes.array();
    model.heap().reserve(5L * json.length);
    if (Text.isGuessed(json, 0, json.length)) {
      model.warnOfCodePage();
    }
    root = new GltfJson(model, "", Json.parse(Text.decode(json), path.toString(),
        key -> model.warn("the key \"" + key + "\" is given twice in one object. The last is used.")));
    GltfJson version = get("asset").get("version");
    if (!version.text("").startsWith("2")) {
      throw version.mustBe("\"2.0\". Export the model as glTF 2.0");
    }
    MeshoptViews.decompress(this);
    DracoPrimitives.decompress(this);
    if (converted) {
      ConvertedTextures.mergeOpacityMaps(this);
    }
  }

  /** Returns this file, with any pictures that a conversion left in a format foreign to glTF embedded as PNG. */
  public GltfFile portable() {
    if (converted) {
      ConvertedTextures.embedForeignPictures(this);
    }
    return this;
  }

  /** Whether the file is of another format. Its cameras and lights are then left out. */
  public boolean converted() {
    return converted;
  }

  /** The JSON as {@link Json} gives it. Copy whatever is to be changed. */
  public Map<String, Object> json() {
    return root.members();
  }

  /** The compression extensions that were undone in opening the file. Its JSON no longer has them. */
  public List<String> decompressed() {
    return List.copyOf(decompressed);
  }

  public GltfAccessor accessor(int index) {
    return accessor(new GltfJson(model, "an accessor's index", index), "SCALAR", "VEC2", "VEC3", "VEC4", "MAT4");
  }

  /** The bytes of a bufferView, little-endian. */
  public ByteBuffer view(int index) {
    return view(new GltfJson(model, "a bufferView's index", index).in(get("bufferViews")));
  }

  /** The bytes of a buffer, little-endian. */
  public ByteBuffer buffer(int index) {
    return buffers.computeIfAbsent(index, this::readBuffer).duplicate().order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The local file that a URI in the JSON names, or null. */
  public Path find(String uri) {
    return References.find(path, fileName(new GltfJson(model, "a URI", uri)));
  }

  /** A top-level member, such as "nodes". */
  GltfJson get(String key) {
    return root.get(key);
  }

  GltfTextures textures() {
    return textures;
  }

  /** Appends to a top-level array, and returns the index. */
  int append(String array, Map<String, Object> entry) {
    if (!get(array).exists()) {
      json().put(array, new ArrayList<>());
    }
    get(array).elements().add(entry);
    return get(array).size() - 1;
  }

  /** Points one of the bufferViews at {@code data}. */
  void fill(GltfJson view, ByteBuffer data) {
    int buffer = append("buffers", new LinkedHashMap<>(Map.of("byteLength", (long) data.limit())));
    buffers.put(buffer, data);
    view.members().putAll(Map.of("buffer", (long) buffer, "byteOffset", 0L, "byteLength", (long) data.limit()));
  }

  /** Takes a compression extension, which nothing uses any longer, off the file's lists. */
  void retire(String extension, boolean wasUsed) {
    for (String list : List.of("extensionsUsed", "extensionsRequired")) {
      if (get(list).size() > 0 && get(list).elements().removeIf(extension::equals)) {
        json().remove(list, List.of());
      }
    }
    if (wasUsed) {
      decompressed.add(extension);
    }
  }

  /** The accessor with the index {@code reference}, whose type must be one of {@code types}. */
  GltfAccessor accessor(GltfJson reference, String... types) {
    GltfJson json = reference.in(get("accessors"));
    if (!List.of(types).contains(json.get("type").text(""))) {
      throw json.get("type").mustBe(String.join(" or ", types) + " for " + reference.path());
    }
    return accessors.computeIfAbsent(reference.whole(), index -> new GltfAccessor(this, json));
  }

  /** The bytes of one of the bufferViews. */
  ByteBuffer view(GltfJson view) {
    GltfJson reference = view.get("buffer");
    ByteBuffer buffer = buffers.computeIfAbsent(reference.indexIn(get("buffers")), this::readBuffer);
    int offset = view.get("byteOffset").whole(0);
    int length = view.get("byteLength").whole();
    if ((long) offset + length > buffer.limit()) {
      throw view.error("ends at byte " + ((long) offset + length) + ", but its buffer has only "
          + buffer.limit() + ". The buffer is truncated; export the model again.");
    }
    return buffer.slice(offset, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The bytes in a data URI, or null if {@code uri} is of another kind. */
  static byte[] embedded(GltfJson uri) {
    String text = uri.text("");
    if (!text.regionMatches(true, 0, "data:", 0, 5)) {
      return null;
    }
    int start = text.indexOf(";base64,");
    if (start < 0) {
      throw uri.mustBe("a data URI in base64");
    }
    try {
      return Base64.getDecoder().decode(text.substring(start + ";base64,".length()));
    } catch (IllegalArgumentException e) {
      throw uri.error("is not valid base64. It is corrupt; export the model again.");
    }
  }

  /** The path in a URI. Exporters often leave out the percent-encoding that they should use. */
  String fileName(GltfJson uri) {
    String text = uri.text("");
    try {
      return References.find(path, text) != null ? text : URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }

  static byte[] copy(ByteBuffer bytes) {
    byte[] copy = new byte[bytes.limit()];
    bytes.get(0, copy);
    return copy;
  }

  private ByteBuffer readBuffer(int index) {
    GltfJson uri = get("buffers").at(index).get("uri");
    if (!uri.exists()) {
      if (index > 0 || binaryChunk == null) {
        throw uri.error("is missing, and the buffer is not a GLB file's binary chunk.");
      }
      return binaryChunk;
    }
    byte[] embedded = embedded(uri);
    if (embedded != null) {
      return ByteBuffer.wrap(embedded);
    }
    Path found = model.find(path, fileName(uri));
    if (found == null) {
      throw uri.error("names " + fileName(uri) + ", which is not among the local files. Put it beside the model.");
    }
    return ByteBuffer.wrap(Inputs.bytes(found));
  }

  /** The JSON chunk, after noting the binary one. */
  private byte[] readChunks(ByteBuffer glb) {
    requireBytes(glb, GLB_HEADER_BYTES + CHUNK_HEADER_BYTES);
    if (glb.getInt(4) != 2) {
      throw model.error("it is GLB version " + glb.getInt(4) + ". Export it as glTF 2.0.");
    }
    long end = Integer.toUnsignedLong(glb.getInt(8));
    requireBytes(glb, end);
    if (glb.getInt(GLB_HEADER_BYTES + 4) != JSON_CHUNK) {
      throw model.error("its first chunk is not JSON. It is corrupt; export it again.");
    }
    ByteBuffer json = chunk(glb, GLB_HEADER_BYTES);
    int next = GLB_HEADER_BYTES + CHUNK_HEADER_BYTES + json.limit();
    if (next <= end - CHUNK_HEADER_BYTES && glb.getInt(next + 4) == BINARY_CHUNK) {
      binaryChunk = chunk(glb, next);
    }
    // The padding should be spaces, but some exporters use zeros.
    while (json.limit() > 0 && json.get(json.limit() - 1) == 0) {
      json.limit(json.limit() - 1);
    }
    return copy(json);
  }

  private ByteBuffer chunk(ByteBuffer glb, int start) {
    requireBytes(glb, Integer.toUnsignedLong(glb.getInt(start)) + start + CHUNK_HEADER_BYTES);
    return glb.slice(start + CHUNK_HEADER_BYTES, glb.getInt(start));
  }

  private void requireBytes(ByteBuffer glb, long count) {
    if (count > glb.limit()) {
      throw model.error("its headers claim " + count + " bytes, but it has only " + glb.limit()
          + ". It is truncated; export it again.");
    }
  }
}
