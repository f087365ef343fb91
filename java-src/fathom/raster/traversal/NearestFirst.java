package fathom.raster.traversal;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.DrawList.PlacedRun;
import fathom.draw.Run;
import fathom.draw.cluster.BoxTree;
import fathom.draw.cluster.Clusters;
import fathom.raster.fragment.Filler;
import fathom.raster.fragment.Occlusion;
import fathom.raster.geometry.Assembler;
import fathom.raster.geometry.BoxProjector;
import fathom.raster.geometry.PrimitiveSink;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Rectangle;
import fathom.raster.kernel.Region;
import fathom.raster.kernel.VertexStage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Draws a run whose order is free. Groups of draws, groups of clusters and large triangles wait in one queue, by the
 * best depth that they could have. Each is dropped if the pixels under it hide it when its turn comes, and is otherwise
 * opened or drawn. So the cost follows what shows, whether a scene is many objects or one mesh.
 */
public final class NearestFirst implements PrimitiveSink {
  /** Past this many, large triangles are drawn as they come, which bounds the memory. */
  private static final int MOST_PRIMITIVES = 1 << 15;

  // An entry is its owner, its node or primitive, its rectangle, and whether it needs no clipping.
  // An owner is one of these, or an instance.
  private static final int INTS = 5;
  private static final int WORLD = -1;
  private static final int PRIMITIVE = -2;

  /** A draw whose box has been opened. */
  private static final class Instance {
    final VertexStage stage = new VertexStage();
    final BoxProjector projector = new BoxProjector();
    Clusters clusters;
    int callIndex;
  }

  private final Region region;
  private final Rectangle pixels;
  private final Assembler assembler;
  private final Filler filler;
  private final Occlusion occlusion;
  private final RankQueue queue = new RankQueue();
  private final Rectangle covered = new Rectangle();
  private final Rectangle cluster = new Rectangle();
  private final Instance world = new Instance();
  private final List<Instance> instances = new ArrayList<>();
  private final List<Primitive> primitives = new ArrayList<>();
  private int[] entries = new int[256 * INTS];
  private int entryCount;
  private int instanceCount;
  private int primitiveCount;
  private int front;
  private boolean inside;
  private DrawList list;
  private PlacedRun placed;
  private DrawCall call;

  public NearestFirst(Region region, Rectangle pixels, Assembler assembler, Filler filler, Occlusion occlusion) {
    this.region = region;
    this.pixels = pixels;
    this.assembler = assembler;
    this.filler = filler;
    this.occlusion = occlusion;
  }

  @SuppressWarnings("ReferenceEquality") // Only the very same one can be skipped cheaply.
  public void draw(DrawList drawList, PlacedRun run, Kernel kernel) {
    if (placed != run) {
      list = drawList;
      placed = run;
      world.stage.load(list.call(run.firstCall()));
      world.projector.loadWorld(world.stage, run.run().bounds());
    }
    entryCount = 0;
    instanceCount = 0;
    primitiveCount = 0;
    front = Occlusion.NEAREST;
    assembler.begin(kernel, this);
    occlusion.begin(kernel);
    occlusion.load(world.stage.call());
    offerDraws(0);
    while (!queue.isEmpty()) {
      front = queue.firstRank();
      occlusion.advanceTo(front);
      int at = INTS * queue.remove();
      covered.set(entries[at + 2] >> Short.SIZE, entries[at + 3] >> Short.SIZE, (short) entries[at + 2],
          (short) entries[at + 3]);
      if (!occlusion.hides(covered, front)) {
        inside = entries[at + 4] != 0;
        open(entries[at], entries[at + 1]);
      }
    }
  }

  /** Lets go of the draw list, so that an idle rasterizer keeps no mesh alive. */
  public void release() {
    list = null;
    placed = null;
    call = null;
    world.stage.release();
    for (int i = 0; i < instances.size() && instances.get(i).clusters != null; i++) {
      instances.get(i).stage.release();
      instances.get(i).clusters = null;
    }
  }

