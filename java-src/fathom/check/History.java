package fathom.check;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.raster.Rasterizer;
import fathom.raster.fragment.FragmentObserver.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.joml.Vector4d;

/** Every fragment of one pixel. */
public final class History {
  /**
   * One fragment. Eye depth and clip coordinates are exact; the window depth is the rasterizer's.
   *
   * @param storedCode what the buffer held when it arrived
   */
  public record Entry(
      DrawCall call,
      int id,
      double eyeDepth,
      double clipZ,
      double clipW,
      double windowDepth,
      int storedCode,
      Outcome outcome) {}

  private History() {}

  /** The fragments of a pixel, in draw order. */
  public static List<Entry> of(Rasterizer rasterizer, DrawList list, int pixelX, int pixelY) {
    List<Entry> entries = Collections.synchronizedList(new ArrayList<>());
    rasterizer.observe(
        list,
        (call, id, x, y, windowDepth, storedCode, outcome) -> {
          if (x == pixelX && y == pixelY) {
            Vector4d point = eyePoint(call, id, x + 0.5, y + 0.5);
            double eyeDepth = -point.z;
            call.pass.projection().matrix().transform(point);
            entries.add(new Entry(call, id, eyeDepth, point.z, point.w, windowDepth, storedCode, outcome));
          }
        });
    return entries;
  }

  private static Vector4d eyePoint(DrawCall call, int id, double x, double y) {
    EyeTriangle triangle = new EyeTriangle();
    triangle.load(call, id);
    double eyeDepth = triangle.moveTo(x, y);
    return new Vector4d(call.rays.eyeX(x, y, eyeDepth), call.rays.eyeY(x, y, eyeDepth), -eyeDepth, 1);
  }
}
