package fathom.io.model.builder;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Finds the materials, textures and buffers that a model names, among local files only. */
public final class References {
  private References() {}

  /**
   * The file that {@code referrer} means by {@code reference}, or null. Exporters write paths from the artist's own
   * machine, so a file of the same name will do, in any case: beside the referrer, in a folder there that is named as
   * the path's last is, or where models usually keep their textures.
   */
  public static Path find(Path referrer, String reference) {
    String path = reference.replace('\\', '/');
    // Windows would open //host/share over the network.
    boolean remote = path.startsWith("//") || path.contains("://");
    Path found = remote ? null : existing(referrer, path);
    String[] steps = path.split("/", -1);
    String name = steps[steps.length - 1];
    String lastFolder = steps.length > 1 && !steps[steps.length - 2].isEmpty() ? steps[steps.length - 2] + "/" : "";
    for (String folder : List.of("", lastFolder, "textures/", "Textures/", "../materials/textures/")) {
      found = found == null ? existing(referrer, folder + name) : found;
    }
    return found;
  }

  private static Path existing(Path referrer, String relative) {
    try {
      Path candidate = referrer.resolveSibling(relative);
      return Files.isRegularFile(candidate) ? candidate : inAnotherCase(candidate);
    } catch (InvalidPathException e) {
      return null;
    }
  }

  private static Path inAnotherCase(Path wanted) {
    File folder = wanted.toAbsolutePath().toFile().getParentFile();
    String[] names = folder == null ? null : folder.list();
    if (names == null) {
      return null;
    }
    Arrays.sort(names);
    String wantedName = String.valueOf(wanted.getFileName());
    for (String name : names) {
      if (name.equalsIgnoreCase(wantedName) && Files.isRegularFile(wanted.resolveSibling(name))) {
        return wanted.resolveSibling(name);
      }
    }
    return null;
  }
}