  @Override
  public Primitive next() {
    if (primitiveCount == primitives.size()) {
      primitives.add(new Primitive());
    }
    return primitives.get(primitiveCount);
  }

  @Override
  public void add(Primitive p) {
    int rank = Math.max(front, occlusion.rank(call, p));
    if (!occlusion.hides(covered.set(p.minX, p.minY, p.maxX, p.maxY), rank)) {
      if (primitiveCount < MOST_PRIMITIVES && rank > front) {
        enqueue(PRIMITIVE, primitiveCount++, covered, false, rank);
      } else {
        filler.fill(p, rank);
      }
    }
  }

  @Override
  public void fill(Batch batch, int count) {
    region.touch(cluster.left, cluster.bottom, cluster.right, cluster.top);
    filler.fill(batch, count);
  }

  private void open(int owner, int node) {
    if (owner == PRIMITIVE) {
      Primitive p = primitives.get(node);
      filler.load(list.call(p.callIndex));
      filler.fill(p, front);
    } else if (owner == WORLD) {
      openDraws(node);
    } else {
      openClusters(owner, node);
    }
  }

  private void openDraws(int node) {
    BoxTree tree = placed.run().bounds().tree();
    for (int child = tree.firstChild(node); child < tree.endChild(node); child++) {
      offerDraws(child);
    }
    if (tree.isLeaf(node)) {
      if (instanceCount == instances.size()) {
        instances.add(new Instance());
      }
      Instance instance = instances.get(instanceCount);
      int draw = tree.order[tree.from(node)];
      instance.callIndex = placed.firstCall() + draw;
      instance.clusters = placed.run().clusters(draw);
      instance.stage.load(list.call(instance.callIndex));
      if (instance.clusters.triangles.isLeaf(0)) {
        openClusters(instanceCount, 0);
      } else {
        instance.projector.loadMesh(instance.stage);
        openClusters(instanceCount++, 0);
      }
    }
  }

  private void offerDraws(int node) {
    Run.Bounds bounds = placed.run().bounds();
    BoxProjector projector = world.projector;
    if (projector.project(bounds.tree().boxes(), node, pixels)) {
      DrawCall first = world.stage.call();
      double depth = first.direction > 0 ? projector.leastDepth : projector.greatestDepth;
      enqueue(WORLD, node, projector.covered, projector.inside,
          bounds.hasOffset(node) ? front : occlusion.rank(first, depth));
    }
  }

  private void openClusters(int owner, int node) {
    Instance instance = instances.get(owner);
    BoxTree tree = instance.clusters.triangles;
    BoxProjector projector = instance.projector;
    DrawCall own = instance.stage.call();
    for (int child = tree.firstChild(node); child < tree.endChild(node); child++) {
      if (projector.project(tree.boxes(), child, pixels)) {
        enqueue(owner, child, projector.covered, projector.inside, occlusion.rank(own, projector.winningDepth(own)));
      }
    }
    if (tree.isLeaf(node)) {
      call = own;
      assembler.load(instance.stage, instance.callIndex);
      int from = tree.from(node);
      if (assembler.cull(instance.clusters.corners, 9 * from, tree.to(node) - from, inside) > 0) {
        cluster.set(covered.left, covered.bottom, covered.right, covered.top);
        filler.load(call);
        assembler.emit(tree.order, from, filler.takesBatches());
      }
    }
  }

  /** What is within a box can be no nearer than the box, whose rank is the front. */
  private void enqueue(int owner, int node, Rectangle box, boolean unclipped, int rank) {
    int at = INTS * entryCount;
    if (at == entries.length) {
      entries = Arrays.copyOf(entries, 2 * at);
    }
    entries[at] = owner;
    entries[at + 1] = node;
    entries[at + 2] = box.left << Short.SIZE | box.right;
    entries[at + 3] = box.bottom << Short.SIZE | box.top;
    entries[at + 4] = unclipped ? 1 : 0;
    queue.add(Math.max(front, rank), entryCount++);
  }
}
