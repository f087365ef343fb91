package fathom.io.model.assimp.worker;

import static fathom.io.model.builder.GlbWriter.object;

import fathom.io.model.builder.GlbWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4d;

/** Makes the skin of one node. As in most engines, a vertex follows its four strongest joints. */
final class SkinConverter {
  private static final int INFLUENCES = 4;

  private final int node;
  private final Map<String, Integer> nodeIndices;
  private final GlbWriter glb;
  private final Map<Integer, Integer> jointByNode = new HashMap<>();
  private final List<Integer> joints = new ArrayList<>();
  private final List<Matrix4d> inverseBinds = new ArrayList<>();

  SkinConverter(int node, Map<String, Integer> nodeIndices, GlbWriter glb) {
    this.node = node;
    this.nodeIndices = nodeIndices;
    this.glb = glb;
  }

  /** Adds the joints and weights of {@code mesh} to its {@code attributes}. */
  void bind(Struct mesh, Map<String, Object> attributes) {
    int count = mesh.integer("NumVertices");
    short[] chosen = new short[INFLUENCES * count];
    float[] weights = new float[chosen.length];
    for (Struct bone : mesh.children("Bones", "Bone")) {
      Integer boneNode = nodeIndices.get(bone.text("Name"));
      if (boneNode != null) {
        short joint = joint(boneNode, bone.matrix("OffsetMatrix"));
        for (ByteBuffer pairs = bone.array("Weights", 0, 8L * bone.integer("NumWeights")); pairs.hasRemaining(); ) {
          offer(INFLUENCES * pairs.getInt(), pairs.getFloat(), joint, chosen, weights);
        }
      }
    }
    for (int first = 0; first < weights.length; first += INFLUENCES) {
      float sum = weights[first] + weights[first + 1] + weights[first + 2] + weights[first + 3];
      for (int i = first; sum > 0 && i < first + INFLUENCES; i++) {
        weights[i] /= sum;
      }
      if (sum == 0) {
        // A vertex that no bone holds stays with its node.
        chosen[first] = joint(node, new Matrix4d());
        weights[first] = 1;
      }
    }
    ByteBuffer data = GlbWriter.allocate(2L * chosen.length);
    data.asShortBuffer().put(chosen);
    attributes.put("JOINTS_0", glb.accessor(data, GlbWriter.UNSIGNED_SHORT, INFLUENCES, count));
    attributes.put("WEIGHTS_0", glb.floats(weights, INFLUENCES));
  }

  /** Adds the skin, and returns its index. */
  int finish() {
    float[] matrices = new float[16 * joints.size()];
    for (int i = 0; i < joints.size(); i++) {
      inverseBinds.get(i).m03(0).m13(0).m23(0).m33(1).get(matrices, 16 * i);
    }
    return glb.add("skins", object("joints", joints, "inverseBindMatrices", glb.floats(matrices, 16)));
  }

  private short joint(int jointNode, Matrix4d inverseBind) {
    return jointByNode.computeIfAbsent(jointNode, unused -> {
      joints.add(jointNode);
      inverseBinds.add(inverseBind);
      return joints.size() - 1;
    }).shortValue();
  }

  /** Puts a weight in the place of its vertex's weakest, unless the vertex has that joint already. */
  private static void offer(int first, float weight, short joint, short[] chosen, float[] weights) {
    int weakest = first;
    for (int i = first; i < first + INFLUENCES; i++) {
      if (weights[i] > 0 && chosen[i] == joint) {
        return;
      }
      weakest = weights[i] < weights[weakest] ? i : weakest;
    }
    if (weight > weights[weakest]) {
      chosen[weakest] = joint;
      weights[weakest] = weight;
    }
  }
}
