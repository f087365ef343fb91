package fathom.io.model.gltf;

import fathom.io.model.gltf.meshopt.Meshopt;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.DataFormatException;

/** Replaces each buffer view that meshopt compressed with a plain one. */
final class MeshoptViews {
  static final List<String> EXTENSIONS = List.of("EXT_meshopt_compression", "KHR_meshopt_compression");

  private MeshoptViews() {}

  static void decompress(GltfFile file) {
    for (String extension : EXTENSIONS) {
      List<GltfJson> views = file.get("bufferViews").items().stream()
          .filter(view -> view.extension(extension).exists()).toList();
      for (GltfJson view : views) {
        file.fill(view, decode(view.extension(extension), file));
        view.removeExtension(extension);
      }
      if (!views.isEmpty()) {
        file.get("buffers").items().forEach(buffer -> buffer.removeExtension(extension));
      }
      file.retire(extension, !views.isEmpty());
    }
  }

  private static ByteBuffer decode(GltfJson source, GltfFile file) {
    ByteBuffer encoded = file.view(source);
    int count = source.get("count").whole();
    int stride = source.get("byteStride").whole();
    file.model.expand((long) count * stride);
    file.model.heap().reserveArray((long) count * stride, 1);
    try {
      return Meshopt.decode(encoded, count, stride, source.get("mode").text(""), source.get("filter").text("NONE"));
    } catch (DataFormatException e) {
      throw source.error("cannot be decoded: " + e.getMessage() + ". It is corrupt; export the model again.");
    }
  }
}
