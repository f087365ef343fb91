package fathom.io.model.assimp;

import fathom.InputException;
import fathom.io.Inputs;
import fathom.io.Scratch;
import fathom.io.Text;
import fathom.io.model.assimp.worker.ImportProcess;
import fathom.io.model.builder.GlbWriter;
import fathom.io.model.builder.ModelBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Runs Assimp on one file. Each file gets a new process, so no file can change how another is read. */
public final class Assimp {
  private static final long MEGABYTE = 1 << 20;
  private static final int MAX_LOG_BYTES = 1 << 22;
  /** The entries of Assimp's log that mean a hole in the model. */
  private static final Pattern LOST_GEOMETRY = Pattern.compile("(?i)(Warn|Error).*(unable to find geometry"
      + "|unable to resolve reference to instanced node|ignoring unrecognized geometry).*");

  private final ModelBuilder model;
  private final String format;
  private final Path folder;

  /** Gives the worker its input, in or through a temporary folder. */
  private interface Input {
    Path prepare(Path folder) throws IOException;
  }

  private Assimp(ModelBuilder model, String format, Path folder) {
    this.model = model;
    this.format = format;
    this.folder = folder;
  }

  /** Returns the file as a GLB, in metres and with y up. Messages call it {@code format}. */
  public static ByteBuffer toGlb(Path file, String format, ModelBuilder model) {
    if (model.fileSize() == 0) {
      throw model.error("it is empty. Export it again.");
    }
    return run(model, format, Inputs.extension(file), folder -> file.toAbsolutePath());
  }

  /** Returns the Draco-compressed meshes of {@code glb}, in the layout that {@link ImportProcess} states. */
  public static ByteBuffer decodeDraco(GlbWriter glb, ModelBuilder model) {
    return run(model, "Draco-compressed glTF", "glb",
        folder -> Files.write(folder.resolve("input"), glb.bytes(model.heap()).array()));
  }

  private static ByteBuffer run(ModelBuilder model, String format, String extension, Input input) {
    String classpath = AssimpLibraries.classpath(problem -> model.error("it is " + format + ", which " + problem));
    try (Scratch scratch = new Scratch()) {
      return new Assimp(model, format, scratch.folder).launch(classpath, extension, input.prepare(scratch.folder));
    } catch (IOException e) {
      throw model.error("Assimp could not be run on it in " + System.getProperty("java.io.tmpdir") + ": "
          + Inputs.reason(e) + ".");
    }
  }

  private ByteBuffer launch(String classpath, String extension, Path input) throws IOException {
    // Opened here, the input gets the usual refusals, and the worker is told of no path at all.
    try (InputStream readable = Files.newInputStream(input)) {
      readable.read();
    } catch (IOException e) {
      throw Inputs.unreadable(input, e);
    }
    long seconds = 30 + 10 * model.sourceBytes() / MEGABYTE;
    long bytes = 4 * model.expansionLimit();
    List<String> command = List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-XX:+SuppressFatalErrorMessage",
        "-XX:-CreateCoredumpOnCrash", "-Xmx" + Math.max(256, Runtime.getRuntime().maxMemory() / MEGABYTE) + "m",
        "--enable-native-access=ALL-UNNAMED", "-Dorg.lwjgl.system.SharedLibraryExtractPath=" + folder,
        "-Dorg.lwjgl.system.allocator=system", "-cp", classpath,
        ImportProcess.class.getName(), extension, Long.toString(seconds), Long.toString(bytes));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile()).redirectInput(input.toFile())
        .redirectErrorStream(true).redirectOutput(folder.resolve("log").toFile());
    // These would hand the worker this JVM's agents and ports.
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    int status = await(builder.start());
    if (status != 0 || !Files.exists(folder.resolve(ImportProcess.RESULT))) {
      throw failure(status, seconds, bytes);
    }
    for (String line : text("log").lines().toList()) {
      if (line.startsWith(ImportProcess.WARNING)) {
        model.warn(line.substring(ImportProcess.WARNING.length()));
      } else if (LOST_GEOMETRY.matcher(line).matches()) {
        model.warnOfUnread("part of it is left out. Assimp says: " + withoutPrefix(line));
      }
    }
    model.expand(Files.size(folder.resolve(ImportProcess.RESULT)));
    return ByteBuffer.wrap(Inputs.bytes(folder.resolve(ImportProcess.RESULT))).order(ByteOrder.LITTLE_ENDIAN);
  }

  private int await(Process worker) {
    try {
      return worker.waitFor();
    } catch (InterruptedException e) {
      worker.destroyForcibly().onExit().join();
      Thread.currentThread().interrupt();
      throw model.error("its reading was interrupted.");
    }
  }

  private InputException failure(int status, long seconds, long bytes) throws IOException {
    String reason = Files.exists(folder.resolve(ImportProcess.REASON)) ? withoutPrefix(text(ImportProcess.REASON)) : "";
    String advice = " Export it again, as glTF if you can.";
    return switch (reason.isEmpty() ? -1 : status) {
      case ImportProcess.REFUSED -> model.error("it cannot be read as " + format + ": " + reason + advice);
      case ImportProcess.TOO_SLOW -> model.error("Assimp was stopped after " + seconds
          + " s of processor time, the limit for a file of this size." + advice);
      case ImportProcess.TOO_LARGE -> model.error("Assimp was stopped when it took more than " + bytes / MEGABYTE
          + " MB, the limit for a file of this size." + advice);
      case ImportProcess.OUT_OF_HEAP -> model.heap().exhausted(Runtime.getRuntime().maxMemory());
      case ImportProcess.NOT_LOADED -> model.error("it is " + format + ", and Assimp could not be loaded: " + reason);
      default -> model.error("Assimp crashed on it, so it is probably corrupt." + advice);
    };
  }

  private String text(String file) throws IOException {
    try (InputStream in = Files.newInputStream(folder.resolve(file))) {
      byte[] bytes = in.readNBytes(MAX_LOG_BYTES);
      return Text.decode(bytes, 0, bytes.length);
    }
  }

  /** One of Assimp's messages as a short sentence, without its log level or its name for a file in memory. */
  private static String withoutPrefix(String message) {
    String text = message.replaceFirst("^(Warn|Error|Info), +T\\d+: ", "").replaceAll("\\$+___magic___\\$+", "model")
        .replaceAll("\\s+", " ").strip();
    return text.length() > 240 ? text.substring(0, 240) + "..." : text.endsWith(".") ? text : text + ".";
  }
}
