package fathom.repair;

import fathom.buffer.DepthFormat;
import fathom.buffer.Encoding;
import fathom.draw.Draw;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.Draws;
import fathom.draw.Pass;
import fathom.draw.state.DepthState;
import fathom.draw.state.Projection;
import fathom.draw.state.ShadingState;
import fathom.draw.state.Viewport;
import fathom.frame.Frame;
import fathom.raster.Kernels;
import fathom.raster.Rasterizer;
import fathom.repair.cut.Geometry;
import fathom.repair.cut.PartTriangle;
import fathom.scan.Scan;
import fathom.spatial.Instance;
import fathom.surface.PictureDifference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** Pictures of each cure before and after, close up and from all around. Any thread may use it. */
final class CloseUps {
  private static final int SIDE = 40;

  /** Fewer changed pixels than this are rounding, where several edges meet. */
  private static final int LEAST_CHANGE = 4;

  /** Tangents of the angle off the winner's normal. A cut stays in its plane, so it needs only the first and last. */
  private static final double[] TILTS = {0.3, 1.5, 1.5, 1.5, -0.5};

  private static final Rasterizer RASTERIZER = new Rasterizer(Kernels.SCALAR, 1);

  private final Scan scan;
  private final Geometry geometry;
  private final double widestGap;
  private final Map<Integer, Instance> instances = new HashMap<>();
  private final List<Draw> before = new ArrayList<>();
  private final List<Draw> after = new ArrayList<>();
  private final Map<Integer, List<List<Draw>>> byLevel = new ConcurrentHashMap<>();

  /** {@code kept} gives the part of the input for each surface of the {@code mended} list. */
  CloseUps(Scan scan, Geometry geometry, DrawList mended, int[] kept) {
    this.scan = scan;
    this.geometry = geometry;
    widestGap = scan.viewing().gapAt(scan.viewing().distance()) + 4 * geometry.greatestTolerance();
    for (Instance instance : scan.scene().members) {
      instances.put(instance.call.draw.surface(), instance);
      before.add(like(instance.call.draw, instance.call.draw));
    }
    for (Draw draw : mended.passes().get(0).draws()) {
      Instance old = instances.get(kept[draw.surface()]);
      if (old != null) {
        after.add(like(old.call.draw, draw));
      }
    }
  }

  /** The same number and paint on both sides, since a part that is gone shifts the palette. */
  private static Draw like(Draw old, Draw draw) {
    ShadingState paint = old.shadingState();
    // A cut mixes vertex colours as light, which is right, and is not how the rasterizer mixes them.
    paint = new ShadingState(ShadingState.Shading.LAMBERT, paint.rgb(), false, paint.texture(), null, null);
    return new Draw(old.surface(), draw.mesh(), 0, draw.mesh().triangleCount(), draw.model(), DepthState.DEFAULT,
        draw.faces(), paint, draw.alpha(), null);
  }

  /** Whether a cure changes the shape or the colours of the model anywhere but on an overlap. */
  boolean showChange(Cure cure) {
    int level = Long.numberOfTrailingZeros(instances.get(cure.winner().part).levels);
    Predicate<Draw> drawn = draw -> (instances.get(draw.surface()).levels >> level & 1) != 0;
    List<List<Draw>> draws = byLevel.computeIfAbsent(level, key ->
        List.of(Draws.of(before.stream().filter(drawn).toList()), Draws.of(after.stream().filter(drawn).toList())));
    Vector3d across = cure.normal().cross(0.5403, 0.7137, 0.4459, new Vector3d()).normalize();
    for (int i = 0; i < TILTS.length; i += cure.lifts() ? 1 : TILTS.length - 1) {
      Vector3d aside = across.rotateAxis(2.1 * i, cure.normal().x(), cure.normal().y(), cure.normal().z(),
          new Vector3d());
      Vector3d toEye = aside.mul(TILTS[i]).fma(Math.signum(TILTS[i]), cure.normal()).normalize();
      if (new View(cure, toEye, draws).changedPixels() >= LEAST_CHANGE) {
        return true;
      }
    }
    return false;
  }

  /** A parallel view of the cube around a cure. What lies outside that is cut away, so it costs little. */
  private final class View {
    private final Cure cure;
    private final double reach;
    private final Matrix4d view;
    private final Matrix4d toModel;
    private final Frame old;
    private final Frame mended;
    private PartTriangle lastRival;

    View(Cure cure, Vector3dc toEye, List<List<Draw>> draws) {
      this.cure = cure;
      // Never so close that rounding is a pixel.
      reach = Math.max(0.7 * cure.box().diagonal(), 4 * SIDE * geometry.greatestTolerance());
      Vector3d centre = cure.box().centre();
      view = new Matrix4d().lookAlong(toEye.negate(new Vector3d()), cure.normal()).translate(centre.negate());
      toModel = view.invertAffine(new Matrix4d());
      old = draw(draws.get(0));
      mended = draw(draws.get(1));
    }

    private Frame draw(List<Draw> draws) {
      Pass pass = new Pass(new Viewport(0, 0, SIDE, SIDE), view,
          Projection.orthographic(-reach, reach, -reach, reach, Projection.Volume.between(-reach, reach)),
          instances.get(cure.winner().part).call.pass.arithmetic(), true, 1, draws);
      return RASTERIZER.draw(new DrawList(DepthFormat.FLOAT32, Encoding.PROJECTIVE, 0, List.of(pass)), new Frame());
    }

    int changedPixels() {
      int[] from = new int[SIDE * SIDE];
      int[] to = new int[from.length];
      old.copyColors(from);
      mended.copyColors(to);
      return PictureDifference.count(from, to, SIDE, at -> isHarmed(at % SIDE, SIDE - 1 - at / SIDE));
    }

    /** Whether a changed pixel is this cure's doing, and is more than one side of an overlap giving way. */
    private boolean isHarmed(int x, int y) {
      int id = old.id(x, y);
      DrawCall call = id == DrawList.NO_ID ? null : old.drawList().callOf(id);
      PartTriangle shown = call == null ? null : geometry.triangle(call.draw.surface(), call.element(id));
      boolean covers = cure.lifts() && mended.surface(x, y) == cure.winner().part
          && cure.box().distance(point(mended, x, y)) <= 2 * cure.limit();
      if (!covers && (shown == null || !cure.triangles().contains(shown.key()))) {
        return false;
      }
      Vector3d point = point(old, x, y);
      return shown == null || mended.id(x, y) == DrawList.NO_ID
          || Math.abs(point(mended, x, y).sub(point).dot(shown.normal)) > 2 * (cure.limit() + widestGap)
          || !isOverlap(shown, point);
    }

    private Vector3d point(Frame frame, int x, int y) {
      return toModel.transformPosition(
          new Vector3d((2.0 * x + 1) / SIDE - 1, (2.0 * y + 1) / SIDE - 1, 1 - 2 * frame.windowDepth(x, y)).mul(reach));
    }

    private boolean isOverlap(PartTriangle shown, Vector3dc point) {
      if (lastRival == null || !liesOn(lastRival, shown, point)) {
        lastRival = null;
        scan.scene().visitNear(point, 2 * widestGap, (owner, index) -> {
          PartTriangle other = geometry.triangle(owner.call.draw.surface(), index);
          lastRival = liesOn(other, shown, point) ? other : lastRival;
        });
      }
      return lastRival != null;
    }

    private boolean liesOn(PartTriangle other, PartTriangle shown, Vector3dc point) {
      return other.key() != shown.key() && Math.abs(other.normal.dot(shown.normal)) > 0.8
          && other.weightsNear(point, 2 * widestGap) != null;
    }
  }
}
