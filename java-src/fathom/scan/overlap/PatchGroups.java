package fathom.scan.overlap;

import fathom.spatial.Group;
import fathom.spatial.Instance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3d;

/** Finds all the patches between two groups, on all cores, and joins those that belong together. */
final class PatchGroups {
  private static final int TRIANGLES_PER_TASK = 2048;

  /** Triangles that are this narrow from close by are only rounding, and no screen could show their overlap. */
  private static final double LEAST_PIXELS = 0.01;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Task(Instance instance, int[] triangles, int from, int to) {}

  private PatchGroups() {}

  /** Between two groups, or within one if it is given twice. The largest cluster comes first. */
  static List<PatchGroup> between(Group own, Group others, Viewing viewing) {
    List<Task> tasks = new ArrayList<>();
    for (Instance instance : own.members) {
      int[] triangles = own == others
          ? IntStream.range(0, instance.tree.bvh.size()).map(instance.tree.bvh::item).toArray()
          : others.trianglesNear(instance, viewing.widestGap(instance));
      for (int from = 0; from < triangles.length; from += TRIANGLES_PER_TASK) {
        tasks.add(new Task(instance, triangles, from, Math.min(triangles.length, from + TRIANGLES_PER_TASK)));
      }
    }
    List<Patch> patches = new ArrayList<>();
    (tasks.size() > 1 ? tasks.parallelStream() : tasks.stream()).map(task -> {
      PatchFinder finder = new PatchFinder(own, others, viewing);
      for (int i = task.from; i < task.to; i++) {
        finder.add(task.instance, task.triangles[i]);
      }
      return finder.patches;
    }).toList().forEach(patches::addAll);
    return patches.isEmpty() ? List.of() : join(patches, viewing);
  }

  /** Two patches of one kind join if the smaller triangles of their pairs have a corner at the same point. */
  private static List<PatchGroup> join(List<Patch> patches, Viewing viewing) {
    DisjointSets sets = new DisjointSets(patches.size());
    FirstSeen corners = new FirstSeen();
    Vector3d corner = new Vector3d();
    for (int i = 0; i < patches.size(); i++) {
      Patch patch = patches.get(i);
      long kind = 2L * (Math.getExponent(patch.gap()) >> 1) + (patch.isVisible() ? 1 : 0);
      for (int k = 0; k < 3; k++) {
        if (patch.smaller()) {
          patch.instance().corner(patch.triangle(), k, corner);
        } else {
          patch.other().corner(patch.otherTriangle(), k, corner);
        }
        sets.join(i, corners.putIfAbsent(mix(mix(mix(kind, corner.x), corner.y), corner.z), i));
      }
    }
    return sets.partition(patches).stream()
        .map(members -> new PatchGroup(members, viewing))
        .filter(cluster -> cluster.width > LEAST_PIXELS * viewing.pixelAt(viewing.closest()))
        .sorted(Comparator.comparingDouble(cluster -> -cluster.area))
        .toList();
  }

  private static long mix(long hash, double coordinate) {
    long mixed = (hash * 0xBF58476D1CE4E5B9L + 1) ^ Double.doubleToLongBits(coordinate + 0.0);
    mixed = (mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }

  /** A map from well-mixed hashes to the first number that was given for each, without boxing. */
  private static final class FirstSeen {
    private long[] keys = new long[16];
    private int[] successors = new int[16];
    private int size;

    int putIfAbsent(long key, int value) {
      int slot = (int) key & (keys.length - 1);
      while (successors[slot] != 0 && keys[slot] != key) {
        slot = (slot + 1) & (keys.length - 1);
      }
      if (successors[slot] != 0) {
        return successors[slot] - 1;
      }
      keys[slot] = key;
      successors[slot] = value + 1;
      if (2 * ++size > keys.length) {
        grow();
      }
      return value;
    }

    private void grow() {
      long[] oldKeys = keys;
      int[] oldSuccessors = successors;
      keys = new long[2 * oldKeys.length];
      successors = new int[keys.length];
      size = 0;
      for (int slot = 0; slot < oldKeys.length; slot++) {
        if (oldSuccessors[slot] != 0) {
          putIfAbsent(oldKeys[slot], oldSuccessors[slot] - 1);
        }
      }
    }
  }
}
