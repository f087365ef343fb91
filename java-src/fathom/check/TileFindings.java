package fathom.check;

import fathom.buffer.Tiling;
import fathom.check.pair.Finding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a check found in one tile. The per-pixel arrays exist only where something is amiss. */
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
  float[] rivalInverseDepth;

  /** The nearest fragment that writes depth and no colour, which hides what is behind it. */
  float[] maskInverseDepth;

  int finding(int at) {
    return findings == null ? Finding.NONE : findings[at] & 0xff;
  }

  void keep(int at, int finding, int rivalId, float inverseDepth) {
    if (findings == null) {
      findings = new byte[Tiling.AREA];
      rivalIds = new int[Tiling.AREA];
      rivalInverseDepth = new float[Tiling.AREA];
    }
    findings[at] = (byte) finding;
    rivalIds[at] = rivalId;
    rivalInverseDepth[at] = inverseDepth;
  }

  void mask(int at, float inverseDepth) {
    if (maskInverseDepth == null) {
      maskInverseDepth = new float[Tiling.AREA];
      Arrays.fill(maskInverseDepth, Float.NEGATIVE_INFINITY);
    }
    maskInverseDepth[at] = Math.max(maskInverseDepth[at], inverseDepth);
  }

  /** Whether a mask is clearly ahead of an inverse depth. A depth pre-pass is level with it. */
  boolean isMasked(int at, double inverseDepth) {
    return maskInverseDepth != null && maskInverseDepth[at] > inverseDepth + 1e-6 * Math.abs(inverseDepth);
  }

  void see(double eyeDepth) {
    leastEyeDepth = eyeDepth < leastEyeDepth ? eyeDepth : leastEyeDepth;
    greatestEyeDepth = eyeDepth > greatestEyeDepth ? eyeDepth : greatestEyeDepth;
  }
}
