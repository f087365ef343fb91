package fathom.spatial;

import fathom.draw.Draw;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.Pass;
import fathom.mesh.Mesh;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3f;

/** Chooses the calls of a draw list that a scan looks at, and builds one tree for each of their meshes. */
public final class Instances {
  private record Run(Mesh mesh, int first, int end) {
    static Run of(Draw draw) {
      return new Run(draw.mesh(), draw.first(), Math.min(draw.first() + draw.count(), draw.mesh().triangleCount()));
    }
  }

  private record Drawn(int subject, Run run, Matrix4dc model) {}

  private Instances() {}

  /**
   * The solid calls that are drawn at any level, in draw order. What several passes draw is there once.
   *
   * @param subjects for each surface, the number of its object
   * @param levels for each surface, its {@link Instance#levels}
   */
  public static List<Instance> of(DrawList list, int[] subjects, long[] levels) {
    Map<Drawn, DrawCall> chosen = new LinkedHashMap<>();
    for (int i = 0; i < list.callCount(); i++) {
      DrawCall call = list.call(i);
      Draw draw = call.draw;
      Run run = Run.of(draw);
      if (levels[draw.surface()] != 0 && !draw.faces().wireframe() && !call.programWritesDepth
          && run.first < run.end) {
        chosen.merge(new Drawn(subjects[draw.surface()], run, draw.model()), call,
            (earlier, later) -> earlier.writesDepth ? earlier : later);
      }
    }
    List<Run> runs = chosen.keySet().stream().map(Drawn::run).distinct().toList();
    Map<Run, MeshTree> trees = runs.parallelStream()
        .collect(Collectors.toConcurrentMap(Function.identity(), run -> new MeshTree(run.mesh, run.first, run.end)));
    int[] layers = layers(list.passes());
    return new ArrayList<>(chosen.values()).parallelStream()
        .map(call -> instance(call, layers[call.passIndex], levels[call.draw.surface()], trees.get(Run.of(call.draw))))
        .filter(instance -> new Vector3f().set(instance.bounds.reach()).isFinite())
        .sorted(Comparator.comparingInt(instance -> instance.call.firstId))
        .toList();
  }

  private static int[] layers(List<Pass> passes) {
    int[] layers = new int[passes.size()];
    for (int i = 1; i < layers.length; i++) {
      Pass pass = passes.get(i);
      Pass before = passes.get(i - 1);
      boolean shares =
          !pass.clearsDepth() && pass.view().equals(before.view(), 0) && pass.viewport().equals(before.viewport());
      layers[i] = shares ? layers[i - 1] : i;
    }
    return layers;
  }

  private static Instance instance(DrawCall call, int layer, long levels, MeshTree tree) {
    Matrix4dc model = call.draw.model();
    Vector3d scale = model.getScale(new Vector3d());
    double longest = scale.get(scale.maxComponent());
    if (Math.abs(model.determinant3x3()) > 1e-9 * longest * longest * longest) {
      return new Instance(call, layer, levels, tree, model);
    }
    // A matrix that flattens its mesh, as for a planar shadow, has no inverse to take a query into the mesh's space.
    double[] xyz = call.draw.mesh().positions().clone();
    Vector3d point = new Vector3d();
    for (int at = 0; at < xyz.length; at += 3) {
      model.transformPosition(point.set(xyz[at], xyz[at + 1], xyz[at + 2]));
      xyz[at] = point.x;
      xyz[at + 1] = point.y;
      xyz[at + 2] = point.z;
    }
    Run run = Run.of(call.draw);
    MeshTree flat = new MeshTree(Mesh.of(xyz, tree.triangles), run.first, run.end);
    return new Instance(call, layer, levels, flat, new Matrix4d());
  }
}
