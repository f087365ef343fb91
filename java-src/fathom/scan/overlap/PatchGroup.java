package fathom.scan.overlap;

import java.util.List;

/** Connected patches with gaps of one size, which all look different or all look the same. Copies share it. */
public final class PatchGroup {
  public final List<Patch> patches;
  public final double area;

  /** The part of the area that looks different and is no seam. */
  public final double seenArea;

  /** The mean distance between the two surfaces. */
  public final double gap;

  /** The width of a pixel, from as near as a person sees it fight. */
  public final double pixel;

  /** The mean width of the narrower triangles. */
  final double width;

  private volatile List<Sample> samples;

  PatchGroup(List<Patch> patches, Viewing viewing) {
    this.patches = patches;
    double[] areas = new double[3];
    double[] seenAreas = new double[3];
    double sum = 0;
    double gaps = 0;
    double widths = 0;
    for (Patch patch : patches) {
      areas[patch.layer() + 1] += patch.area();
      seenAreas[patch.layer() + 1] += patch.seam() ? 0 : patch.seenArea();
      sum += patch.area();
      gaps += (double) patch.area() * Math.abs(patch.gap());
      widths += (double) patch.area() * patch.width();
    }
    area = once(areas);
    seenArea = once(seenAreas);
    gap = sum > 0 ? gaps / sum : 0;
    width = sum > 0 ? widths / sum : 0;
    pixel = viewing.pixelFor(gap, width);
  }

  /** What is seen from both sides has patches on both, and counts once. */
  private static double once(double[] byLayer) {
    return byLayer[1] + Math.max(byLayer[0], byLayer[2]);
  }

  public boolean isVisible() {
    return patches.get(0).isVisible();
  }

  /** How many times the size of a crumb the seen area is. */
  public double crumbs() {
    return seenArea / (Viewing.CRUMB_PIXELS * pixel * pixel);
  }

  /** Points at which to look for it: its middle first, then some all over it, and then some along its edges. */
  public List<Sample> samples() {
    List<Sample> known = samples;
    if (known == null) {
      known = new SamplePicker(this).samples();
      samples = known;
    }
    return known;
  }
}
