package fathom.frame;

import fathom.buffer.DepthFormat;
import fathom.buffer.Tiling;
import fathom.draw.DrawList;
import fathom.draw.state.Multisampling.Resolve;
import java.util.Arrays;

/** Resolves the samples of a frame into it, a tile at a time. Its ids and stencil values stay those of sample 0. */
public final class Resolver {
  private final Frame frame;
  private final int[] redBlue = new int[Tiling.AREA];
  private final int[] green = new int[Tiling.AREA];

  public Resolver(Frame frame) {
    this.frame = frame;
  }

  public void resolve(int tile) {
    if (frame.colors != null && (frame.hasIds[tile] || frame.moreSamples.stream().anyMatch(it -> it.hasIds[tile]))) {
      averageColors(tile);
    }
    Resolve resolve = frame.drawList().multisampling().resolve();
    if (resolve != Resolve.SAMPLE_ZERO) {
      Arrays.setAll(green, at -> depth(tile * Tiling.AREA + at, resolve));
      frame.depth.storeTile(tile, (codes, start) -> System.arraycopy(green, 0, codes, start, Tiling.AREA));
    }
  }

  private int depth(int index, Resolve resolve) {
    DepthFormat format = frame.depth.format();
    double depth = format.windowDepth(frame.depth.code(index));
    for (Frame sample : frame.moreSamples) {
      double other = format.windowDepth(sample.depth.code(index));
      depth = resolve == Resolve.MIN ? Math.min(depth, other)
          : resolve == Resolve.MAX ? Math.max(depth, other) : depth + other;
    }
    return format.code(resolve == Resolve.AVERAGE ? depth / (1 + frame.moreSamples.size()) : depth);
  }

  private void averageColors(int tile) {
    int start = tile * Tiling.AREA;
    int samples = 1 + frame.moreSamples.size();
    Arrays.fill(redBlue, samples / 2 * 0x010001);
    Arrays.fill(green, samples / 2 * 0x0100);
    add(frame, tile);
    frame.moreSamples.forEach(sample -> add(sample, tile));
    int shift = Integer.numberOfTrailingZeros(samples);
    for (int i = 0; i < Tiling.AREA; i++) {
      redBlue[i] = (redBlue[i] >> shift & 0xff00ff) | (green[i] >> shift & 0xff00);
    }
    System.arraycopy(redBlue, 0, frame.colors, start, Tiling.AREA);
    if (!frame.hasIds[tile]) {
      Arrays.fill(frame.ids, start, start + Tiling.AREA, DrawList.NO_ID);
      frame.hasIds[tile] = true;
    }
  }

  private void add(Frame sample, int tile) {
    int start = tile * Tiling.AREA;
    if (!sample.hasIds[tile]) {
      Arrays.fill(sample.colors, start, start + Tiling.AREA, frame.drawList().backgroundRgb());
    }
    int[] colors = sample.colors;
    for (int i = 0; i < Tiling.AREA; i++) {
      redBlue[i] += colors[start + i] & 0xff00ff;
      green[i] += colors[start + i] & 0xff00;
    }
  }
}
