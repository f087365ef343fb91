package fathom.raster;

import fathom.draw.DrawList;
import fathom.raster.bin.Bins;
import fathom.raster.fragment.Filler;
import fathom.raster.fragment.Occlusion;
import fathom.raster.fragment.RegionColors;
import fathom.raster.fragment.StencilFiller;
import fathom.raster.geometry.Assembler;
import fathom.raster.kernel.Rectangle;
import fathom.raster.kernel.Region;
import fathom.raster.traversal.InTurn;
import fathom.raster.traversal.NearestFirst;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** One thread's stages and their memory, which wait for the next frame when this one is done. */
final class Worker {
  private static final Queue<Worker> IDLE = new ConcurrentLinkedQueue<>();

  final Region region = new Region();

  /** The pixels of the region that the current pass draws. */
  final Rectangle pixels = new Rectangle();

  final Assembler assembler = new Assembler(pixels);
  final Occlusion occlusion = new Occlusion(region);
  final Filler filler = new Filler(region, occlusion);
  final StencilFiller stencilFiller = new StencilFiller(region, filler);
  final RegionColors colors = new RegionColors(region);
  final NearestFirst nearestFirst = new NearestFirst(region, pixels, assembler, filler, occlusion);
  final InTurn inTurn = new InTurn(pixels, assembler);
  final Bins bins = new Bins();

  private Worker() {}

  static Worker take() {
    Worker idle = IDLE.poll();
    return idle == null ? new Worker() : idle;
  }

  /** Sets {@link #pixels} to the part of a region within a pass's viewport. False if there is none. */
  boolean moveTo(Rectangle bounds, DrawList list, int pass) {
    var port = list.passes().get(pass).viewport();
    return !pixels.set(Math.max(bounds.left, port.x()), Math.max(bounds.bottom, port.y()),
        Math.min(bounds.right, port.right() - 1), Math.min(bounds.top, port.top() - 1)).isEmpty();
  }

  /** Lets go of the frame. A worker whose frame has failed is dropped instead, for it may be in any state. */
  void putBack() {
    assembler.release();
    filler.begin(null, null, null);
    colors.release();
    stencilFiller.release();
    nearestFirst.release();
    inTurn.release();
    IDLE.add(this);
  }
}
