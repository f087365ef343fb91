package fathom.io;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Internal. A temporary folder. It goes when it is closed or the JVM ends, or after a kill, when the next is made. */
public final class Scratch implements AutoCloseable {
  private static final Pattern NAME = Pattern.compile("fathom-(\\d{1,10})-\\d+");
  /** Containers may share a temporary folder and not see each other's processes. */
  private static final long LEAST_IDLE_MILLIS = 600_000;

  public final Path folder;
  private final Thread onExit;

  public Scratch() throws IOException {
    Path made = Files.createTempDirectory("fathom-" + ProcessHandle.current().pid() + "-").toAbsolutePath();
    folder = made;
    onExit = new Thread(() -> {
      ProcessHandle.current().children()
          .filter(child -> child.info().commandLine().orElse("").contains(made.toString()))
          .forEach(child -> {
            child.destroyForcibly();
            child.onExit().join();
          });
      delete(made);
    });
    Runtime.getRuntime().addShutdownHook(onExit);
    File[] siblings = made.getParent().toFile().listFiles();
    for (File sibling : siblings == null ? new File[0] : siblings) {
      Matcher name = NAME.matcher(sibling.getName());
      if (name.matches() && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()
          && System.currentTimeMillis() - sibling.lastModified() > LEAST_IDLE_MILLIS) {
        delete(sibling.toPath());
      }
    }
  }

  @Override
  public void close() {
    delete(folder);
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException ignored) {
      // The JVM is already ending.
    }
  }

  private static void delete(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException | UncheckedIOException ignored) {
      // It is gone already, or is another user's.
    }
  }
}
