package fathom.check;

import fathom.buffer.Tiling;
import fathom.check.pair.Finding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a check found in one tile. The per-pixel arrays exist only where something is amiss. */
final class TileFindings {
  int shownPixels;
  int unjudgedPixels;
  double leastEyeDepth = Double.POSITIVE_INFINITY;
  double greatestEyeDepth = Double.NEGATIVE_INFINITY;
  int edgePixels;
  int lostPixels;
  final List<Fight> fights = new ArrayList<>(0);

  /** For each pixel its weightiest {@link Finding}, and the rival that it is about. */
  short[] findings;

  int[] rivalIds;
  float[] rivalInverseDepth;

  /** The nearest fragment that writes depth and no colour, which hides what is behind it. */
  float[] occluderInverseDepth;

  int finding(int at) {
    return findings == null ? Finding.NONE : findings[at];
  }

  void keep(int at, int finding, int rivalId, float inverseDepth) {
    if (findings == null) {
      findings = new short[Tiling.AREA];
      rivalIds = new int[Tiling.AREA];
      rivalInverseDepth = new float[Tiling.AREA];
    }
    findings[at] = (short) finding;
    rivalIds[at] = rivalId;
    rivalInverseDepth[at] = inverseDepth;
  }

  void occlude(int at, float inverseDepth) {
    if (occluderInverseDepth == null) {
      occluderInverseDepth = new float[Tiling.AREA];
      Arrays.fill(occluderInverseDepth, Float.NEGATIVE_INFINITY);
    }
    occluderInverseDepth[at] = Math.max(occluderInverseDepth[at], inverseDepth);
  }

  /** Whether an occluder is clearly ahead of an inverse depth. A depth pre-pass is level with it. */
  boolean isOccluded(int at, double inverseDepth) {
    return occluderInverseDepth != null
        && occluderInverseDepth[at] > inverseDepth + 1e-6 * Math.abs(inverseDepth);
  }

  void see(double eyeDepth) {
    leastEyeDepth = eyeDepth < leastEyeDepth ? eyeDepth : leastEyeDepth;
    greatestEyeDepth = eyeDepth > greatestEyeDepth ? eyeDepth : greatestEyeDepth;
  }
}
