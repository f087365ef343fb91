package fathom.check.pair;

import fathom.check.exact.ExactTriangle;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.state.Fog;
import fathom.draw.state.ShadingState;
import fathom.draw.state.ShadingState.Shading;
import fathom.raster.fragment.Shader;
import fathom.surface.Appearance;
import fathom.surface.ColorDifference;
import org.joml.Vector3d;

/** Whether a person could tell which of two fragments a pixel shows. */
final class Visibility {
  private final Side first;
  private final Side second;
  private final int backgroundRgb;
  private final Vector3d point = new Vector3d();

  /** Whether the answer is the same at every pixel of the two that are loaded, and is in {@link #seen}. */
  private boolean known;

  private boolean seen;

  /** One of the two fragments. */
  private static final class Side {
    final Appearance looks = new Appearance();
    final Shader shader;
    int id = DrawList.NO_ID;

    Side(DrawList list) {
      shader = new Shader(list);
    }

    /** Returns false if it is loaded already. */
    boolean load(ExactTriangle triangle) {
      int next = triangle == null ? DrawList.NO_ID : triangle.id;
      if (next == id) {
        return false;
      }
      id = next;
      if (triangle != null) {
        DrawCall call = triangle.checked.call;
        looks.load(call.draw, triangle.checked.modelView(), call.element(id), triangle.normal);
      }
      return true;
    }

    int painted(ExactTriangle triangle, int x, int y) {
      return shader.colorAs(shading(triangle).shading(), triangle.checked.call, id, x, y);
    }
  }

  Visibility(DrawList list) {
    first = new Side(list);
    second = new Side(list);
    backgroundRgb = list.backgroundRgb();
  }

  /** A {@code shown} of null is the background. */
  boolean differ(ExactTriangle shown, ExactTriangle rival, int x, int y) {
    boolean newShown = first.load(shown);
    boolean newRival = second.load(rival);
    if (!known || newShown || newRival) {
      seen = ColorDifference.isSeen(difference(shown, rival, x, y));
      known = isUniform(rival, second) && (shown == null || isUniform(shown, first));
    }
    return seen;
  }

  private double difference(ExactTriangle shown, ExactTriangle rival, int x, int y) {
    if (paintsDepth(rival) || (shown == null ? shading(rival).fog() != null : paintsDepth(shown))) {
      return between(shown == null ? backgroundRgb : first.painted(shown, x, y), second.painted(rival, x, y));
    }
    second.looks.moveTo(rival.eyePoint(x, y, point));
    if (shown == null) {
      return ColorDifference.against(second.looks, backgroundRgb);
    }
    first.looks.moveTo(shown.eyePoint(x, y, point));
    double difference =
        ColorDifference.between(first.looks, second.looks, shown.checked.subject == rival.checked.subject);
    double clarityOfShown = clarity(shown, x, y);
    double clarityOfRival = clarity(rival, x, y);
    return Math.max(difference * Math.max(clarityOfShown, clarityOfRival),
        255 * Math.abs(clarityOfShown - clarityOfRival));
  }

  /** The share of its own colour that fog leaves a fragment. */
  private static double clarity(ExactTriangle triangle, int x, int y) {
    Fog fog = shading(triangle).fog();
    if (fog == null) {
      return 1;
    }
    double eyeDepth = triangle.eyeDepth(x, y);
    boolean byWindowDepth = fog.source() == Fog.Source.WINDOW_DEPTH;
    return fog.visibility(byWindowDepth ? triangle.checked.call.mapping.windowDepth(eyeDepth) : eyeDepth);
  }

  private static boolean isUniform(ExactTriangle triangle, Side side) {
    return side.looks.isUniform() && shading(triangle).fog() == null && !paintsDepth(triangle);
  }

  /** Whether the scene asks for a picture of depth, in which materials play no part. */
  private static boolean paintsDepth(ExactTriangle triangle) {
    ShadingState state = shading(triangle);
    return state.program() == null && (state.shading() == Shading.DEPTH || state.shading() == Shading.LINEAR_DEPTH);
  }

  private static ShadingState shading(ExactTriangle triangle) {
    return triangle.checked.call.draw.shadingState();
  }

  private static int between(int a, int b) {
    int most = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      most = Math.max(most, Math.abs((a >> shift & 255) - (b >> shift & 255)));
    }
    return most;
  }
}
