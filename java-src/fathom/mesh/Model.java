package fathom.mesh;

import java.nio.file.Path;
import java.util.List;

/**
 * What a mesh file holds.
 *
 * @param parts at least one part, in the file's order
 * @param cameras the file's cameras, if any
 * @param warnings what could not be used, such as a missing texture, as sentences for a person
 * @param unread those of the warnings that tell of faces which are left out
 * @param sources every file that was read, so that no output replaces one
 */
public record Model(
    List<Part> parts, List<Camera> cameras, List<String> warnings, List<String> unread, List<Path> sources) {
  @Override
  public String toString() {
    return "Model[" + sources.get(0) + ", " + parts.size() + " parts]";
  }
}
