package fathom.draw;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.joml.Matrix4d;

/** Drawing from far to near: every triangle, as the painter's algorithm does, or only what is blended. */
public final class PaintersOrder {
  private record Stroke(Draw draw, double eyeZ) {}

  private PaintersOrder() {}

  /** The pass with its elements sorted by the eye depth of their centres, and the test off. */
  public static Pass of(Pass pass) {
    List<Stroke> strokes = new ArrayList<>();
    for (Draw draw : pass.draws()) {
      Matrix4d modelView = pass.view().mul(draw.model(), new Matrix4d());
      Draw untested = draw.withDepth(draw.depth().disabled());
      for (int element = draw.first(); element < draw.first() + draw.count(); element++) {
        strokes.add(new Stroke(untested.only(element), centreZ(draw, element, modelView)));
      }
    }
    strokes.sort(Comparator.comparingDouble(Stroke::eyeZ));
    return pass.withDraws(strokes.stream().map(Stroke::draw).toList());
  }

  /**
   * The pass as a viewer draws it: the blended draws come after the others, and with {@code farFirst} they are sorted
   * by the eye depth of the centres of their boxes.
   */
  public static Pass blendedLast(Pass pass, boolean farFirst) {
    Draws draws = Draws.of(pass.draws());
    Draws blended = draws.that(true);
    if (blended.isEmpty()) {
      return pass;
    }
    if (farFirst) {
      blended = Draws.of(blended.stream()
          .map(draw -> new Stroke(draw, centreZ(draw, pass)))
          .sorted(Comparator.comparingDouble(Stroke::eyeZ))
          .map(Stroke::draw)
          .toList());
    }
    return pass.withDraws(draws.that(false).then(blended));
  }

  private static double centreZ(Draw draw, Pass pass) {
    return draw.mesh().bounds().centre().mulPosition(draw.model()).mulPosition(pass.view()).z;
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
