package fathom.io.model.assimp;

import com.fasterxml.jackson.core.JsonFactory;
import earcut4j.Earcut;
import fathom.InputException;
import fathom.io.Text;
import java.io.File;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.joml.Matrix4d;

/**
 * Finds LWJGL's Assimp, which is optional: in the folder that -Dfathom.assimp names, or on the classpath, or through
 * the script that bin/fathom names in -Dfathom.assimp.fetch. This JVM never loads it.
 */
final class AssimpLibraries {
  private static final String VERSION = "3.3.6";

  private static String fetched;

  private AssimpLibraries() {}

  /** The worker's classpath. {@code refusal} is given the end of a sentence that starts "It is FBX, which". */
  static String classpath(Function<String, InputException> refusal) {
    String system = system();
    String processor = processor();
    if (system == null || processor == null) {
      throw refusal.apply("needs Assimp, and that is not built for " + System.getProperty("os.name") + " on "
          + System.getProperty("os.arch") + ". Export the model as glTF without Draco.");
    }
    String natives = "natives-" + system + (processor.equals("x64") ? "" : "-" + processor);
    Set<String> entries = new LinkedHashSet<>();
    try {
      for (Class<?> used : List.of(AssimpLibraries.class, JsonFactory.class, Earcut.class, Matrix4d.class)) {
        String name = used.getName().replace('.', '/') + ".class";
        entries.add(container(used.getClassLoader().getResource(name), name));
      }
      entries.addAll(lwjgl(system + "/" + processor, natives, refusal));
    } catch (IOException | URISyntaxException | RuntimeException e) {
      throw e instanceof InputException refused ? refused
          : refusal.apply("needs Assimp, and the jars for its process could not be found: " + e.getMessage());
    }
    return String.join(File.pathSeparator, entries);
  }

  private static List<String> lwjgl(String platform, String natives, Function<String, InputException> refusal)
      throws IOException, URISyntaxException {
    String folder = System.getProperty("fathom.assimp");
    if (folder != null) {
      List<String> jars = new ArrayList<>();
      for (String name : jarNames(natives)) {
        File jar = new File(folder, name).getAbsoluteFile();
        if (!jar.isFile()) {
          throw refusal.apply("needs Assimp, and the folder of -Dfathom.assimp lacks " + jar + ".");
        }
        jars.add(jar.getPath());
      }
      return jars;
    }
    List<String> found = onClasspath(platform);
    if (!found.isEmpty()) {
      return found;
    }
    if (System.getProperty("fathom.assimp.fetch") != null) {
      return List.of(fetch(natives, refusal));
    }
    throw refusal.apply("fathom reads with Assimp, an optional library. " + howToAdd(natives));
  }

  /** All four jars, or none. The context's loader has what add-libs has added in a REPL. */
  private static List<String> onClasspath(String platform) throws IOException, URISyntaxException {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    List<String> jars = new ArrayList<>();
    for (String name : List.of("org/lwjgl/system/MemoryUtil.class", "org/lwjgl/assimp/Assimp.class",
        platform + "/org/lwjgl/" + System.mapLibraryName("lwjgl"),
        platform + "/org/lwjgl/assimp/" + System.mapLibraryName("assimp"))) {
      URL resource = context == null ? null : context.getResource(name);
      resource = resource == null ? AssimpLibraries.class.getClassLoader().getResource(name) : resource;
      if (resource == null) {
        return List.of();
      }
      jars.add(container(resource, name));
    }
    return jars;
  }

  private static synchronized String fetch(String natives, Function<String, InputException> refusal)
      throws IOException {
    if (fetched == null) {
      Process script = new ProcessBuilder("bash", System.getProperty("fathom.assimp.fetch"), VERSION, natives)
          .redirectError(ProcessBuilder.Redirect.INHERIT).start();
      script.getOutputStream().close();
      String answer = Text.decode(script.getInputStream().readAllBytes()).strip();
      if (script.onExit().join().exitValue() != 0) {
        throw refusal.apply("needs Assimp, and that could not be fetched. Check the network. " + answer);
      }
      fetched = answer;
    }
    return fetched;
  }

  private static String howToAdd(String natives) {
    String classpath = System.getProperty("java.class.path", "");
    if (classpath.endsWith(".jar") && !classpath.contains(File.pathSeparator)) {
      return "Put " + String.join(", ", jarNames(natives)) + " from org.lwjgl on Maven Central in a folder, and add"
          + " this to the java command: -Dfathom.assimp=FOLDER";
    }
    List<String> names = List.of("lwjgl-assimp", "lwjgl-assimp$" + natives, "lwjgl$" + natives);
    return "Add this line to :deps in deps.edn (in Maven and Leiningen, what follows a $ is the classifier):"
        + String.join("", names.stream().map(name -> " org.lwjgl/" + name + " {:mvn/version \"" + VERSION + "\"}")
            .toList());
  }

  private static List<String> jarNames(String natives) {
    return List.of("lwjgl-" + VERSION + ".jar", "lwjgl-" + VERSION + "-" + natives + ".jar",
        "lwjgl-assimp-" + VERSION + ".jar", "lwjgl-assimp-" + VERSION + "-" + natives + ".jar");
  }

  /** The jar or the folder that holds the resource {@code name}. */
  private static String container(URL resource, String name) throws IOException, URISyntaxException {
    if (resource.openConnection() instanceof JarURLConnection jar) {
      return Path.of(jar.getJarFileURL().toURI()).toString();
    }
    String path = Path.of(resource.toURI()).toString();
    return path.substring(0, path.length() - name.length());
  }

  private static String system() {
    String name = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    return name.startsWith("mac") ? "macos"
        : List.of("linux", "windows", "freebsd").stream().filter(name::startsWith).findFirst().orElse(null);
  }

  private static String processor() {
    return switch (System.getProperty("os.arch")) {
      case "amd64", "x86_64" -> "x64";
      case "aarch64" -> "arm64";
      case "ppc64le" -> "ppc64le";
      case "riscv64" -> "riscv64";
      default -> null;
    };
  }
}
