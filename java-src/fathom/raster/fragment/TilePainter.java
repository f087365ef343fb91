package fathom.raster.fragment;

import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.Precedence;
import fathom.frame.FragmentCounts;
import fathom.frame.Frame;
import fathom.raster.bin.TileQueue;
import fathom.raster.bin.TileVisitor;
import fathom.raster.kernel.Blocks;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Primitive;
import fathom.raster.kernel.ScalarKernel;
import fathom.raster.kernel.Tile;
import java.util.Arrays;

/** One thread's drawing: loads a tile, fills its primitives in order, stores it and shades it. */
public final class TilePainter implements TileVisitor {
  private final Frame frame;
  private final DrawList list;
  private final Kernel kernel;
  private final boolean counting;
  private final Shader shader;
  private final FragmentPath fragmentPath;

  /** With {@code counting} every fragment is visited, and shown to the observer if there is one. */
  public TilePainter(Frame frame, Kernel kernel, boolean counting, FragmentObserver observer) {
    this.frame = frame;
    this.kernel = kernel;
    this.counting = counting;
    list = frame.drawList();
    shader = new Shader(list);
    fragmentPath = new FragmentPath(frame, shader, observer);
  }

  @Override
  public void visit(Tile tile, TileQueue primitives, int pass) {
    Precedence precedence = counting ? Precedence.IN_TURN : list.precedence(pass);
    tile.ranksById = precedence == Precedence.LAST_DRAWN && !list.firstCall(pass).writesColor;
    load(tile);
    tile.hasNewIds = true;
    // Vector blocks would spill over a viewport's edge, so such tiles take the scalar kernel.
    Kernel filler = tile.liesWithin(list.passes().get(pass).viewport()) ? kernel : ScalarKernel.INSTANCE;
    if (precedence != Precedence.IN_TURN) {
      primitives.fillSmallOnes(list.firstCall(pass), filler, tile);
    }
    if (precedence != Precedence.IN_TURN && HiddenSurfaceRemoval.pays(primitives)) {
      HiddenSurfaceRemoval.ofThisThread().fill(primitives, list, precedence, filler, tile);
    } else {
      fillInTurn(primitives, filler, tile);
    }
    store(tile);
  }

  @Override
  public void finish(Tile tile) {
    if (frame.colors != null && frame.hasIds[tile.index]) {
      shader.shade(frame, tile);
    }
  }

  /** What went through the fragment path. Pixels that the built-in shading colours are left out. */
  public FragmentCounts counts() {
    return new FragmentCounts(fragmentPath.tested, fragmentPath.passed, shader.shaded);
  }

  private void fillInTurn(TileQueue primitives, Kernel filler, Tile tile) {
    for (Primitive p = primitives.next(); p != null; p = primitives.next()) {
      DrawCall call = list.call(p.callIndex);
      tile.hasNewIds |= call.writesId;
      if (counting || !call.suitsKernel) {
        fragmentPath.fill(p, call, tile);
      } else {
        boolean small = Math.min(p.maxX - p.minX, p.maxY - p.minY) < 3 * Blocks.SIDE;
        filler.fill(p, call, tile, small ? Blocks.ALL : Blocks.touchedBy(p, tile, Blocks.boxOf(p, tile)));
      }
    }
  }

  private void load(Tile tile) {
    frame.depth.loadTile(tile.index, tile.codes);
    if (tile.ranksById) {
      Arrays.fill(tile.ids, DrawList.NO_ID);
    } else if (frame.ids != null) {
      frame.loadIds(tile.index, tile.ids);
    }
  }

  private void store(Tile tile) {
    frame.depth.storeTile(tile.index, tile.codes);
    if (frame.ids != null && !tile.ranksById) {
      System.arraycopy(tile.ids, 0, frame.ids, tile.index * Tiling.AREA, Tiling.AREA);
      frame.hasIds[tile.index] = true;
    }
  }
}
