package fathom.check;

import fathom.buffer.Tiling;
import fathom.check.pair.Finding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What an audit found in one tile. The per-pixel arrays exist only where something is amiss. */
final class TileFindings {
  int shownPixels;
  double leastEyeDepth = Double.POSITIVE_INFINITY;
  double greatestEyeDepth = Double.NEGATIVE_INFINITY;
  int edgePixels;
  int lostPixels;
  final List<Fight> fights = new ArrayList<>(0);

  /** For each pixel its weightiest {@link Finding}, and the rival that it is about. */
  byte[] findings;

  int[] rivalIds;
  float[] rivalNearness;

  /** The nearest fragment that writes depth and no colour, which hides what is behind it. */
  float[] maskNearness;

  int finding(int at) {
    return findings == null ? Finding.NONE : findings[at] & 0xff;
  }

  void keep(int at, int finding, int rivalId, float nearness) {
    if (findings == null) {
      findings = new byte[Tiling.AREA];
      rivalIds = new int[Tiling.AREA];
      rivalNearness = new float[Tiling.AREA];
    }
    findings[at] = (byte) finding;
    rivalIds[at] = rivalId;
    rivalNearness[at] = nearness;
  }

  void mask(int at, float nearness) {
    if (maskNearness == null) {
      maskNearness = new float[Tiling.AREA];
      Arrays.fill(maskNearness, Float.NEGATIVE_INFINITY);
    }
    maskNearness[at] = Math.max(maskNearness[at], nearness);
  }

  /** Whether a mask is clearly ahead of a nearness. A depth pre-pass is level with it. */
  boolean isMasked(int at, double nearness) {
    return maskNearness != null && maskNearness[at] > nearness + 1e-6 * Math.abs(nearness);
  }

  void see(double eyeDepth) {
    leastEyeDepth = eyeDepth < leastEyeDepth ? eyeDepth : leastEyeDepth;
    greatestEyeDepth = eyeDepth > greatestEyeDepth ? eyeDepth : greatestEyeDepth;
  }
}
