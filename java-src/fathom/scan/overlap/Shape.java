package fathom.scan.overlap;

import fathom.draw.Draw;
import fathom.draw.state.ShadingState;
import fathom.spatial.Instance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;

/** Keys that are equal for copies, so that what was found in one need not be sought in the others. */
final class Shape {
  private Shape() {}

  /** Equal for instances that differ only in where they stand and which way they face. */
  static List<Object> of(Instance instance) {
    Draw draw = instance.call.draw;
    ShadingState painted = draw.shadingState();
    // One plain colour makes no difference within a part, and the palette gives each copy its own.
    boolean plain = draw.material() != null || (painted.texture() == null && !painted.vertexColors());
    List<Object> key = new ArrayList<>(Arrays.asList(
        instance.tree, instance.mirrored, instance.layer, instance.drawnSides, instance.call.depth, draw.alpha(),
        instance.levels, draw.material(), painted.shading(), painted.program(), plain ? null : painted));
    // The lengths of the axes and the angles between them are all that a rigid motion leaves alone.
    Matrix4dc products = instance.toWorld.transpose3x3(new Matrix4d()).mul(instance.toWorld);
    double scale = products.m00() + products.m11() + products.m22();
    key.add(Math.round(Math.log(scale) * 1e6));
    for (int entry = 0; entry < 9; entry++) {
      key.add(Math.round(products.get(entry / 3, entry % 3) / scale * 1e6));
    }
    return key;
  }

  /** Equal for pairs that have the same shapes, which are given by number, and stand alike to one another. */
  static List<Object> ofPair(Instance front, int frontShape, Instance back, int backShape, double size) {
    List<Object> key = new ArrayList<>(List.of(frontShape, backShape, color(front), color(back),
        front.call.firstId < back.call.firstId));
    Matrix4dc relative = front.toLocal.mulAffine(back.toWorld, new Matrix4d());
    for (int entry = 0; entry < 12; entry++) {
      key.add(Math.rint(relative.get(entry / 3, entry % 3) / (entry < 9 ? 1 : size) * 1e10) + 0.0);
    }
    return key;
  }

  private static int color(Instance instance) {
    return instance.call.draw.material() == null ? instance.call.draw.shadingState().rgb() : -1;
  }
}
