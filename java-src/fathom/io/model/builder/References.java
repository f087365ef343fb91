package fathom.io.model.builder;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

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
      return Files.isRegularFile(candidate) ? candidate : spelledOtherwise(candidate, Files::isRegularFile);
    } catch (InvalidPathException e) {
      return null;
    }
  }

  /** Windows ignores letter case, and macOS writes accents as separate characters, in folders' names too. */
  private static Path spelledOtherwise(Path wanted, Predicate<Path> isOfKind) {
    Path folder = wanted.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      folder = spelledOtherwise(folder, Files::isDirectory);
    }
    String[] names = folder == null ? null : folder.toFile().list();
    if (names == null) {
      return null;
    }
    String name = composed(String.valueOf(wanted.getFileName()));
    return Arrays.stream(names).filter(each -> composed(each).equalsIgnoreCase(name)).sorted().map(folder::resolve)
        .filter(isOfKind).findFirst().orElse(null);
  }

  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }
}
