package fathom.repair.edit;

import fathom.io.Inputs;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** An empty folder that receives a model and copies of the files that it refers to. Names have / between folders. */
public final class Folder {
  /** A model may name any file at all, and the copy is going to be shipped. From elsewhere, only these come along. */
  private static final Pattern ASSET =
      Pattern.compile("png|jpe?g|webp|avif|ktx2?|basis|dds|tga|bmp|gif|tiff?|psd|exr|hdr|mtl|bin|ies|mp3|ogg|wav");
  private static final Pattern LEAVES_FOLDER = Pattern.compile("^([/\\\\]|\\p{Alpha}+:)|(^|[/\\\\])\\.\\.[/\\\\]");

  private final Path root;
  private final Path input;
  private final Set<String> taken = new HashSet<>();
  private final Map<Path, String> placed = new LinkedHashMap<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private String model;

  /** No file gets one of the {@code reserved} names. */
  public Folder(Path root, Path input, Collection<String> reserved) {
    this.root = root;
    this.input = input.toAbsolutePath().normalize();
    reserved.forEach(this::claim);
  }

  /** Names the model as the input is named, with {@code extension} if that is another. */
  public String nameModel(String extension) {
    String name = input.getFileName().toString();
    model = claim(Inputs.extension(input).equals(extension) ? name : stem(name) + "." + extension);
    return model;
  }

  /** Names a new file after the model. */
  public String nameAfterModel(String extension) {
    return claim(stem(model) + "." + extension);
  }

  /** The name here of a file of the input's: its path from the input's folder, or its own name if it lies elsewhere. */
  public String name(Path file) {
    return placed.computeIfAbsent(file.toAbsolutePath().normalize(), path -> claim(
        isBesideInput(path) ? slashed(input.getParent().relativize(path)) : path.getFileName().toString()));
  }

  public OutputStream create(String name) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    names.add(name);
    return new BufferedOutputStream(Files.newOutputStream(file), 1 << 16);
  }

  public void copy(Path file, String name) throws IOException {
    try (InputStream in = Files.newInputStream(file); OutputStream out = create(name)) {
      in.transferTo(out);
    }
  }

  /** Whether a file that the input names is one to copy. If not, there is a note of it. */
  public boolean accepts(Path file) {
    boolean accepted = isBesideInput(file) || ASSET.matcher(Inputs.extension(file)).matches();
    if (!accepted) {
      note(file + " was not copied, because it lies outside the model's folder and is not a texture.");
    }
    return accepted;
  }

  /** Copies a file that the input names, once, and returns whether it is one to copy. */
  public boolean attach(Path file) throws IOException {
    boolean accepted = accepts(file);
    if (accepted && !has(name(file))) {
      copy(file, name(file));
    }
    return accepted;
  }

  public boolean has(String name) {
    return Files.exists(root.resolve(name));
  }

  /**
   * The path from the file {@code referrer} here to {@code file}, or null if {@code reference}, by which it was found
   * in the input, finds it here too.
   */
  public String newReference(String referrer, String reference, Path file) {
    Path from = root.resolve(referrer).getParent();
    String path = slashed(from.relativize(root.resolve(name(file))));
    boolean samePlace = input.resolveSibling(name(file)).equals(file.toAbsolutePath().normalize())
        && (referrer.equals(model) || placed.containsKey(input.resolveSibling(referrer)));
    return path.equals(reference) || (samePlace && !LEAVES_FOLDER.matcher(reference).find()) ? null : path;
  }

  /** Adds a sentence for the report. */
  public void note(String sentence) {
    notes.add(sentence);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** The model's name. */
  public String model() {
    return model;
  }

  /** The names of all that was written. */
  public List<String> names() {
    return List.copyOf(names);
  }

  /** The input's files that have a copy here. */
  public List<Path> inputs() {
    return List.copyOf(placed.keySet());
  }

  private boolean isBesideInput(Path file) {
    return file.toAbsolutePath().normalize().startsWith(input.getParent());
  }

  /** Names differ by more than case, since some file systems ignore it. */
  private String claim(String wanted) {
    String name = wanted;
    for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
      name = stem(wanted) + "-" + n + wanted.substring(stem(wanted).length());
    }
    return name;
  }

  private static String stem(String name) {
    int dot = name.lastIndexOf('.');
    return dot > name.lastIndexOf('/') + 1 ? name.substring(0, dot) : name;
  }

  private static String slashed(Path path) {
    return path.toString().replace(File.separatorChar, '/');
  }
}
