package fathom.raster;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.DrawList.PlacedRun;
import fathom.raster.bin.TileVisitor;
import fathom.raster.geometry.BoxProjector;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.Rectangle;
import fathom.raster.traversal.InTurn;

/** One thread's replay of a draw list: it bins each region's primitives, and hands the tiles to a visitor. */
final class RegionVisit implements RegionScheduler.Job, InTurn.Target {
  private final Worker worker;
  private final DrawList list;
  private final Kernel kernel;
  private final TileVisitor visitor;
  private int pass;

  RegionVisit(Worker worker, DrawList list, Kernel kernel, TileVisitor visitor) {
    this.worker = worker;
    this.list = list;
    this.kernel = kernel;
    this.visitor = visitor;
  }

  @Override
  public void accept(Rectangle bounds) {
    worker.bins.begin(list.tiling(), bounds);
    pass = 0;
    for (PlacedRun placed : list.runs()) {
      if (placed.pass() != pass) {
        worker.bins.flush(visitor, pass, false);
        pass = placed.pass();
      }
      if (worker.moveTo(bounds, list, pass)) {
        worker.inTurn.draw(list, placed, kernel, this);
      }
    }
    worker.bins.flush(visitor, pass, true);
  }

  @Override
  public boolean allocates() {
    return true;
  }

  @Override
  public boolean load(DrawCall call) {
    return true;
  }

  @Override
  public boolean takesBatches() {
    return false;
  }

  @Override
  public boolean skips(BoxProjector box) {
    return false;
  }

  @Override
  public Primitive next() {
    return worker.bins.next();
  }

  @Override
  public void add(Primitive p) {
    worker.bins.add(p);
    if (worker.bins.isFull()) {
      worker.bins.flush(visitor, pass, false);
    }
  }
}
