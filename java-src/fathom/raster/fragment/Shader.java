package fathom.raster.fragment;

import fathom.buffer.DepthMapping;
import fathom.buffer.Tiling;
import fathom.draw.DrawCall;
import fathom.draw.Draw;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.draw.state.Fog;
import fathom.draw.state.Fragment;
import fathom.draw.state.ShadingState;
import fathom.draw.state.ShadingState.Shading;
import fathom.frame.Frame;
import fathom.mesh.Mesh;
import fathom.raster.kernel.Tile;
import java.util.Arrays;
import org.joml.Vector3d;

/** One thread's colouring: each pixel once, from the id that the depth test left there. */
public final class Shader {
  private static final double AMBIENT = 0.3;

  /** Toward the light, in eye space: over the viewer's right shoulder. */
  private static final Vector3d LIGHT = new Vector3d(0.3, 0.5, 0.8).normalize();

  private static final int CACHED = 1024;

  long shaded;

  private final DrawList list;
  private final EyeTriangle triangle = new EyeTriangle();
  private final Fragment fragment = new Fragment();
  private final int[] cachedIds = new int[CACHED];
  private final int[] cachedColors = new int[CACHED];
  private final boolean hasPlainColor;
  private DrawCall recent;

  public Shader(DrawList list) {
    this.list = list;
    hasPlainColor = list.anyCall(call -> call.draw.shadingState().isOneColor());
    Arrays.fill(cachedIds, DrawList.NO_ID);
    Arrays.fill(cachedColors, list.backgroundRgb());
  }

  /** The colour of an id at a pixel, were it lit as {@code shading} says, before any program. */
  public int colorAs(Shading shading, DrawCall call, int id, int x, int y) {
    return builtIn(shading, call, id, x, y).rgb();
  }

  /** Colours what a tile shows so far, so that the element {@code id} can be blended over it. */
  void shadeUnder(Frame frame, Tile tile, int id) {
    if (frame.shadedBelow[tile.index] < 0 || tile.hasNewIds) {
      System.arraycopy(tile.ids, 0, frame.ids, tile.index * Tiling.AREA, Tiling.AREA);
      shade(frame, tile);
      frame.shadedBelow[tile.index] = id;
      tile.hasNewIds = false;
    }
  }

  /** A blended fragment's colour over {@code under}. {@code shaded} is the fragment if its program has run. */
  int blend(DrawCall call, int id, int x, int y, double windowDepth, Fragment shaded, int under) {
    ShadingState state = call.draw.shadingState();
    if (shaded == null) {
      shaded = state.program() == null ? builtIn(state.shading(), call, id, x, y) : run(call, id, x, y, windowDepth);
    }
    shaded.fadeInto(under, triangle.alpha());
    return shaded.rgb();
  }

  void shade(Frame frame, Tile tile) {
    int start = tile.index * Tiling.AREA;
    if (frame.shadedBelow[tile.index] >= 0 || !shadeAsOneColor(frame.ids, frame.colors, start)) {
      for (int left = 0; left < tile.width; left += Tiling.STRIP) {
        shadeStrip(frame, tile, start + left * Tiling.SIDE, left);
      }
    }
  }

  /** Colours a tile that shows one unlit call or none, in loops that C2 can vectorise. */
  private boolean shadeAsOneColor(int[] ids, int[] colors, int start) {
    if (!hasPlainColor) {
      return false;
    }
    int last = DrawList.NO_ID;
    for (int at = start; at < start + Tiling.AREA; at++) {
      last = Math.max(last, ids[at]);
    }
    DrawCall call = list.callOf(last);
    int earlier = 0;
    for (int at = start; at < start + Tiling.AREA; at++) {
      earlier |= (ids[at] - call.firstId) & ~ids[at];
    }
    if (earlier < 0 || !call.draw.shadingState().isOneColor()) {
      return false;
    }
    int rgb = call.draw.shadingState().rgb();
    int toBackground = rgb ^ list.backgroundRgb();
    for (int at = start; at < start + Tiling.AREA; at++) {
      colors[at] = rgb ^ (toBackground & (ids[at] >> 31));
    }
    return true;
  }

  private void shadeStrip(Frame frame, Tile tile, int start, int left) {
    int[] ids = frame.ids;
    int[] colors = frame.colors;
    for (int i = 0; i < tile.height * Tiling.STRIP; i++) {
      int id = ids[start + i];
      int slot = id & (CACHED - 1);
      if (id < frame.shadedBelow[tile.index]) {
        continue;
      }
      if (cachedIds[slot] == id) {
        colors[start + i] = cachedColors[slot];
      } else if (left + i % Tiling.STRIP < tile.width) {
        colors[start + i] = color(frame, id, tile.x + left + i % Tiling.STRIP, tile.y + i / Tiling.STRIP);
      }
    }
  }

