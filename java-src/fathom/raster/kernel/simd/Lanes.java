package fathom.raster.kernel.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector shape. Species must be constants, or every operation allocates. */
final class Lanes {
  /** The narrower of ints and floats, for AVX without AVX2 has wide vectors of floats only. */
  private static final int PREFERRED =
      Math.min(16, Math.min(IntVector.SPECIES_PREFERRED.length(), FloatVector.SPECIES_PREFERRED.length()));

  /** Tests set the property, to try a width that the processor lacks. The JVM then emulates it. */
  static final int COUNT = Integer.getInteger("fathom.test.lanes", PREFERRED);

  private static final VectorShape SHAPE = VectorShape.forBitSize(COUNT * Float.SIZE);

  static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, SHAPE);
  static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, SHAPE);

  private Lanes() {}
}
