package fathom.surface;

import fathom.mesh.Mesh;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * How finely some numbers were written, as far as they show it. A decal that was modelled in a
 * slanted wall leaves it by as much when the file rounds both.
 *
 * <p>Numbers with up to three decimals were typed, and are exact. Longer ones were rounded to their
 * last decimal, and also to float32 if each is a float to as many decimals as it has.
 *
 * @param decimalError just under half the last decimal, so that one unit of it is still a gap
 */
record CoordinatePrecision(double decimalError, boolean float32) {
  private static final CoordinatePrecision EXACT = new CoordinatePrecision(0, false);
  private static final int TYPED_DECIMALS = 3;
  private static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11};
  private static final Map<Mesh, CoordinatePrecision[]> KNOWN = Collections.synchronizedMap(new WeakHashMap<>());

  /** The digits of a mesh's x, y and z. */
  static CoordinatePrecision[] of(Mesh mesh) {
    return KNOWN.computeIfAbsent(
        mesh,
        key -> {
          double[] xyz = key.positions();
          return new CoordinatePrecision[] {of(xyz, 0, 3), of(xyz, 1, 3), of(xyz, 2, 3)};
        });
  }

  static CoordinatePrecision of(double... numbers) {
    return of(numbers, 0, 1);
  }

  private static CoordinatePrecision of(double[] numbers, int first, int stride) {
    int most = 0;
    boolean float32 = true;
    for (int i = first; i < numbers.length && (float32 || most < POWERS.length); i += stride) {
      double number = numbers[i];
      if (Double.isFinite(number)) {
        int decimals = decimals(number);
        most = Math.max(most, decimals);
        float32 &= Math.abs((float) number - number) <= halfUnit(decimals);
      }
    }
    return most <= TYPED_DECIMALS ? EXACT : new CoordinatePrecision(0.98 * halfUnit(most), float32);
  }

  /** How far rounding to float32 may have moved a number of this size. */
  double floatError(double magnitude) {
    return float32 ? Math.ulp((float) magnitude) : 0;
  }

  private static double halfUnit(int decimals) {
    return decimals < POWERS.length ? 0.5 / POWERS[decimals] : 0;
  }

  private static int decimals(double number) {
    for (int decimals = 0; decimals < POWERS.length; decimals++) {
      double scaled = number * POWERS[decimals];
      if (Math.abs(scaled - Math.rint(scaled)) <= 0x1p-51 * Math.abs(scaled)) {
        return decimals;
      }
    }
    return POWERS.length;
  }
}
