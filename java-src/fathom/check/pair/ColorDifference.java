package fathom.check.pair;

import fathom.check.exact.ExactTriangle;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.raster.fragment.Shader;

/** Whether a person could tell which of two fragments a pixel shows. */
final class ColorDifference {
  /** Colours this close, of 255, are the same to the eye. */
  private static final int UNSEEN = 2;

  private final Shader forShown;
  private final Shader forRival;
  private final int backgroundRgb;

  ColorDifference(DrawList list) {
    forShown = new Shader(list);
    forRival = new Shader(list);
    backgroundRgb = list.backgroundRgb();
  }

  /** Whether the answer of {@link #differ} is the same at every pixel. */
  static boolean isUniform(ExactTriangle triangle) {
    return triangle == null || triangle.checked.call.draw.shadingState().isFlat();
  }

  /** A {@code shown} of null is the background. */
  boolean differ(ExactTriangle shown, ExactTriangle rival, int x, int y) {
    if (hasProgram(rival) || (shown != null && hasProgram(shown))) {
      return true;
    }
    int a = shown == null ? backgroundRgb : color(forShown, shown, x, y);
    int b = color(forRival, rival, x, y);
    for (int shift = 0; shift < 24; shift += 8) {
      if (Math.abs((a >> shift & 255) - (b >> shift & 255)) > UNSEEN) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasProgram(ExactTriangle triangle) {
    return triangle.checked.call.draw.shadingState().program() != null;
  }

  private static int color(Shader shader, ExactTriangle triangle, int x, int y) {
    DrawCall call = triangle.checked.call;
    return shader.colorAs(call.draw.shadingState().shading(), call, triangle.id, x, y);
  }
}
