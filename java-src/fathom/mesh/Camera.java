package fathom.mesh;

import java.util.Map;

/**
 * A camera that a model file holds.
 *
 * @param pose from camera to model space, column-major and rigid. The camera looks down -z with y up
 * @param type "perspective" or "orthographic"
 * @param projection its numbers under the scene map's names: fovy (in degrees), near, far (which may be infinite) and
 *     perhaps aspect; or left, right, bottom, top, near and far
 */
@SuppressWarnings("ArrayRecordComponent") // Cameras are told apart by name.
public record Camera(String name, double[] pose, String type, Map<String, Double> projection) {
  @Override
  public String toString() {
    return "Camera[" + name + ", " + type + "]";
  }
}
