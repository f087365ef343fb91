package fathom.io.model.gltf;

import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** How a node deforms its mesh when no animation plays: by morph weights, and then by a skin. */
final class GltfPose {
  private final GltfFile file;
  private final GltfJson weights;
  /** For each joint, from the mesh's space to the model's. Empty without a skin. */
  private final List<Matrix4d> joints = new ArrayList<>();

  GltfPose(GltfFile file, GltfNodes nodes, GltfJson node, GltfJson mesh) {
    this.file = file;
    weights = node.get("weights").or(mesh.get("weights"));
    if (node.get("skin").exists()) {
      GltfJson skin = node.get("skin").in(file.get("skins"));
      GltfJson binding = skin.get("inverseBindMatrices");
      for (GltfJson joint : skin.get("joints").items()) {
        Matrix4d toModel = nodes.toModel(joint.indexIn(file.get("nodes")));
        if (binding.exists()) {
          GltfAccessor matrices = file.accessor(binding, "MAT4").covering(skin.get("joints").size(), "joints");
          toModel.mul(new Matrix4d().set(matrices.row(joints.size())));
        }
        joints.add(toModel);
      }
    }
  }

  /** Whether a skin puts the primitive in the model's space, so that its node's transform is void. */
  boolean skins(GltfJson primitive) {
    return !joints.isEmpty() && primitive.get("attributes").get("JOINTS_0").exists();
  }

  /**
   * Deforms {@code xyz}, which holds the {@code attribute}, POSITION or NORMAL, of the vertices {@code used} of the
   * primitive's {@code count}. As in viewers, a skin turns a normal by the joint's own matrix.
   */
  void apply(GltfJson primitive, String attribute, int[] used, int count, double[] xyz) {
    for (int target = 0; target < weights.size(); target++) {
      double weight = weights.at(target).number();
      GltfJson reference = primitive.get("targets").at(target).get(attribute);
      if (weight != 0 && reference.exists()) {
        GltfAccessor shifts = file.accessor(reference, "VEC3").covering(count, "vertices");
        for (int i = 0; i < xyz.length; i++) {
          xyz[i] += weight * shifts.get(used[i / 3], i % 3);
        }
      }
    }
    if (skins(primitive)) {
      skin(primitive.get("attributes"), used, count, xyz, attribute.equals("POSITION"));
    }
  }

  private void skin(GltfJson attributes, int[] used, int count, double[] xyz, boolean points) {
    double[] sums = new double[file.model.heap().reserveArray(xyz.length, Double.BYTES)];
    Vector3d moved = new Vector3d();
    for (int set = 0; attributes.get("JOINTS_" + set).exists(); set++) {
      GltfAccessor indices = file.accessor(attributes.get("JOINTS_" + set), "VEC4").covering(count, "vertices");
      GltfAccessor shares = file.accessor(attributes.get("WEIGHTS_" + set), "VEC4").covering(count, "vertices");
      for (int i = 0; i < used.length; i++) {
        for (int k = 0; k < 4; k++) {
          double share = shares.get(used[i], k);
          if (share != 0) {
            Matrix4d joint = joints.get(indices.index(used[i], k, joints.size(), "joints"));
            moved.set(xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]);
            if (points) {
              joint.transformPosition(moved);
            } else {
              joint.transformDirection(moved);
            }
            sums[3 * i] += share * moved.x;
            sums[3 * i + 1] += share * moved.y;
            sums[3 * i + 2] += share * moved.z;
          }
        }
      }
    }
    System.arraycopy(sums, 0, xyz, 0, xyz.length);
  }
}
