package fathom.check.exact;

import fathom.draw.DrawCall;
import fathom.draw.state.Viewport;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector4d;

/** The point of a line, or of a triangle's outline, that a pixel is drawn for. It is a cursor: load, then move. */
public final class ExactLine {
  /** In eye space. */
  public final Vector3d point = new Vector3d();

  /** Its window position. */
  public double x;

  public double y;

  /** The length of line that one pixel takes there. */
  public double lengthPerPixel;

  // Window x and y times clip w, and clip w: so an end behind the eye needs no clipping.
  private final Vector3d[] ends = {new Vector3d(), new Vector3d(), new Vector3d()};
  private final Vector4d clip = new Vector4d();
  private ExactTriangle element;
  private int sides;
  private int side;

  public void load(ExactTriangle next) {
    element = next;
    DrawCall call = element.checked.call;
    Viewport port = call.pass.viewport();
    sides = call.draw.isLine(call.element(element.id)) ? 1 : 3;
    for (int i = 0; i < 3; i++) {
      call.pass.projection().matrix().transform(clip.set(element.corners[i], 1));
      ends[i].set(
          (clip.x + clip.w) * port.width() / 2 + port.x() * clip.w,
          (clip.y + clip.w) * port.height() / 2 + port.y() * clip.w,
          clip.w);
    }
  }

  /** Moves to the nearest side's point in the pixel's column, or in its row if that side is steep. False if none is. */
  public boolean moveTo(int pixelX, int pixelY) {
    double nearest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < sides; i++) {
      Vector3d from = ends[i];
      Vector3d to = ends[(i + 1) % 3];
      int major = Math.abs(to.x * from.z - from.x * to.z) >= Math.abs(to.y * from.z - from.y * to.z) ? 0 : 1;
      double centre = (major == 0 ? pixelX : pixelY) + 0.5;
      double perPixel = to.get(major) - from.get(major) - centre * (to.z - from.z);
      double share = Math.max(0, Math.min(1, (centre * from.z - from.get(major)) / perPixel));
      double clipW = from.z + share * (to.z - from.z);
      double atX = (from.x + share * (to.x - from.x)) / clipW;
      double atY = (from.y + share * (to.y - from.y)) / clipW;
      double distance = Math.abs(atX - pixelX - 0.5) + Math.abs(atY - pixelY - 0.5);
      if (clipW > 0 && distance < nearest) {
        nearest = distance;
        side = i;
        x = atX;
        y = atY;
        start().lerp(end(), share, point);
        lengthPerPixel = length() * Math.abs(clipW / perPixel);
      }
    }
    return nearest < Double.POSITIVE_INFINITY;
  }

  public Vector3dc start() {
    return element.corners[side];
  }

  public Vector3dc end() {
    return element.corners[(side + 1) % 3];
  }

  public double length() {
    return start().distance(end());
  }
}
