package fathom.io.model.builder;

import fathom.util.IntList;

/** Gives a part only the vertices that it uses, in time that does not depend on the others. */
public final class Renumbering {
  private final ModelBuilder model;
  /** For each of the file's vertices, 1 more than its new index; all 0 between calls. */
  private int[] newNumbers = {};

  public Renumbering(ModelBuilder model) {
    this.model = model;
  }

  /** The old index of each new vertex, after renumbering {@code corners} in order of first use. */
  public int[] apply(int[] corners, int vertexCount) {
    if (newNumbers.length < vertexCount) {
      newNumbers = new int[model.heap().reserveArray(vertexCount, Integer.BYTES)];
    }
    IntList used = new IntList(model.heap());
    for (int i = 0; i < corners.length; i++) {
      if (newNumbers[corners[i]] == 0) {
        used.add(corners[i]);
        newNumbers[corners[i]] = used.size();
      }
      corners[i] = newNumbers[corners[i]] - 1;
    }
    int[] oldIndices = used.drain();
    for (int old : oldIndices) {
      newNumbers[old] = 0;
    }
    return oldIndices;
  }
}
