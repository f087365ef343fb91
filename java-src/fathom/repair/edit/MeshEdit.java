package fathom.repair.edit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What becomes of some triangles of one part. */
public final class MeshEdit {
  private final Map<Integer, List<Corner>> replacements = new HashMap<>();
  private int added;

  /** Replaces a triangle, once, with others of three corners each. With none, it is removed. */
  public void replace(int triangle, List<Corner> corners) {
    replacements.put(triangle, corners);
    added += corners.size() / 3 - 1;
  }

  /** The corners that replace a triangle, or null if it stays. */
  public List<Corner> replacement(int triangle) {
    return replacements.get(triangle);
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
    for (Map.Entry<Integer, List<Corner>> entry : replacements.entrySet()) {
      List<Corner> ours = entry.getValue();
      List<Corner> theirs = other.replacement(entry.getKey());
      if (theirs == null || theirs.size() != ours.size()) {
        return false;
      }
      for (int i = 0; i < ours.size(); i++) {
        if (!ours.get(i).resembles(theirs.get(i))) {
          return false;
        }
      }
    }
    return true;
  }
}
