package fathom.raster.traversal;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.DrawList.PlacedRun;
import fathom.draw.cluster.BoxTree;
import fathom.draw.cluster.Clusters;
import fathom.raster.geometry.Assembler;
import fathom.raster.geometry.BoxProjector;
import fathom.raster.geometry.PrimitiveSink;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Rectangle;
import fathom.raster.kernel.VertexStage;
import java.util.BitSet;

/** Hands on a run's primitives in draw order. The trees first pick the draws and the elements that may matter. */
public final class InTurn {
  /** Takes the primitives, and says which are of no use to it. */
  public interface Target extends PrimitiveSink {
    /** Starts on a call. False if it is to be skipped. */
    boolean load(DrawCall call);

    /** Whether the call's small triangles may come in their batches. */
    boolean takesBatches();

    /** Whether nothing of the call can matter in the box that a projector has just bounded. */
    boolean skips(BoxProjector box);
  }

  private final Rectangle pixels;
  private final Assembler assembler;
  private final VertexStage stage = new VertexStage();
  private final BoxProjector world = new BoxProjector();
  private final BoxProjector projector = new BoxProjector();
  private final BitSet draws = new BitSet();
  private final BitSet elements = new BitSet();
  private final int[] waiting = new int[Batch.SIZE];
  private int waitingCount;
  private Target target;

  public InTurn(Rectangle pixels, Assembler assembler) {
    this.pixels = pixels;
    this.assembler = assembler;
  }

  public void draw(DrawList list, PlacedRun placed, Kernel kernel, Target nextTarget) {
    target = nextTarget;
    assembler.begin(kernel, target);
    stage.load(list.call(placed.firstCall()));
    world.loadWorld(stage, placed.run().bounds());
    draws.clear();
    pickDraws(placed.run().bounds().tree(), 0);
    for (int draw = draws.nextSetBit(0); draw >= 0; draw = draws.nextSetBit(draw + 1)) {
      DrawCall call = list.call(placed.firstCall() + draw);
      if (target.load(call)) {
        stage.load(call);
        assembler.load(stage, placed.firstCall() + draw);
        if (call.draw.isWholeMesh()) {
          drawPicked(call, placed.run().clusters(draw));
        } else {
          for (int i = 0; i < call.draw.count(); i++) {
            take(call, call.draw.first() + i);
          }
        }
        flush();
      }
    }
  }

  /** Lets go of the draw list, so that an idle rasterizer keeps no mesh alive. */
  public void release() {
    stage.release();
    target = null;
  }

  private void pickDraws(BoxTree tree, int node) {
    if (world.project(tree.boxes(), node, pixels)) {
      for (int child = tree.firstChild(node); child < tree.endChild(node); child++) {
        pickDraws(tree, child);
      }
      if (tree.isLeaf(node)) {
        draws.set(tree.order[tree.from(node)]);
      }
    }
  }

  private void drawPicked(DrawCall call, Clusters clusters) {
    projector.loadMesh(stage);
    elements.clear();
    int triangleCount = call.draw.mesh().triangleCount();
    if (triangleCount > 0) {
      pickElements(clusters.triangles, 0, 0, Assembler.batches(call) ? clusters.corners : null);
    }
    if (call.draw.count() > triangleCount) {
      pickElements(clusters.lines, 0, triangleCount, null);
    }
    for (int element = elements.nextSetBit(0); element >= 0; element = elements.nextSetBit(element + 1)) {
      take(call, element);
    }
  }

  /** With {@code corners}, the kernel culls a cluster's triangles, so that only the rest are gathered again. */
  private void pickElements(BoxTree tree, int node, int firstElement, float[] corners) {
    if (!projector.project(tree.boxes(), node, pixels) || target.skips(projector)) {
      return;
    }
    for (int child = tree.firstChild(node); child < tree.endChild(node); child++) {
      pickElements(tree, child, firstElement, corners);
    }
    if (tree.isLeaf(node)) {
      int from = tree.from(node);
      int size = tree.to(node) - from;
      boolean culls = corners != null && node > 0;
      int count = culls ? assembler.cull(corners, 9 * from, size, projector.inside) : size;
      for (int i = 0; i < count; i++) {
        elements.set(firstElement + tree.order[from + (culls ? assembler.kept[i] : i)]);
      }
    }
  }

  private void take(DrawCall call, int element) {
    if (Assembler.batches(call) && !call.draw.isLine(element)) {
      waiting[waitingCount++] = element;
      if (waitingCount == waiting.length) {
        flush();
      }
    } else {
      flush();
      assembler.single(call.firstId + element - call.draw.first());
    }
  }

  private void flush() {
    if (waitingCount > 0) {
      assembler.cull(waiting, waitingCount);
      waitingCount = 0;
      assembler.emit(waiting, 0, target.takesBatches());
    }
  }
}
