package fathom.raster.fragment;

import fathom.draw.DrawCall;
import fathom.draw.DrawList;
import fathom.draw.state.Fragment;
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

  public void beginRegion() {
    hasEarlyColors = false;
  }

  /** Shades what is left to shade in some pixels, and gives the array that holds the region's colours. */
  public int[] finish(int left, int bottom, int right, int top) {
    for (int y = bottom; y <= top; y++) {
      int at = region.at(left, y);
      if (hasEarlyColors || programDepths != null) {
        for (int x = left; x <= right; x++) {
          resolve(at + x - left, x, y);
        }
      } else {
        spans.shade(region.ids, colors, at, at + right - left + 1, left, y);
      }
    }
    return colors;
  }

  /** Notes a fragment that has a program and has passed. {@code shaded} is null unless the program has run. */
  void keep(int at, double windowDepth, Fragment shaded) {
    if (shaded != null) {
      beginEarlyColors();
      colors[at] = shaded.rgb();
      shadedIds[at] = region.ids[at];
    } else {
      if (programDepths == null) {
        programDepths = new double[Region.LENGTH];
      }
      programDepths[at] = windowDepth;
    }
  }

  /** Blends a fragment that has passed over its pixel. {@code shaded} is as for {@link #keep}. */
  void blend(DrawCall call, int id, int x, int y, double windowDepth, Fragment shaded) {
    int at = region.at(x, y);
    int rgb = shaded != null ? shaded.rgb() : shader.blendedColor(call, id, x, y, windowDepth);
    double alpha = shader.blendedAlpha(call, id, x, y);
    beginEarlyColors();
    resolve(at, x, y);
    colors[at] = mix(rgb, colors[at], alpha);
  }

  /** Drops what only a frame with fragment programs needs. */
  public void release() {
    begin(null, null);
    programDepths = null;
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
    int id = region.ids[at];
    if (hasEarlyColors && shadedIds[at] == id) {
      return;
    }
    DrawCall call = programDepths == null || id == DrawList.NO_ID ? null : shader.callOf(id);
    if (call != null && call.draw.shadingState().program() != null) {
      colors[at] = shader.run(call, id, x, y, programDepths[at]).rgb();
    } else {
      spans.shade(region.ids, colors, at, at + 1, x, y);
    }
    if (hasEarlyColors) {
      shadedIds[at] = id;
    }
  }
}
