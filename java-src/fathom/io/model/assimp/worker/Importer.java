package fathom.io.model.assimp.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import fathom.InputException;

/** Has Assimp import a file from memory. The importers that fathom uses then open no other file. */
final class Importer {
  static final int JOIN_IDENTICAL_VERTICES = 0x2;

  private static final int LOG_TO_STANDARD_ERROR = 0x4;

  static {
    long stream = Lwjgl.copy(new byte[Lwjgl.constant("LogStream", "SIZEOF")]);
    Lwjgl.call("aiGetPredefinedLogStream", LOG_TO_STANDARD_ERROR, 0L, stream);
    Lwjgl.call("aiAttachLogStream", stream);
  }

  private Importer() {}

  /** Returns the scene, after the post-processing {@code steps} and with the import properties {@code switches} on. */
  static Struct read(byte[] bytes, String extension, int steps, String... switches) {
    long properties = Lwjgl.call("aiCreatePropertyStore");
    for (String name : switches) {
      Lwjgl.call("aiSetImportPropertyInteger", properties, Lwjgl.copy(name.getBytes(UTF_8)), 1);
    }
    long scene = Lwjgl.call("aiImportFileFromMemoryWithProperties", Lwjgl.copy(bytes), bytes.length, steps,
        Lwjgl.copy(extension.getBytes(UTF_8)), properties);
    if (scene == 0) {
      throw new InputException(Lwjgl.text(Lwjgl.call("aiGetErrorString")));
    }
    return new Struct("Scene", scene);
  }
}
