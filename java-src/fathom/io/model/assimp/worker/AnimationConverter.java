package fathom.io.model.assimp.worker;

import static fathom.io.model.builder.GlbWriter.object;

import fathom.io.model.builder.GlbWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.joml.Quaternionf;

/** Makes glTF animations, with linear keys, of Assimp's. */
final class AnimationConverter {
  /** What Assimp assumes of a file that states no rate. */
  private static final double DEFAULT_TICKS_PER_SECOND = 25;

  private final Map<String, Integer> nodeIndices;
  private final int[] targetCounts;
  private final GlbWriter glb;
  private final Set<Integer> moved = new HashSet<>();

  /** {@code targetCounts} has the number of morph targets of each node. */
  AnimationConverter(Map<String, Integer> nodeIndices, int[] targetCounts, GlbWriter glb) {
    this.nodeIndices = nodeIndices;
    this.targetCounts = targetCounts;
    this.glb = glb;
  }

  /** Whether an animation that was added has a channel for {@code node}. */
  boolean moves(int node) {
    return moved.contains(node);
  }

  void add(Struct animation) {
    double rate = animation.real64("TicksPerSecond");
    Clip clip = new Clip(rate > 0 ? rate : DEFAULT_TICKS_PER_SECOND);
    for (Struct channel : animation.children("Channels", "NodeAnim")) {
      Integer node = nodeIndices.get(channel.text("NodeName"));
      clip.add(node, "translation", keys(channel, "PositionKeys", "VectorKey"), 3, key -> key.floats("Value", 3));
      clip.add(node, "rotation", keys(channel, "RotationKeys", "QuatKey"), 4, AnimationConverter::rotation);
      clip.add(node, "scale", keys(channel, "ScalingKeys", "VectorKey"), 3, key -> key.floats("Value", 3));
    }
    for (Struct channel : animation.children("MorphMeshChannels", "MeshMorphAnim")) {
      // For FBX, Assimp puts the number of the node's geometry after its name.
      Integer node = nodeIndices.get(channel.text("Name").replaceFirst("\\*\\d*$", ""));
      if (node != null && targetCounts[node] > 0) {
        clip.add(node, "weights", keys(channel, "Keys", "MeshMorphKey"), 1, key -> weights(key, targetCounts[node]));
      }
    }
    if (!clip.channels.isEmpty()) {
      glb.add("animations",
          object("name", animation.text("Name"), "channels", clip.channels, "samplers", clip.samplers));
    }
  }

  private static List<Struct> keys(Struct channel, String field, String type) {
    return channel.elements(field, type, channel.integer("Num" + field));
  }

  /** Assimp stores w first. */
  private static float[] rotation(Struct key) {
    float[] stored = key.floats("Value", 4);
    Quaternionf turn = new Quaternionf(stored[1], stored[2], stored[3], stored[0]).normalize();
    return turn.isFinite() ? new float[] {turn.x, turn.y, turn.z, turn.w} : new float[] {0, 0, 0, 1};
  }

  private static float[] weights(Struct key, int targetCount) {
    int count = key.integer("NumValuesAndWeights");
    ByteBuffer targets = key.array("Values", 0, 4L * count);
    ByteBuffer stored = key.array("Weights", 0, 8L * count);
    float[] weights = new float[targetCount];
    for (int i = 0; i < count; i++) {
      if (Integer.compareUnsigned(targets.getInt(4 * i), targetCount) < 0) {
        weights[targets.getInt(4 * i)] = (float) stored.getDouble(8 * i);
      }
    }
    return weights;
  }

  /** The channels of one animation. */
  private final class Clip {
    private final double ticksPerSecond;
    private final List<Object> channels = new ArrayList<>();
    private final List<Object> samplers = new ArrayList<>();
    private final Set<String> targets = new HashSet<>();

    Clip(double ticksPerSecond) {
      this.ticksPerSecond = ticksPerSecond;
    }

    /** glTF's times start at 0 or later, and rise. Of the keys that would share a time, the last is kept. */
    void add(Integer node, String path, List<Struct> keys, int width, Function<Struct, float[]> value) {
      if (node == null || keys.isEmpty() || !targets.add(node + path)) {
        return;
      }
      int size = value.apply(keys.get(0)).length;
      float[] times = new float[keys.size()];
      float[] values = new float[size * times.length];
      int count = 0;
      for (Struct key : keys) {
        float time = (float) Math.max(0, key.real64("Time") / ticksPerSecond);
        if (count == 0 || time > times[count - 1]) {
          times[count++] = time;
        }
        System.arraycopy(value.apply(key), 0, values, size * (count - 1), size);
      }
      channels.add(object("sampler", samplers.size(), "target", object("node", node, "path", path)));
      samplers.add(object("input", glb.floats(Arrays.copyOf(times, count), 1),
          "output", glb.floats(Arrays.copyOf(values, size * count), width)));
      moved.add(node);
    }
  }
}