  /** A fragment after its program. The value is reused by the next call. */
  Fragment run(DrawCall call, int id, int x, int y, double windowDepth) {
    shaded++;
    builtIn(call.draw.shadingState().shading(), call, id, x, y);
    fragment.x = x + 0.5;
    fragment.y = y + 0.5;
    fragment.windowDepth = windowDepth;
    fragment.inverseClipW = 1 / call.rays.clipW(fragment.eyeDepth);
    fragment.discarded = false;
    call.draw.shadingState().program().function().accept(fragment);
    return fragment;
  }

  private int color(Frame frame, int id, int x, int y) {
    if (id == DrawList.NO_ID) {
      return cache(id, list.backgroundRgb());
    }
    if (recent == null || !recent.holds(id)) {
      recent = list.callOf(id);
    }
    ShadingState shadingState = recent.draw.shadingState();
    if (shadingState.isFlat()) {
      return cache(id, shadingState.isOneColor() ? shadingState.rgb() : lit(recent, id));
    }
    if (shadingState.program() == null) {
      return colorAs(shadingState.shading(), recent, id, x, y);
    }
    int pixel = frame.index(x, y);
    return shadingState.isForward()
        ? frame.colors[pixel]
        : run(recent, id, x, y, frame.programDepths[pixel]).rgb();
  }

  private int cache(int id, int rgb) {
    cachedIds[id & (CACHED - 1)] = id;
    cachedColors[id & (CACHED - 1)] = rgb;
    return rgb;
  }

  private int lit(DrawCall call, int id) {
    triangle.load(call, id);
    fragment.setRgb(call.draw.shadingState().rgb());
    light(call, id);
    return fragment.rgb();
  }

  private Fragment builtIn(Shading shading, DrawCall call, int id, int x, int y) {
    triangle.load(call, id);
    double eyeDepth = triangle.moveTo(x + 0.5, y + 0.5);
    fragment.eyeDepth = eyeDepth;
    surfaceColor(call.draw, call.element(id));
    if (shading == Shading.LAMBERT) {
      light(call, id);
    } else if (shading == Shading.DEPTH) {
      fragment.setGrey(call.mapping.windowDepth(eyeDepth));
    } else if (shading == Shading.LINEAR_DEPTH) {
      // With no far plane to scale by, mid-grey is put at a thousand times near.
      double near = call.mapping.near();
      double far = Double.isInfinite(call.mapping.far()) ? 2000 * near : call.mapping.far();
      fragment.setGrey((eyeDepth - near) / (far - near));
    }
    Fog fog = call.draw.shadingState().fog();
    if (fog != null) {
      fragment.fadeInto(fog.rgb(), visibility(fog, eyeDepth, call.mapping));
    }
    return fragment;
  }

  private double visibility(Fog fog, double eyeDepth, DepthMapping mapping) {
    return switch (fog.source()) {
      case VERTEX -> triangle.blend(
          fog.visibility(triangle.cornerDepth(0)),
          fog.visibility(triangle.cornerDepth(1)),
          fog.visibility(triangle.cornerDepth(2)));
      case EYE_DEPTH -> fog.visibility(eyeDepth);
      case WINDOW_DEPTH -> fog.visibility(mapping.windowDepth(eyeDepth));
      case TABLE -> {
        int size = fog.tableSize();
        double entry = Math.floor(mapping.windowDepth(eyeDepth) * size);
        yield fog.visibility(mapping.eyeDepth((Math.max(0, Math.min(size - 1, entry)) + 0.5) / size));
      }
    };
  }

  private void surfaceColor(Draw draw, int element) {
    ShadingState shadingState = draw.shadingState();
    Mesh mesh = draw.mesh();
    fragment.setRgb(shadingState.rgb());
    if (shadingState.vertexColors()) {
      int a = 3 * draw.vertex(element, 0);
      int b = 3 * draw.vertex(element, 1);
      int c = 3 * draw.vertex(element, 2);
      float[] colors = mesh.colors();
      fragment.tint(
          triangle.blend(colors[a], colors[b], colors[c]),
          triangle.blend(colors[a + 1], colors[b + 1], colors[c + 1]),
          triangle.blend(colors[a + 2], colors[b + 2], colors[c + 2]));
    }
    float[] uvs = draw.isLine(element) ? null : mesh.uvs();
    int at = 6 * element;
    fragment.u = uvs == null ? 0 : triangle.blend(uvs[at], uvs[at + 2], uvs[at + 4]);
    fragment.v = uvs == null ? 0 : triangle.blend(uvs[at + 1], uvs[at + 3], uvs[at + 5]);
    if (shadingState.texture() != null) {
      fragment.tint(shadingState.texture().sample(fragment.u, fragment.v));
    }
  }

  /** Lambert's law on the side that is seen. Lines have no side, and keep their colour. */
  private void light(DrawCall call, int id) {
    if (call.isSolid(id)) {
      double cosine = triangle.normal().dot(LIGHT) / triangle.normal().length();
      double facing = triangle.facesEye() ? cosine : -cosine;
      double level = AMBIENT + (1 - AMBIENT) * (facing > 0 ? facing : 0);
      fragment.tint(level, level, level);
    }
  }
}
