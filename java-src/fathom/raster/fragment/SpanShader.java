package fathom.raster.fragment;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.draw.state.Fragment;
import fathom.draw.state.ShadingState;
import fathom.mesh.Texture;
import fathom.raster.kernel.Kernel;
import java.util.Arrays;

/**
 * Shades rows of pixels as a {@link Shader} does, but works out what a triangle's pixels share only once. That is the
 * whole colour of a flat triangle, and the light and the planes of the texture coordinates of a textured one.
 */
final class SpanShader {
  private static final int CACHED = 1024;
  private static final int NONE = DrawList.NO_ID - 1;
  static final double[] SHARES = new double[256];

  static {
    Arrays.setAll(SHARES, level -> level / 255.0);
  }

  private final Shader shader;
  private final Kernel kernel;

  /** Pairs of a flat triangle's id and its colour. */
  private final int[] flat = new int[2 * CACHED];

  private final Textured[] textured = new Textured[CACHED];

  SpanShader(Shader shader, Kernel kernel) {
    this.shader = shader;
    this.kernel = kernel;
    Arrays.fill(flat, NONE);
  }

  /**
   * Shades the pixels from {@code from} to just before {@code to}, of which the first is at x and y. A program
   * sees its {@code depths}.
   */
  void shade(int[] ids, int[] colors, double[] depths, int from, int to, int x, int y) {
    int at = from;
    while (at < to) {
      int id = ids[at];
      int slot = id & (CACHED - 1);
      if (flat[2 * slot] == id) {
        at = kernel.shadeFlat(ids, colors, at, to, flat);
      } else if (textured[slot] != null && textured[slot].id == id) {
        at = textured[slot].shade(ids, colors, at, to, x + at - from, y);
      } else if (id != DrawList.NO_ID && shader.callOf(id).draw.shadingState().program() != null) {
        at = shader.programs().shade(ids, colors, depths, at, to, x + at - from, y);
      } else if (!load(id, slot)) {
        DrawCall call = shader.callOf(id);
        colors[at] = shader.colorAs(call.draw.shadingState().shading(), call, id, x + at - from, y);
        at++;
      }
    }
  }

  /** Caches what the pixels of an id share. False if that is nothing. */
  private boolean load(int id, int slot) {
    DrawCall call = id == DrawList.NO_ID ? null : shader.callOf(id);
    if (call == null || call.draw.shadingState().isFlat()) {
      flat[2 * slot] = id;
      flat[2 * slot + 1] = call == null ? shader.backgroundRgb() : shader.flatColor(call, id);
    } else if (call.draw.shadingState().isOnlyTextured() && call.draw.mesh().uvs() != null && call.isSolid(id)) {
      textured[slot] = textured[slot] == null ? new Textured() : textured[slot];
      textured[slot].load(shader, call, id);
    } else {
      return false;
    }
    return true;
  }

  private static final class Textured {
    int id;
    private Texture texture;
    private double red;
    private double green;
    private double blue;
    private double light;
    private double u0;
    private double v0;

    // A coordinate is its value at corner 0 plus a ratio of two planes.
    private double uPerX;
    private double uPerY;
    private double uConstant;
    private double vPerX;
    private double vPerY;
    private double vConstant;
    private double belowPerX;
    private double belowPerY;
    private double belowConstant;

    void load(Shader shader, DrawCall call, int wanted) {
      id = wanted;
      ShadingState state = call.draw.shadingState();
      texture = state.texture();
      red = SHARES[state.rgb() >> 16 & 255];
      green = SHARES[state.rgb() >> 8 & 255];
      blue = SHARES[state.rgb() & 255];
      EyeTriangle triangle = shader.triangle(call, id);
      light = state.shading() == ShadingState.Shading.LAMBERT ? shader.light(call, id) : 1;
      float[] uvs = call.draw.mesh().uvs();
      int at = 6 * call.element(id);
      u0 = uvs[at];
      v0 = uvs[at + 1];
      double u1 = uvs[at + 2] - u0;
      double v1 = uvs[at + 3] - v0;
      double u2 = uvs[at + 4] - u0;
      double v2 = uvs[at + 5] - v0;
      double[] planes = triangle.weightPlanes();
      uPerX = u1 * planes[0] + u2 * planes[3];
      uPerY = u1 * planes[1] + u2 * planes[4];
      uConstant = u1 * planes[2] + u2 * planes[5];
      vPerX = v1 * planes[0] + v2 * planes[3];
      vPerY = v1 * planes[1] + v2 * planes[4];
      vConstant = v1 * planes[2] + v2 * planes[5];
      belowPerX = planes[6];
      belowPerY = planes[7];
      belowConstant = planes[8];
    }

    /** Shades the run of its pixels that starts at {@code from}, and gives the place after it. */
    int shade(int[] ids, int[] colors, int from, int to, int firstX, int y) {
      double rowU = uPerY * (y + 0.5) + uConstant;
      double rowV = vPerY * (y + 0.5) + vConstant;
      double rowBelow = belowPerY * (y + 0.5) + belowConstant;
      double x = firstX + 0.5;
      int lastTexel = -1;
      int rgb = 0;
      int at = from;
      do {
        double inverse = 1 / (belowPerX * x + rowBelow);
        int texel = texture.sample(u0 + (uPerX * x + rowU) * inverse, v0 + (vPerX * x + rowV) * inverse);
        if (texel != lastTexel) {
          lastTexel = texel;
          rgb = Fragment.rgb(red * SHARES[texel >> 16 & 255] * light, green * SHARES[texel >> 8 & 255] * light,
              blue * SHARES[texel & 255] * light);
        }
        colors[at++] = rgb;
        x++;
      } while (at < to && ids[at] == id);
      return at;
    }
  }
}
