package fathom.raster.geometry;

import fathom.raster.kernel.Batch;
import fathom.raster.kernel.Primitive;

/** Where an {@link Assembler}'s triangles go, in their order. */
public interface PrimitiveSink {
  /** The primitive to fill in. It may be handed out again unless it is added. */
  Primitive next();

  void add(Primitive primitive);

  /** Says that small triangles will be given to {@link #fill} within these pixels. */
  default void prepare(int left, int bottom, int right, int top) {}

  /** Takes a small triangle that is set up in a batch. Only a sink that asked for those gets them. */
  default void fill(Batch batch, int lane, int id) {
    throw new UnsupportedOperationException();
  }
}
