package fathom.io.model.gltf;

import fathom.mesh.Camera;
import java.util.HashMap;
import java.util.Map;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** Reads glTF cameras. */
final class GltfCameras {
  private GltfCameras() {}

  static Camera read(GltfJson camera, String name, Matrix4d toModel) {
    String type = camera.get("type").text("");
    Map<String, Double> projection = switch (type) {
      case "perspective" -> perspective(camera.get(type));
      case "orthographic" -> orthographic(camera.get(type));
      default -> throw camera.get("type").mustBe("\"perspective\" or \"orthographic\"");
    };
    Matrix4d pose = rigid(toModel);
    if (!pose.isFinite()) {
      throw camera.error("is in a node whose scale is 0, and so looks nowhere.");
    }
    return new Camera(name, pose.get(new double[16]), type, projection);
  }

  private static Map<String, Double> perspective(GltfJson lens) {
    Map<String, Double> projection = new HashMap<>();
    projection.put("fovy", Math.toDegrees(lens.get("yfov").number()));
    projection.put("near", lens.get("znear").number());
    projection.put("far", lens.get("zfar").number(Double.POSITIVE_INFINITY));
    if (lens.get("aspectRatio").number(0) > 0) {
      projection.put("aspect", lens.get("aspectRatio").number());
    }
    return projection;
  }

  private static Map<String, Double> orthographic(GltfJson lens) {
    double halfWidth = lens.get("xmag").number();
    double halfHeight = lens.get("ymag").number();
    return Map.of("left", -halfWidth, "right", halfWidth, "bottom", -halfHeight, "top", halfHeight,
        "near", lens.get("znear").number(), "far", lens.get("zfar").number());
  }

  /** The specification has a camera ignore its node's scale. */
  private static Matrix4d rigid(Matrix4d toModel) {
    Vector3d back = toModel.getColumn(2, new Vector3d()).normalize();
    Vector3d right = toModel.getColumn(1, new Vector3d()).cross(back).normalize();
    Vector3d up = back.cross(right, new Vector3d());
    return new Matrix4d(right.x, right.y, right.z, 0, up.x, up.y, up.z, 0, back.x, back.y, back.z, 0,
        toModel.m30(), toModel.m31(), toModel.m32(), 1);
  }
}
