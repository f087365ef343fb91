package fathom.repair.edit;

import java.io.IOException;
import java.util.List;

/** A model in its own format. Parts are numbered as its reader lists them. */
public interface ModelFile {
  /** What moves a vertex of a part's mesh. */
  default Motion motion(int part, int vertex) {
    return Motion.STILL;
  }

  /** Whether the part has other materials, besides the one that was read, and one of them is not opaque. */
  default boolean mayTurnSeeThrough(int part) {
    return false;
  }

  /**
   * Writes the model, with one edit for each part, and all the files that it refers to.
   *
   * @return for each part of what was written, the part that it was
   */
  int[] write(List<MeshEdit> edits, Folder folder) throws IOException;
}
