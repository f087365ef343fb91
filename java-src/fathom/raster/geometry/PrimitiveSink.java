package fathom.raster.geometry;

import fathom.raster.kernel.Batch;
import fathom.raster.kernel.Primitive;

/** Where an {@link Assembler}'s triangles go, in their order. */
public interface PrimitiveSink {
  /** The primitive to fill in. It may be handed out again unless it is added. */
  Primitive next();

  void add(Primitive primitive);

  /** Takes the first {@code count} of a batch's columns. Only a sink that asked for small triangles so gets them. */
  default void fill(Batch batch, int count) {
    throw new UnsupportedOperationException();
  }
}
