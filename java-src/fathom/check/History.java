package fathom.check;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.draw.Pass;
import fathom.draw.state.Projection;
import fathom.raster.Rasterizer;
import fathom.raster.fragment.FragmentObserver.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.joml.Vector4d;

/** Every fragment of one pixel, and those that the near and far planes kept from it. */
public final class History {
  /**
   * One fragment. Eye depth and clip coordinates are exact; the window depth is the rasterizer's.
   *
   * @param storedCode what the buffer held when it arrived
   * @param clippedBy the plane that cuts it away, so that it is never tested; or null
   */
  public record Entry(
      DrawCall call,
      int id,
      double eyeDepth,
      double clipZ,
      double clipW,
      double windowDepth,
      int code,
      int storedCode,
      int stencil,
      Outcome outcome,
      ClipPlane clippedBy) {}

  private History() {}

  /** The fragments of a pixel, in draw order. */
  public static List<Entry> of(Rasterizer rasterizer, DrawList list, int x, int y) {
    List<Entry> entries = observe(rasterizer, list, list, x, y);
    if (list.anyCall(call -> ClipPlane.NEAR.mayCut(call) || ClipPlane.FAR.mayCut(call))) {
      Set<Integer> drawn = entries.stream().map(Entry::id).collect(Collectors.toSet());
      for (Entry entry : observe(rasterizer, clamped(list), list, x, y)) {
        if (entry.clippedBy != null && entry.outcome != Outcome.DISCARDED
            && entry.outcome != Outcome.OUTSIDE_SCISSOR && !drawn.contains(entry.id)) {
          entries.add(entry);
        }
      }
      entries.sort(Comparator.comparingInt(Entry::id));
    }
    return entries;
  }

  /** Draws {@code drawn}, which numbers its elements as {@code list} does. */
  private static List<Entry> observe(Rasterizer rasterizer, DrawList drawn, DrawList list, int pixelX, int pixelY) {
    List<Entry> entries = Collections.synchronizedList(new ArrayList<>());
    boolean unclipped = !drawn.equals(list);
    rasterizer.observe(
        drawn,
        (drawnCall, id, x, y, windowDepth, code, storedCode, stencil, outcome) -> {
          if (x == pixelX && y == pixelY) {
            DrawCall call = list.callOf(id);
            Vector4d point = eyePoint(call, id, x + 0.5, y + 0.5);
            double eyeDepth = -point.z;
            ClipPlane clippedBy = unclipped ? planeThatCuts(call.pass.projection(), point) : null;
            call.pass.projection().matrix().transform(point);
            entries.add(new Entry(call, id, eyeDepth, point.z, point.w, windowDepth, code, storedCode, stencil, outcome,
                clippedBy));
          }
        });
    return entries;
  }

  private static ClipPlane planeThatCuts(Projection projection, Vector4d point) {
    for (ClipPlane plane : ClipPlane.values()) {
      if (plane.equation(projection).dot(point) < 0) {
        return plane;
      }
    }
    return null;
  }

  /** The same list with depth clamped at the planes, and not clipped. */
  private static DrawList clamped(DrawList list) {
    List<Pass> passes = new ArrayList<>();
    for (Pass pass : list.passes()) {
      Projection.Volume volume = pass.projection().volume();
      Projection projection = new Projection(pass.projection().matrix(),
          new Projection.Volume(volume.near(), volume.far(), volume.reversed(), volume.zeroToOne(), true));
      passes.add(pass.seenThrough(pass.viewport(), projection));
    }
    return new DrawList(list.format(), list.encoding(), list.backgroundRgb(), passes);
  }

  private static Vector4d eyePoint(DrawCall call, int id, double x, double y) {
    EyeTriangle triangle = new EyeTriangle();
    triangle.load(call, id);
    double nearest = Math.min(triangle.cornerDepth(0), Math.min(triangle.cornerDepth(1), triangle.cornerDepth(2)));
    double farthest = Math.max(triangle.cornerDepth(0), Math.max(triangle.cornerDepth(1), triangle.cornerDepth(2)));
    // Snapping can cover a pixel beside an edge-on triangle, where its plane is anywhere, even behind the eye.
    double onPlane = triangle.moveTo(x, y);
    boolean pastHorizon = call.mapping.perspective() && onPlane <= 0;
    double eyeDepth = pastHorizon ? farthest : Math.max(nearest, Math.min(farthest, onPlane));
    return new Vector4d(call.rays.eyeX(x, y, eyeDepth), call.rays.eyeY(x, y, eyeDepth), -eyeDepth, 1);
  }
}
