package fathom.raster.geometry;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.state.Compare;
import fathom.mesh.Mesh;
import fathom.raster.bin.Bins;
import fathom.raster.kernel.Batch;
import fathom.raster.kernel.VertexBuffer;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.VertexStage;

/**
 * One thread's geometry work: from a range of ids to binned primitives.
 *
 * <p>Solid float32 triangles go through the kernel a batch at a time. Whatever needs more care goes
 * one element at a time, with the same arithmetic, so that the two meet without a crack.
 */
public final class Assembler {
  public final Bins bins = new Bins();

  private final Setup setup = new Setup(bins);
  private final LineSetup lineSetup = new LineSetup(setup);
  private final Clipper clipper = new Clipper();
  private final Batch batch = new Batch();
  private final double[][] points = new double[Clipper.MOST_CORNERS][3];
  private VertexStage stage = new VertexStage();
  private DrawCall call;
  private Mesh uploaded;
  private VertexBuffer corners;

  public void assemble(DrawList list, int fromId, int toId, Kernel kernel, boolean skipsIdleCalls) {
    int id = fromId;
    for (int index = list.callIndexOf(fromId); id < toId; index++) {
      load(list.call(index), index);
      int end = Math.min(toId, call.endId);
      if (skipsIdleCalls && call.kernelCompare == Compare.NEVER) {
        id = end;
      } else if (call.projective && call.pass.arithmetic().float32() && call.isSolid(id)) {
        int count = Math.min(end - id, call.draw.mesh().triangleCount() - call.element(id));
        batch(id, count, kernel);
        id += count;
      }
      for (; id < end; id++) {
        single(id);
      }
    }
  }

  /** Lets go of the draw list, so that an idle rasterizer keeps no mesh alive. */
  public void release() {
    stage = new VertexStage();
    setup.release();
    call = null;
    uploaded = null;
    corners = null;
  }

  private void load(DrawCall next, int index) {
    if (next != call) {
      stage.load(next);
      setup.load(next, index);
      if (call == null || call.passIndex != next.passIndex) {
        clipper.load(stage, next.pass.projection().volume().clamp());
      }
      call = next;
    }
  }

  private void batch(int firstId, int count, Kernel kernel) {
    if (uploaded != call.draw.mesh()) {
      uploaded = call.draw.mesh();
      corners = VertexBuffer.of(uploaded);
    }
    VertexBuffer source = corners;
    int first = call.element(firstId);
    for (int i = 0; i < stage.beforeCount; i++) {
      kernel.transform(stage.before[i], source, first, count, batch.window);
      source = batch.window;
      first = 0;
    }
    kernel.project(stage, source, first, count, batch);
    if (call.pass.arithmetic().subpixelBits() == fathom.raster.kernel.Primitive.SUBPIXEL_BITS) {
      kernel.cull(batch, count, call.draw.faces().cull(), call.pass.viewport());
    } else {
      java.util.Arrays.fill(batch.marks, 1);
    }
    int[] lanes = batch.marks;
    int kept = 0;
    for (int lane = 0; lane < count; lane++) {
      int mark = lanes[lane];
      lanes[kept] = lane;
      kept += mark;
    }
    for (int k = 0; k < kept; k++) {
      projected(lanes[k], firstId + lanes[k]);
    }
  }

  private void projected(int lane, int id) {
    VertexBuffer window = batch.window;
    int second = lane + window.stride;
    int third = second + window.stride;
    if (!Float.isNaN(window.xs[lane] + window.xs[second] + window.xs[third])) {
      setup.triangle(window, lane, id);
    } else if (call.pass.projection().volume().clamp() || !(isBeyond(window.ys, lane) || isBeyond(window.zs, lane))) {
      single(id);
    }
  }

  /** Whether a whole triangle is past one end of the clip range: see {@link Batch#window}. */
  private boolean isBeyond(float[] insides, int lane) {
    for (int at = lane; at < insides.length; at += batch.window.stride) {
      if (!(Float.isNaN(batch.window.xs[at]) && insides[at] < 0)) {
        return false;
      }
    }
    return true;
  }

  private void single(int id) {
    int element = call.element(id);
    if (call.draw.isLine(element)) {
      edge(element, 0, 0, id);
      return;
    }
    int count = clip(element, 0, 3);
    if (!call.draw.faces().wireframe()) {
      for (int i = 2; i < count; i++) {
        setup.triangle(points[0], points[i - 1], points[i], id);
      }
    } else if (count >= 3) {
      double offset = setup.outlineOffset(points[0], points[count / 3], points[2 * count / 3]);
      for (int corner = 0; corner < 3 && !Double.isNaN(offset); corner++) {
        edge(element, corner, offset, id);
      }
    }
  }

  private void edge(int element, int fromCorner, double offset, int id) {
    if (clip(element, fromCorner, 2) == 2) {
      lineSetup.line(call, points[0], points[1], offset, id);
    }
  }

  /** Clips some corners of an element into {@link #points}, and gives the number of points. */
  private int clip(int element, int fromCorner, int cornerCount) {
    for (int i = 0; i < cornerCount; i++) {
      stage.toClipSpace(call.draw.vertex(element, (fromCorner + i) % 3), clipper.corner(i));
    }
    int count = clipper.clip(cornerCount);
    for (int i = 0; i < count; i++) {
      stage.toWindow(clipper.corner(i), points[i]);
      if (!(clipper.corner(i)[3] > 0
          && Double.isFinite(points[i][0] + points[i][1] + points[i][2]))) {
        return 0;
      }
    }
    return count;
  }
}
