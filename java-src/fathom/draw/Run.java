package fathom.draw;

import fathom.draw.cluster.BoxTree;
import fathom.draw.cluster.Clusters;
import fathom.draw.cluster.Loop;
import fathom.draw.state.Compare;
import fathom.draw.state.DepthState;
import fathom.util.Box;
import org.joml.Matrix4dc;

/**
 * Consecutive draws of a pass, with a tree of their boxes in the world. It depends on no camera, so it serves every
 * frame that has the same draws.
 */
public final class Run {
  /** A mesh with this many triangles is worth several threads. */
  private static final int LARGE_MESH = 10_000;

  /**
   * Whether one rule says which fragment a pixel ends up with. Ids then settle the ties, so the triangles can be drawn
   * in any order, and those that must lose need not be drawn at all.
   */
  public final boolean anyOrder;

  final Draw[] draws;
  private final Clusters[] clusters;
  private volatile Bounds bounds;

  /**
   * What culling needs of the draws.
   *
   * @param tree of the draws' boxes, one to a leaf
   * @param terms on each axis of the world, the most that the terms of a vertex's coordinate add up to without signs
   * @param offsetsBefore for each place in the tree's order, how many draws before it have a polygon offset
   * @param lineWidth of the widest line
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Bounds(BoxTree tree, double[] terms, int[] offsetsBefore, int lineWidth) {
    public boolean hasOffset(int node) {
      return offsetsBefore[tree.to(node)] > offsetsBefore[tree.from(node)];
    }
  }

  Run(Draw[] draws, boolean anyOrder) {
    this.draws = draws;
    this.anyOrder = anyOrder;
    clusters = new Clusters[draws.length];
  }

  public int size() {
    return draws.length;
  }

  /** Builds the bounds unless they are there, and the clusters of the large meshes. The rest wait until they show. */
  public void prepare(Loop loop) {
    if (bounds == null) {
      for (Draw draw : draws) {
        if (draw.count() >= LARGE_MESH) {
          Clusters.of(draw.mesh(), loop);
        }
      }
      bounds = measure();
    }
  }

  public Bounds bounds() {
    return bounds;
  }

  public Clusters clusters(int index) {
    Clusters found = clusters[index];
    if (found == null) {
      found = Clusters.of(draws[index].mesh(), Loop.SERIAL);
      clusters[index] = found;
    }
    return found;
  }

  /** Whether a draw's own fragments can come in any order. */
  static boolean allowsAnyOrder(Draw draw) {
    Compare compare = draw.simplestCompare();
    boolean hasRule = compare == Compare.EQUAL || (compare.direction() != 0 && draw.depth().write());
    return hasRule
        && draw.isWholeMesh()
        && draw.mesh().lineCount() == 0
        && !draw.faces().wireframe()
        && !draw.alpha().blends()
        && !draw.shadingState().isForward()
        && draw.depth().earlierTests() == null
        && draw.depth().encoding() == null;
  }

  static boolean shareRule(Draw a, Draw b) {
    DepthState state = a.depth();
    return state.compare() == b.depth().compare()
        && state.write() == b.depth().write()
        && state.range().equals(b.depth().range())
        && state.heldToRange() == b.depth().heldToRange()
        && a.writesColor() == b.writesColor();
  }

  private Bounds measure() {
    float[] boxes = new float[6 * draws.length];
    double[] terms = new double[3];
    int lineWidth = 0;
    for (int i = 0; i < draws.length; i++) {
      Draw draw = draws[i];
      place(draw.isWholeMesh() ? draw.mesh().bounds() : boundsOfElements(draw), draw.model(), boxes, 6 * i, terms);
      lineWidth = Math.max(lineWidth, draw.lineWidth());
    }
    BoxTree tree = BoxTree.of(draws.length, (item, box) -> System.arraycopy(boxes, 6 * item, box, 0, 6), 1);
    int[] offsetsBefore = new int[draws.length + 1];
    for (int i = 0; i < draws.length; i++) {
      offsetsBefore[i + 1] = offsetsBefore[i] + (draws[tree.order[i]].depth().hasOffset() ? 1 : 0);
    }
    return new Bounds(tree, terms, offsetsBefore, lineWidth);
  }

  /** Writes a mesh's box in the world. A draw that has no finite vertex there draws nothing, and keeps a point. */
  private static void place(Box box, Matrix4dc model, float[] boxes, int at, double[] terms) {
    if (!box.isFinite() || !model.isFinite()) {
      return;
    }
    for (int row = 0; row < 3; row++) {
      double least = model.get(3, row);
      double greatest = least;
      double size = Math.abs(least);
      for (int axis = 0; axis < 3; axis++) {
        double low = model.get(axis, row) * box.min.get(axis);
        double high = model.get(axis, row) * box.max.get(axis);
        least += Math.min(low, high);
        greatest += Math.max(low, high);
        size += Math.max(Math.abs(low), Math.abs(high));
      }
      boxes[at + row] = (float) least;
      boxes[at + row + 3] = (float) greatest;
      terms[row] = Math.max(terms[row], size);
    }
  }

  private static Box boundsOfElements(Draw draw) {
    Box box = Box.empty();
    for (int corner = 0; corner < 3 * draw.count(); corner++) {
      box.include(draw.mesh().positions(), draw.vertex(draw.first() + corner / 3, corner % 3));
    }
    return box;
  }
}
