package fathom.raster.geometry;

import fathom.draw.DrawCall;
import fathom.raster.kernel.Primitive;

/** Turns a line in window space into the two triangles that cover its pixels. */
final class LineSetup {
  private final Setup setup;
  private final double[] start = new double[3];
  private final double[] end = new double[3];

  LineSetup(Setup setup) {
    this.setup = setup;
  }

  /**
   * A line is the parallelogram that holds one pixel of each column it crosses, or each row. Depth
   * follows the major axis alone, so it is the same across a wide line.
   */
  void line(DrawCall call, double[] from, double[] to, double offset, int id) {
    int major = Math.abs(to[0] - from[0]) >= Math.abs(to[1] - from[1]) ? 0 : 1;
    if (from[major] == to[major]) {
      return;
    }
    slideBack(from, from, to, major, start);
    slideBack(to, from, to, major, end);
    double halfX = major * call.draw.faces().lineWidth() / 2.0;
    double halfY = (1 - major) * call.draw.faces().lineWidth() / 2.0;
    double slope = Primitive.tame((to[2] - from[2]) / (to[major] - from[major]));
    for (int side = -1; side <= 1; side += 2) {
      Primitive half = setup.next();
      double apexX = side < 0 ? end[0] - halfX : start[0] + halfX;
      double apexY = side < 0 ? end[1] - halfY : start[1] + halfY;
      if (setup.snapped(half, start[0] - halfX, start[1] - halfY, end[0] + halfX, end[1] + halfY, apexX, apexY, 0)) {
        half.slopeX = major == 0 ? slope : 0;
        half.slopeY = major == 1 ? slope : 0;
        // The first pixel may lie before the line, where 1 / eye depth could run past zero.
        setup.finish(half, call.projective ? start : from, from, to, offset, id);
      }
    }
  }

  /**
   * The diamond-exit rule: a pixel is drawn when the line leaves its diamond. So a tip inside a
   * diamond is moved back along the line, to just before that pixel.
   */
  private static void slideBack(double[] tip, double[] from, double[] to, int major, double[] moved) {
    double run = to[major] - from[major];
    double along = tip[major] - Math.floor(tip[major]) - 0.5;
    double across = tip[1 - major] - Math.floor(tip[1 - major]) - 0.5;
    double share = Math.abs(along) + Math.abs(across) < 0.5 ? (-Math.copySign(0.5, run) - along) / run : 0;
    for (int axis = 0; axis < moved.length; axis++) {
      moved[axis] = tip[axis] + (to[axis] - from[axis]) * share;
    }
  }
}
