package fathom.lens;

import fathom.InputException;
import fathom.draw.Draw;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.draw.state.Projection;
import fathom.draw.state.Viewport;
import fathom.frame.Frame;
import fathom.frame.Lens;
import fathom.frame.Rows;
import fathom.raster.Rasterizer;
import fathom.spatial.Group;
import fathom.spatial.RayCaster;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix4d;

/**
 * Draws a list of one pass through a lens. It first draws a pinhole's picture that is wide enough for every ray, whose
 * ids tell each {@link LensTile} which triangles to try. One of these serves a frame for as long as that lives.
 */
public final class LensPass {
  private static final int MARGIN = 2;

  /** A lens that needs a picture this many times as wide as its own is a fisheye in all but name. */
  private static final int WIDEST = 4;

  final Frame wide = new Frame();

  /** The ids of the wide picture, bottom row first, and where its corner is among the rays. */
  int[] ids = new int[0];
  int left;
  int bottom;
  int width;

  /** For each pixel, the place in the ids of the first of the four around its ray, or -1 if it has none. */
  int[] corners;

  private Lens cornersOf;

  private List<Draw> treeDraws;
  private Group tree;

  public Frame draw(Rasterizer rasterizer, DrawList list, Lens lens, Frame frame, boolean shading) {
    Pass pass = list.passes().get(0);
    left = (int) Math.floor(lens.bounds.min.x) - MARGIN;
    bottom = (int) Math.floor(lens.bounds.min.y) - MARGIN;
    double across = Math.ceil(lens.bounds.max.x) + MARGIN - left;
    double height = Math.ceil(lens.bounds.max.y) + MARGIN - bottom;
    if (across > Math.min(Viewport.LIMIT, WIDEST * (lens.width + 2.0 * MARGIN))
        || height > Math.min(Viewport.LIMIT, WIDEST * (lens.height + 2.0 * MARGIN))) {
      throw new InputException("[:projection :distortion] bends the rays too far for a pinhole to draw.");
    }
    Matrix4d matrix = new Matrix4d()
        .translation((lens.width - 2.0 * left) / across - 1, (lens.height - 2.0 * bottom) / height - 1, 0)
        .scale(lens.width / across, lens.height / height, 1).mul(pass.projection().matrix());
    DrawList widened = new DrawList(list.format(), list.encoding(), list.backgroundRgb(), List.of(pass.seenThrough(
        new Viewport(0, 0, (int) across, (int) height), new Projection(matrix, pass.projection().volume()))));
    if (shading) {
      rasterizer.draw(widened, wide);
    } else {
      rasterizer.drawUnshaded(widened, wide);
    }
    ids = ids.length == wide.width() * wide.height() ? ids : new int[wide.width() * wide.height()];
    Rows rows = Rows.ofIds(wide);
    for (int y = 0; y < wide.height(); y++) {
      System.arraycopy(rows.get(y), 0, ids, y * wide.width(), wide.width());
    }
    width = wide.width();
    if (!lens.equals(cornersOf)) {
      cornersOf = lens;
      corners = new int[lens.width * lens.height];
      Arrays.setAll(corners, at -> corner(lens, at % lens.width, at / lens.width));
    }
    frame.begin(list, shading);
    frame.lens = lens;
    rasterizer.loop().run(frame.ids == null ? 0 : list.tiling().tileCount(), list.tiling().columns(), (from, to) ->
        IntStream.range(from, to).forEach(new LensTile(this, frame)::fill));
    return frame;
  }

  private int corner(Lens lens, int x, int y) {
    double rayX = Lens.rayX(lens, x, y);
    int row = (int) (Lens.rayY(lens, x, y) - bottom - 0.5);
    return Double.isNaN(rayX) ? -1 : row * width + (int) (rayX - left - 0.5);
  }

  @SuppressWarnings("ReferenceEquality") // The very same draws have the same tree, and comparing them is slow.
  synchronized Group tree(DrawList list) {
    if (treeDraws != list.passes().get(0).draws()) {
      tree = RayCaster.treeOf(list, call -> call.writesId);
      treeDraws = list.passes().get(0).draws();
    }
    return tree;
  }
}
