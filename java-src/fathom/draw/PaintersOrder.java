package fathom.draw;

import fathom.draw.state.DepthState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.joml.Matrix4d;

/** The painter's algorithm: no depth buffer, and each triangle drawn in turn from far to near. */
public final class PaintersOrder {
  private record Stroke(Draw draw, double eyeZ) {}

  private PaintersOrder() {}

  /** The pass with its elements sorted by the eye depth of their centres, and the test off. */
  public static Pass of(Pass pass) {
    List<Stroke> strokes = new ArrayList<>();
    for (Draw draw : pass.draws()) {
      Matrix4d modelView = pass.view().mul(draw.model(), new Matrix4d());
      DepthState untested = draw.depth().disabled();
      for (int element = draw.first(); element < draw.first() + draw.count(); element++) {
        Draw single =
            new Draw(
                draw.surface(),
                draw.mesh(),
                element,
                1,
                draw.model(),
                untested,
                draw.faces(),
                draw.shadingState());
        strokes.add(new Stroke(single, centreZ(draw, element, modelView)));
      }
    }
    strokes.sort(Comparator.comparingDouble(Stroke::eyeZ));
    return pass.withDraws(strokes.stream().map(Stroke::draw).toList());
  }

  private static double centreZ(Draw draw, int element, Matrix4d modelView) {
    double[] positions = draw.mesh().positions();
    int corners = draw.isLine(element) ? 2 : 3;
    double sum = 0;
    for (int corner = 0; corner < corners; corner++) {
      int at = 3 * draw.vertex(element, corner);
      sum += modelView.m02() * positions[at] + modelView.m12() * positions[at + 1];
      sum += modelView.m22() * positions[at + 2];
    }
    return sum / corners + modelView.m32();
  }
}
