package fathom.raster;

import fathom.draw.DrawList;
import fathom.draw.Precedence;
import fathom.raster.bin.Bins;
import fathom.raster.bin.TileQueue;
import fathom.raster.bin.TileVisitor;
import fathom.raster.geometry.Assembler;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Tile;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/**
 * Sort-middle scheduling. In each round all threads bin batches of geometry until their bins are
 * full, and then all threads take tiles. No lock is held, and a tile sees its primitives in draw
 * order whichever thread binned them, so the result does not depend on the number of threads.
 */
final class TileScheduler {
  /** Scratch memory that waits for the next frame. */
  private static final Queue<Worker> IDLE = new ConcurrentLinkedQueue<>();

  private record Worker(Assembler assembler, Tile tile) {}

  private final DrawList list;
  private final Kernel kernel;
  private final List<? extends TileVisitor> visitors;
  private final List<Worker> workers = new ArrayList<>();
  private final Bins[] bins;
  private final AtomicInteger nextId = new AtomicInteger();
  private final AtomicInteger nextTile = new AtomicInteger();

  /** There is one thread for each visitor. */
  TileScheduler(DrawList list, Kernel kernel, List<? extends TileVisitor> visitors) {
    this.list = list;
    this.kernel = kernel;
    this.visitors = visitors;
    bins = new Bins[visitors.size()];
    for (int i = 0; i < bins.length; i++) {
      Worker idle = IDLE.poll();
      workers.add(idle == null ? new Worker(new Assembler(), new Tile()) : idle);
      bins[i] = workers.get(i).assembler.bins;
    }
  }

  /** Runs every pass. With {@code shortcuts} the visitors get micro and small triangles, and no idle call. */
  void run(boolean shortcuts, IntConsumer beforePass) {
    for (int pass = 0; pass < list.passes().size(); pass++) {
      beforePass.accept(pass);
      runPass(pass, shortcuts);
    }
    for (Worker worker : workers) {
      worker.assembler.release();
      IDLE.add(worker);
    }
  }

  private void runPass(int pass, boolean shortcuts) {
    int endId = list.firstId(pass + 1);
    nextId.set(list.firstId(pass));
    do {
      Workers.run(bins.length, member -> bin(workers.get(member).assembler, pass, shortcuts));
      boolean last = nextId.get() >= endId && pass == list.passes().size() - 1;
      nextTile.set(0);
      Workers.run(bins.length, member -> visit(member, pass, last));
    } while (nextId.get() < endId);
  }

  private void bin(Assembler assembler, int pass, boolean shortcuts) {
    int endId = list.firstId(pass + 1);
    assembler.bins.beginRound(list.tiling(), shortcuts && list.precedence(pass) != Precedence.IN_TURN);
    while (!assembler.bins.isFull()) {
      int from = nextId.getAndAdd(Batch.SIZE);
      if (from >= endId) {
        return;
      }
      assembler.assemble(list, from, Math.min(endId, from + Batch.SIZE), kernel, shortcuts);
    }
  }

  private void visit(int member, int pass, boolean last) {
    TileQueue queue = new TileQueue(bins);
    Tile tile = workers.get(member).tile;
    TileVisitor visitor = visitors.get(member);
    int tileCount = list.tiling().tileCount();
    for (int i = nextTile.getAndIncrement(); i < tileCount; i = nextTile.getAndIncrement()) {
      tile.moveTo(list.tiling(), i);
      if (queue.open(i)) {
        visitor.visit(tile, queue, pass);
      }
      if (last) {
        visitor.finish(tile);
      }
    }
  }
}
