package fathom.repair.edit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What becomes of some triangles of one part. */
public final class MeshEdit {
  private final Map<Integer, List<Corner>> replacements = new HashMap<>();
  private int added;

  /** Replaces a triangle, once, with others of three corners each. With none, it is removed. */
  public void replace(int triangle, List<Corner> corners) {
    replacements.put(triangle, corners);
    added += corners.size() / 3 - 1;
  }

  /** Adds more triangles to those that replace one. */
  public void add(int triangle, List<Corner> corners) {
    replacements.computeIfPresent(triangle, (key, old) -> {
      added += corners.size() / 3;
      return Stream.concat(old.stream(), corners.stream()).toList();
    });
  }

  /** The corners that replace a triangle, or null if it stays. */
  public List<Corner> replacement(int triangle) {
    return replacements.get(triangle);
  }

  /** The triangles that are replaced. */
  public Set<Integer> triangles() {
    return replacements.keySet();
  }

  public boolean isEmpty() {
    return replacements.isEmpty();
  }

  /** How many more triangles the part has than before. It is negative where they are fewer. */
  public int addedTriangles() {
    return added;
  }

  /** Whether two copies of a mesh with these edits can go on sharing it. */
  public boolean resembles(MeshEdit other) {
    if (added != other.added || replacements.size() != other.replacements.size()) {
      return false;
    }
    return replacements.entrySet().stream()
        .allMatch(entry -> areAlike(entry.getValue(), other.replacement(entry.getKey())));
  }

  /** Copies are cut where they stand, so the same triangles can come out in another order. */
  private static boolean areAlike(List<Corner> ours, List<Corner> theirs) {
    return theirs != null && theirs.size() == ours.size() && IntStream.range(0, ours.size() / 3).allMatch(triangle ->
        IntStream.range(0, theirs.size())
            .anyMatch(step -> isAt(ours, 3 * triangle, theirs, (3 * triangle + step) % theirs.size())));
  }

  /**
   * Whether our triangle that starts at {@code first} is theirs that has the corner {@code start}, from that one on.
   */
  private static boolean isAt(List<Corner> ours, int first, List<Corner> theirs, int start) {
    return IntStream.range(0, 3)
        .allMatch(i -> ours.get(first + i).resembles(theirs.get(start / 3 * 3 + (start + i) % 3)));
  }
}
