package fathom.raster.fragment;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.state.Fog;
import fathom.draw.state.Fragment;
import fathom.draw.state.FragmentProgram;
import fathom.draw.state.ShadingState;
import fathom.draw.state.Span;
import fathom.frame.SpanGeometry;
import fathom.mesh.Texture;
import java.util.Arrays;

/** One thread's running of fragment programs. It fills a span with only what the program reads. */
final class ProgramShader {
  private static final int CACHED = 1024;

  long runs;

  private final Shader shader;
  private final Span span = new Span();
  /** The share of each fragment's colour that fog keeps. */
  private final double[] clear = new double[Span.LONGEST];
  private final SpanGeometry geometry = new SpanGeometry();

  /** The lit colour of some recent triangles, by id. */
  private final int[] litIds = new int[CACHED];
  private final double[] lit = new double[3 * CACHED];

  ProgramShader(Shader shader) {
    this.shader = shader;
    Arrays.fill(litIds, DrawList.NO_ID);
  }

  /** Shades the pixels from {@code from} on for as long as they show one call, and gives the place after them. */
  int shade(int[] ids, int[] colors, double[] depths, int from, int to, int x, int y) {
    DrawCall call = shader.callOf(ids[from]);
    int limit = Math.min(to, from + Span.LONGEST);
    int end = from;
    begin(x, y);
    while (end < limit && call.holds(ids[end])) {
      int start = end;
      do {
        end++;
      } while (end < limit && ids[end] == ids[start]);
      add(call, ids[start], end - start);
    }
    if (call.draw.shadingState().program().reads(Span.DEPTH)) {
      System.arraycopy(depths, from, span.windowDepth, 0, span.count);
    }
    run(call);
    for (int i = 0; i < span.count; i++) {
      colors[from + i] = span.rgb(i);
    }
    return end;
  }

  /** One fragment after its program. The value is reused by the next call. */
  Span run(DrawCall call, int id, int x, int y, double windowDepth) {
    begin(x, y);
    add(call, id, 1);
    span.windowDepth[0] = windowDepth;
    span.alpha[0] = call.blends ? shader.blendedAlpha(call, id, x, y) : 1;
    run(call);
    return span;
  }

  private void begin(int x, int y) {
    span.x = x + 0.5;
    span.y = y + 0.5;
    span.count = 0;
    span.discarded = false;
  }

  private void run(DrawCall call) {
    FragmentProgram program = call.draw.shadingState().program();
    geometry.finish(span, call, program.reads());
    if (program.reads(Span.ALPHA) && !call.blends) {
      Arrays.fill(span.alpha, 0, span.count, 1);
    }
    for (int i = 0; call.depth.heldToRange() && program.reads(Span.DEPTH) && i < span.count; i++) {
      // WebGPU holds the depth to its range only after the shader.
      double depth = span.windowDepth[i];
      boolean held = depth <= (float) call.lowestDepth || depth >= (float) call.highestDepth;
      span.windowDepth[i] = held ? call.mapping.windowDepth(span.eyeDepth[i]) : depth;
    }
    runs += span.count;
    if (program.light() != null) {
      program.light().accept(span);
    }
    Fog fog = program.reads(Span.COLOR) ? call.draw.shadingState().fog() : null;
    for (int i = 0; fog != null && i < span.count; i++) {
      Fragment color = shader.fragment;
      color.red = span.red[i];
      color.green = span.green[i];
      color.blue = span.blue[i];
      color.fadeInto(fog.rgb(), clear[i]);
      put(i, color);
    }
    if (program.function() != null) {
      program.function().accept(span);
    }
  }

  private void put(int fragment, Fragment color) {
    span.red[fragment] = color.red;
    span.green[fragment] = color.green;
    span.blue[fragment] = color.blue;
  }

  private static ShadingState.Shading shading(ShadingState state) {
    return state.program().light() == null ? state.shading() : ShadingState.Shading.UNLIT;
  }

  /** Adds a run of pixels of one triangle. */
  private void add(DrawCall call, int id, int length) {
    ShadingState state = call.draw.shadingState();
    boolean colored = state.program().reads(Span.COLOR);
    int from = span.count;
    geometry.add(span, call, id, length, state.program().reads() | (colored && state.texture() != null ? Span.UV : 0));
    if (colored && state.isLitOnly()) {
      addLit(call, id, from);
    }
    for (int i = from; colored && !state.isLitOnly() && i < span.count; i++) {
      clear[i] = shader.beforeFog(shading(state), call, id, (int) span.x + i, (int) span.y);
      put(i, shader.fragment);
    }
  }

  private void addLit(DrawCall call, int id, int from) {
    ShadingState state = call.draw.shadingState();
    int slot = id & (CACHED - 1);
    if (litIds[slot] != id) {
      litIds[slot] = id;
      double light = shading(state) == ShadingState.Shading.LAMBERT ? shader.light(call, id) : 1;
      for (int channel = 0; channel < 3; channel++) {
        lit[3 * slot + channel] = SpanShader.SHARES[state.rgb() >> (16 - 8 * channel) & 255] * light;
      }
    }
    double red = lit[3 * slot];
    double green = lit[3 * slot + 1];
    double blue = lit[3 * slot + 2];
    Texture texture = state.texture();
    for (int i = from; i < span.count; i++) {
      int texel = texture == null ? 0xffffff : texture.sample(span.u[i], span.v[i]);
      span.red[i] = texture == null ? red : red * SpanShader.SHARES[texel >> 16 & 255];
      span.green[i] = texture == null ? green : green * SpanShader.SHARES[texel >> 8 & 255];
      span.blue[i] = texture == null ? blue : blue * SpanShader.SHARES[texel & 255];
    }
  }
}
