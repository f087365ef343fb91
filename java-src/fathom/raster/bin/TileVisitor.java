package fathom.raster.bin;

import fathom.raster.kernel.Tile;

/** One thread's work on tiles. A tile is visited once for each round that has something in it. */
public interface TileVisitor {
  /** Takes the primitives that one round of a pass has for a tile. */
  void visit(Tile tile, TileQueue primitives, int pass);

  /** Called once for every tile, after its last visit. */
  default void finish(Tile tile) {}
}
