package fathom.mesh;

import java.util.Map;

/** A camera that a model file holds. */
public final class Camera {
  private final String name;
  private final double[] pose;
  private final String type;
  private final Map<String, Double> projection;

  public Camera(String name, double[] pose, String type, Map<String, Double> projection) {
    this.name = name;
    this.pose = pose;
    this.type = type;
    this.projection = Map.copyOf(projection);
  }

  public String name() {
    return name;
  }

  /** From camera to model space, column-major and rigid. The camera looks down -z with y up. */
  public double[] pose() {
    return pose.clone();
  }

  /** "perspective" or "orthographic". */
  public String type() {
    return type;
  }

  /**
   * The projection's numbers under the scene map's names: fovy (in degrees), near, far (which may
   * be infinite) and perhaps aspect; or left, right, bottom, top, near and far.
   */
  public Map<String, Double> projection() {
    return projection;
  }

  /** The width of its view over the height, or NaN if it leaves that to the viewport. */
  public double aspect() {
    return projection.containsKey("right")
        ? Math.abs(projection.get("right") / projection.get("top"))
        : projection.getOrDefault("aspect", Double.NaN);
  }

  @Override
  public String toString() {
    return "Camera[" + name + ", " + type + "]";
  }
}
