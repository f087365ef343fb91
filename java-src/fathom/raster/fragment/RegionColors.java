package fathom.raster.fragment;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.state.FragmentProgram;
import fathom.draw.state.Span;
import fathom.raster.kernel.Kernel;
import fathom.raster.kernel.Region;
import java.util.Arrays;

/**
 * The colours of a region. A pixel is shaded once, at the end, from the id that the depth test left there. It gets its
 * colour sooner only if something is blended over it, or if a fragment program had to run before the test.
 */
public final class RegionColors {
  private static final int NOT_SHADED = DrawList.NO_ID - 1;

  private final Region region;
  private int[] colors;

  /** The id whose colour each pixel has already. It is valid only with {@link #hasEarlyColors}. */
  private int[] shadedIds;

  /** The window depth that each pixel's fragment program is to see. */
  private double[] programDepths;

  private boolean hasEarlyColors;
  private Shader shader;
  private SpanShader spans;

  public RegionColors(Region region) {
    this.region = region;
  }

  /** Starts on a frame, or with null lets go of one. */
  public void begin(Shader nextShader, Kernel kernel) {
    shader = nextShader;
    spans = shader == null ? null : new SpanShader(shader, kernel);
    if (colors == null && shader != null) {
      colors = new int[Region.LENGTH];
    }
  }

  /** Lets go of the frame, and of what only some frames need. */
  public void release() {
    begin(null, null);
    programDepths = null;
  }

  public void beginRegion() {
    hasEarlyColors = false;
  }

  /** Shades what is left to shade in some pixels, and gives the array that holds the region's colours. */
  public int[] finish(int left, int bottom, int right, int top) {
    for (int y = bottom; y <= top; y++) {
      int at = region.at(left, y);
      int end = at + right - left + 1;
      for (int from = at; from < end; ) {
        int to = hasEarlyColors ? from : end;
        while (to < end && shadedIds[to] != region.ids[to]) {
          to++;
        }
        spans.shade(region.ids, colors, programDepths, from, to, left + from - at, y);
        from = to + 1;
      }
    }
    return colors;
  }

  /** Takes a fragment that has passed every test. {@code shaded} is null unless its program has run. */
  void pass(DrawCall call, int id, int x, int y, double windowDepth, Span shaded) {
    int at = region.at(x, y);
    FragmentProgram program = call.draw.shadingState().program();
    if (call.blends) {
      Span span = shaded != null || program == null ? shaded : shader.programs().run(call, id, x, y, windowDepth);
      int rgb = span != null ? span.rgb(0) : shader.blendedColor(call, id, x, y);
      double alpha = span != null ? span.alpha[0] : shader.blendedAlpha(call, id, x, y);
      beginEarlyColors();
      resolve(at, x, y);
      colors[at] = mix(rgb, colors[at], alpha);
    } else if (call.writesId && shaded != null) {
      beginEarlyColors();
      colors[at] = shaded.rgb(0);
      shadedIds[at] = id;
    } else if (call.writesId && program != null) {
      programDepths = programDepths == null ? new double[Region.LENGTH] : programDepths;
      programDepths[at] = windowDepth;
    }
  }

  private static int mix(int over, int under, double alpha) {
    int share = Math.max(0, Math.min(1 << 16, (int) (alpha * (1 << 16) + 0.5)));
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += Byte.SIZE) {
      int from = under >> shift & 255;
      rgb |= (from + ((((over >> shift & 255) - from) * share + (1 << 15)) >> 16)) << shift;
    }
    return rgb;
  }

  private void beginEarlyColors() {
    if (!hasEarlyColors) {
      shadedIds = shadedIds == null ? new int[Region.LENGTH] : shadedIds;
      Arrays.fill(shadedIds, NOT_SHADED);
      hasEarlyColors = true;
    }
  }

  private void resolve(int at, int x, int y) {
    if (shadedIds[at] != region.ids[at]) {
      spans.shade(region.ids, colors, programDepths, at, at + 1, x, y);
      shadedIds[at] = region.ids[at];
    }
  }
}
