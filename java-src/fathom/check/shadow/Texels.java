package fathom.check.shadow;

import fathom.frame.Frame;
import fathom.frame.Sampler;
import fathom.spatial.RayCaster;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector4d;
import org.joml.Vector4dc;

/** One thread's questions about a receiver: whether light reaches it, and whether the texels leave it in doubt. */
final class Texels {
  /** An outline may move by this many texels beyond the filter before anyone could say that it has. */
  private static final double SLACK = 2.5;

  private final ShadowCheck.Map map;
  private final Sampler sampler;
  private final RayCaster caster;
  private final Matrix4d toWorld;
  private final Vector3d normal = new Vector3d();
  /** The receiver's plane, over the map's window coordinates. */
  private final Vector4d plane = new Vector4d();
  private final Vector3d window = new Vector3d();
  private final Vector3d point = new Vector3d();
  private final Vector3d way = new Vector3d();

  Texels(ShadowCheck.Map map, RayCaster caster) {
    this.map = map;
    this.caster = caster;
    sampler = map.sampler();
    toWorld = sampler.toWindow().invert(new Matrix4d());
  }

  /** Sets the plane that the questions are about. */
  void lieOn(Vector3d position, double normalX, double normalY, double normalZ) {
    normal.set(normalX, normalY, normalZ);
    toWorld.transformTranspose(plane.set(normal, -normal.dot(position)));
  }

  boolean isReached(Vector3d position) {
    Vector4dc light = sampler.eye();
    position.fma(map.clearance(), normal, point);
    way.set(light.x(), light.y(), light.z()).fma(-light.w(), point);
    return !caster.findsAny(point, way, light.w() == 0 ? Double.MAX_VALUE : 1 - 1e-6);
  }

  /** Whether a texel that the filter reads at a position holds something that stands over the plane. */
  boolean readsCaster(Vector3d position) {
    sampler.toWindow().transformProject(position, window);
    Frame frame = map.frame();
    double slope = (Math.abs(plane.x) + Math.abs(plane.y)) / Math.abs(plane.z);
    double rounding = 0.25 * slope + 0.25 * map.texelDepth() + 2 * frame.depth.format().step((float) window.z);
    for (double y = first(window.y); y <= last(window.y); y++) {
      for (double x = first(window.x); x <= last(window.x); x++) {
        if ((depthAt(x, y) - sampler.windowDepth(x, y)) * (sampler.increases() ? 1 : -1) > rounding) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether light reaches the plane in a texel that the filter reads at a position, or close beside those. */
  boolean isNearLight(Vector3d position) {
    sampler.toWindow().transformProject(position, window);
    if (!(window.x >= 0 && window.y >= 0 && window.x <= map.frame().width() && window.y <= map.frame().height())) {
      return false;
    }
    double aside = map.reach() + SLACK;
    boolean found = isReachedAt(window.x - aside, window.y) || isReachedAt(window.x + aside, window.y)
        || isReachedAt(window.x, window.y - aside) || isReachedAt(window.x, window.y + aside);
    double step = Math.max(1, Math.floor(map.reach()));
    for (double y = first(window.y); !found && y <= last(window.y); y += step) {
      for (double x = first(window.x); !found && x <= last(window.x); x += step) {
        found = isReachedAt(x, y);
      }
    }
    return found;
  }

  private boolean isReachedAt(double x, double y) {
    return isReached(toWorld.transformProject(point.set(x, y, depthAt(x, y))));
  }

  private double depthAt(double x, double y) {
    return -(plane.x * x + plane.y * y + plane.w) / plane.z;
  }

  private double first(double coordinate) {
    return Math.floor(coordinate - map.reach()) + 0.5;
  }

  private double last(double coordinate) {
    return Math.floor(coordinate + map.reach()) + 0.5;
  }
}
