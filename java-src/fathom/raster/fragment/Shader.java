package fathom.raster.fragment;

import fathom.buffer.DepthMapping;
import fathom.draw.Draw;
import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.EyeTriangle;
import fathom.draw.state.Alpha;
import fathom.draw.state.Fog;
import fathom.draw.state.Fragment;
import fathom.draw.state.ShadingState;
import fathom.draw.state.ShadingState.Shading;
import fathom.mesh.Material;
import fathom.mesh.Mesh;
import org.joml.Vector3d;

/** One thread's colouring of single fragments. It is the definition of each colour. */
public final class Shader {
  /** Toward the light, in eye space: over the viewer's right shoulder. */
  private static final Vector3d LIGHT = new Vector3d(0.3, 0.5, 0.8).normalize();

  private final DrawList list;
  private final EyeTriangle triangle = new EyeTriangle();
  private final EyeTriangle blended = new EyeTriangle();
  final Fragment fragment = new Fragment();
  private ProgramShader programs;
  private DrawCall recent;
  private int blendedId = DrawList.NO_ID;
  private int blendedRgb;

  public Shader(DrawList list) {
    this.list = list;
  }

  /** The colour of an id at a pixel, were it lit as {@code shading} says, before any program. */
  public int colorAs(Shading shading, DrawCall call, int id, int x, int y) {
    return builtIn(shading, call, id, x, y).rgb();
  }

  int backgroundRgb() {
    return list.backgroundRgb();
  }

  DrawCall callOf(int id) {
    if (recent == null || !recent.holds(id)) {
      recent = list.callOf(id);
    }
    return recent;
  }

  /** The shader's own cursor, moved to an id. */
  EyeTriangle triangle(DrawCall call, int id) {
    triangle.load(call, id);
    return triangle;
  }

  /** Made when a program is first run, for its cache is large. */
  ProgramShader programs() {
    programs = programs == null ? new ProgramShader(this) : programs;
    return programs;
  }

  /** How many fragments have been given to a program. */
  public long programRuns() {
    return programs == null ? 0 : programs.runs;
  }

  /** The colour of a blended fragment that has no program. */
  int blendedColor(DrawCall call, int id, int x, int y) {
    ShadingState state = call.draw.shadingState();
    if (!state.isFlat()) {
      return colorAs(state.shading(), call, id, x, y);
    }
    if (id != blendedId) {
      blendedId = id;
      blendedRgb = flatColor(call, id);
    }
    return blendedRgb;
  }

  double blendedAlpha(DrawCall call, int id, int x, int y) {
    Alpha alpha = call.draw.alpha();
    if (alpha.texture() == null && call.draw.mesh().alphas() == null) {
      return alpha.opacity();
    }
    blended.load(call, id);
    blended.moveTo(x + 0.5, y + 0.5);
    return blended.alpha();
  }

  /** The colour of a triangle whose shading is flat. */
  int flatColor(DrawCall call, int id) {
    ShadingState state = call.draw.shadingState();
    if (state.isOneColor()) {
      return state.rgb();
    }
    double level = light(call, id);
    fragment.setRgb(state.rgb());
    fragment.tint(level, level, level);
    return fragment.rgb();
  }

  /** Lambert's law on the side that is seen. Lines have no side, and keep their colour. */
  double light(DrawCall call, int id) {
    if (!call.isSolid(id)) {
      return 1;
    }
    triangle.load(call, id);
    double cosine = triangle.normal().dot(LIGHT) / triangle.normal().length();
    double facing = triangle.facesEye() ? cosine : -cosine;
    return Material.AMBIENT + (1 - Material.AMBIENT) * (facing > 0 ? facing : 0);
  }

  /** The value is reused by the next call. */
  Fragment builtIn(Shading shading, DrawCall call, int id, int x, int y) {
    Fog fog = call.draw.shadingState().fog();
    double clear = beforeFog(shading, call, id, x, y);
    if (fog != null) {
      fragment.fadeInto(fog.rgb(), clear);
    }
    return fragment;
  }

  /** Leaves a pixel's colour in {@link #fragment}, and gives the share of it that fog will keep. */
  double beforeFog(Shading shading, DrawCall call, int id, int x, int y) {
    triangle.load(call, id);
    double eyeDepth = triangle.moveTo(x + 0.5, y + 0.5);
    surfaceColor(call.draw, call.element(id));
    if (shading == Shading.LAMBERT) {
      double level = light(call, id);
      fragment.tint(level, level, level);
    } else if (shading == Shading.DEPTH) {
      fragment.setGrey(call.mapping.windowDepth(eyeDepth));
    } else if (shading == Shading.LINEAR_DEPTH) {
      // With no far plane to scale by, mid-grey is put at a thousand times near.
      double near = call.mapping.near();
      double far = Double.isInfinite(call.mapping.far()) ? 2000 * near : call.mapping.far();
      fragment.setGrey((eyeDepth - near) / (far - near));
    }
    Fog fog = call.draw.shadingState().fog();
    return fog == null ? 1 : visibility(fog, eyeDepth, call, x + 0.5, y + 0.5);
  }

  private double visibility(Fog fog, double eyeDepth, DrawCall call, double x, double y) {
    DepthMapping mapping = call.mapping;
    return switch (fog.source()) {
      case VERTEX -> triangle.blend(
          fog.visibility(triangle.cornerDepth(0)),
          fog.visibility(triangle.cornerDepth(1)),
          fog.visibility(triangle.cornerDepth(2)));
      case EYE_DEPTH -> fog.visibility(eyeDepth);
      case RAY_DISTANCE ->
        fog.visibility(eyeDepth * Vector3d.length(call.rays.directionX.at(x, y), call.rays.directionY.at(x, y), 1));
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
}
