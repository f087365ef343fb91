package fathom.io.model.builder;

import fathom.InputException;
import fathom.io.Text;
import fathom.io.TextScanner;
import fathom.mesh.Camera;
import fathom.mesh.Mesh;
import fathom.mesh.Model;
import fathom.mesh.Part;
import fathom.util.HeapGuard;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Gathers what a reader finds, keeps it within the heap, and opens the files that it refers to. */
public final class ModelBuilder {
  public static final int MAX_PARTS = 1_000_000;

  /** Compressed data may expand to so many bytes, and to so many more for each byte of the model's files. */
  private static final long FREE_EXPANSION = 256 << 20;
  private static final int EXPANSION_PER_BYTE = 200;
  private static final int MAX_WARNINGS = 20;
  private static final int BYTES_PER_PART = 512;
  /** The most that reading takes for each byte of a usual file. Binary PLY is the densest. */
  private static final int HEAP_PER_FILE_BYTE = 3;

  private final Path file;
  private final long fileSize;
  private final HeapGuard heap;
  private final List<Part> parts = new ArrayList<>();
  private final List<Camera> cameras = new ArrayList<>();
  private final Set<Mesh> meshes = new HashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> unread = new LinkedHashSet<>();
  private final Set<Path> sources = new LinkedHashSet<>();
  private final Textures textures = new Textures(this);
  private long sourceBytes;
  private long expandedBytes;

  public ModelBuilder(Path file, long fileSize) {
    this.file = file;
    this.fileSize = fileSize;
    heap = new HeapGuard("Reading " + file, HEAP_PER_FILE_BYTE * fileSize);
    sources.add(file);
    sourceBytes = fileSize;
  }

  /** What a reader asks before it allocates. */
  public HeapGuard heap() {
    return heap;
  }

  public long fileSize() {
    return fileSize;
  }

  /** The size of the file and of those that it has referred to so far. */
  public long sourceBytes() {
    return sourceBytes;
  }

  /** How many bytes the model's compressed data may expand to in all. */
  public long expansionLimit() {
    return FREE_EXPANSION + EXPANSION_PER_BYTE * sourceBytes;
  }

  /** Counts {@code bytes} of decompressed data, and throws if they pass the limit. */
  public void expand(long bytes) {
    expandedBytes += bytes;
    if (expandedBytes > expansionLimit()) {
      throw error("its compressed data expands to more than " + (expansionLimit() >> 20) + " MiB, the limit for its"
          + " size. If it is not corrupt, export it without compression.");
    }
  }

  public boolean isEmpty() {
    return parts.isEmpty();
  }

  /** The name for a part that the file leaves unnamed: the file's own, less its extension. */
  public String defaultName() {
    String name = file.getFileName().toString();
    return name.substring(0, Math.max(1, name.lastIndexOf('.')));
  }

  public void add(Part part) {
    if (parts.size() == MAX_PARTS) {
      throw error("it has more than the limit of " + MAX_PARTS + " parts. Join some of them.");
    }
    heap.reserve(BYTES_PER_PART);
    parts.add(part.named(Text.printable(part.name())));
    if (meshes.add(part.mesh()) && !allFinite(part.mesh().positions())) {
      warn("some vertices of " + part.name() + " are NaN or infinite; their faces are not drawn.");
    }
  }

  public void add(Camera camera) {
    cameras.add(new Camera(Text.printable(camera.name()), camera.pose(), camera.type(), camera.projection()));
  }

  public void warn(String problem) {
    note(problem, warnings);
  }

  /** Warns that faces are left out, so that no verdict speaks for the whole model. */
  public void warnOfUnread(String problem) {
    warn(problem);
    note(problem, unread);
  }

  private void note(String problem, Set<String> sentences) {
    String sentence = Text.printable(file + ": " + problem);
    sentences.add(sentences.size() < MAX_WARNINGS || sentences.contains(sentence)
        ? sentence
        : Text.printable(file + ": and more like these."));
  }

  /** Reads the rest of a line as a part's name, with a warning if it may be garbled. */
  public String name(TextScanner in) {
    if (in.isRestGuessed()) {
      warnOfCodePage();
    }
    return in.rest();
  }

  public void warnOfCodePage() {
    warn("its names are not UTF-8, and are read as Windows-1252. If they look wrong, save it as UTF-8.");
  }

  public InputException error(String problem) {
    return new InputException(file + ": " + problem);
  }

  /** The local file that {@code referrer} means by {@code reference}, or null. */
  public Path find(Path referrer, String reference) {
    Path found = References.find(referrer, reference);
    if (found != null && sources.add(found)) {
      sourceBytes += found.toFile().length();
    }
    return found;
  }

  public Textures textures() {
    return textures;
  }

  /**
   * Returns what {@code reading} gives, or null and a warning that {@code what} is left out. Want of heap is never
   * only a warning, for the model would then depend on what else the JVM held.
   */
  public <T> T orWarn(String what, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (InputException e) {
      if (HeapGuard.isExhaustion(e)) {
        throw e;
      }
      warn(what + " is left out. " + e.getMessage().replace(file + ": ", ""));
      return null;
    }
  }

  /** The same for reading that gives nothing. Returns whether it went well. */
  public boolean tolerating(String what, Runnable reading) {
    return orWarn(what, () -> {
      reading.run();
      return what;
    }) != null;
  }

  public Model build() {
    if (parts.isEmpty()) {
      throw new InputException(file + " has no faces. fathom draws surfaces: export the model as a"
          + " mesh of triangles or polygons, not as points or curves." + omissions());
    }
    return new Model(uniquelyNamed(), List.copyOf(cameras), List.copyOf(warnings), List.copyOf(unread),
        List.copyOf(sources));
  }

  /** The first warning, which may well say why there are no faces. */
  private String omissions() {
    return warnings.stream().findFirst()
        .map(warning -> " In reading it, " + warning.substring(Text.printable(file + ": ").length())).orElse("");
  }

  /** The parts, with the second "bolt" called "bolt-2" unless the file uses that name itself. */
  private List<Part> uniquelyNamed() {
    Set<String> taken = new HashSet<>();
    for (Part part : parts) {
      taken.add(part.name());
    }
    Map<String, Integer> uses = new HashMap<>();
    List<Part> named = new ArrayList<>();
    for (Part part : parts) {
      int use = uses.getOrDefault(part.name(), 0) + 1;
      while (use > 1 && !taken.add(part.name() + "-" + use)) {
        use++;
      }
      uses.put(part.name(), use);
      named.add(use == 1 ? part : part.named(part.name() + "-" + use));
    }
    return List.copyOf(named);
  }

  private static boolean allFinite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
