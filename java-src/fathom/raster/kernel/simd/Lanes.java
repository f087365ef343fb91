package fathom.raster.kernel.simd;

import fathom.raster.kernel.Kernel;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector shape. Species must be constants, or every operation allocates. */
final class Lanes {
  /**
   * The narrower of ints and floats, for AVX without AVX2 has wide vectors of floats only. Most triangles are narrower
   * than a column, so a wider vector would only have more idle lanes.
   */
  static final int COUNT =
      Math.min(Kernel.COLUMN, Math.min(IntVector.SPECIES_PREFERRED.length(), FloatVector.SPECIES_PREFERRED.length()));

  private static final VectorShape SHAPE = VectorShape.forBitSize(COUNT * Float.SIZE);

  static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, SHAPE);
  static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, SHAPE);

  /** A vector has half as many doubles, so they are made from half a vector of floats. */
  static final VectorSpecies<Double> DOUBLES = VectorSpecies.of(double.class, SHAPE);

  static final VectorSpecies<Float> HALF_FLOATS =
      VectorSpecies.of(float.class, VectorShape.forBitSize(Math.max(2, COUNT / 2) * Float.SIZE));

  private Lanes() {}
}
