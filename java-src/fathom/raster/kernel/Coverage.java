package fathom.raster.kernel;

import fathom.buffer.Tiling;

/**
 * The pixels that a primitive covers in a square no larger than a tile, a column at a time. It is a
 * cursor: {@link #load} a primitive, then {@link #moveTo} each column from left to right.
 */
public final class Coverage {
  public static final int SIDE = Tiling.SIDE;

  /** The rectangle, cut to the primitive's box. All bounds are inclusive. */
  public int left;

  public int right;
  public int bottom;
  public int top;

  /** The covered rows of the current column: none if firstY is greater than lastY. */
  public int firstY;

  public int lastY;

  private int edge0;
  private int edge1;
  private int edge2;
  private int perX0;
  private int perX1;
  private int perX2;
  private int perY0;
  private int perY1;
  private int perY2;

  public void load(Primitive p, Tile tile) {
    load(p, tile.x, tile.y);
  }

  /** For the square whose bottom left pixel is at x and y. */
  public void load(Primitive p, int x, int y) {
    left = Math.max(x, p.minX);
    right = Math.min(x + SIDE - 1, p.maxX);
    bottom = Math.max(y, p.minY);
    top = Math.min(y + SIDE - 1, p.maxY);
    edge0 = Primitive.edgeAt(p.x0, p.y0, p.x1, p.y1, left, bottom);
    edge1 = Primitive.edgeAt(p.x1, p.y1, p.x2, p.y2, left, bottom);
    edge2 = Primitive.edgeAt(p.x2, p.y2, p.x0, p.y0, left, bottom);
    perX0 = p.y0 - p.y1;
    perX1 = p.y1 - p.y2;
    perX2 = p.y2 - p.y0;
    perY0 = p.x1 - p.x0;
    perY1 = p.x2 - p.x1;
    perY2 = p.x0 - p.x2;
  }

  public void moveTo(int x) {
    firstY = bottom;
    lastY = top;
    narrow(edge0 + perX0 * (x - left), perY0);
    narrow(edge1 + perX1 * (x - left), perY1);
    narrow(edge2 + perX2 * (x - left), perY2);
  }

  private void narrow(int edge, int perY) {
    if (perY > 0) {
      firstY = Math.max(firstY, bottom + Math.max(0, perY - 1 - edge) / perY);
    } else if (perY < 0) {
      lastY = Math.min(lastY, bottom + Math.max(0, edge - perY) / -perY - 1);
    } else if (edge < 0) {
      lastY = bottom - 1;
    }
  }

  /** Hears of a pixel. */
  public interface PixelVisitor {
    void visit(int x, int y);
  }

  /** Gives {@code visitor} each pixel that a primitive covers. */
  public void forEach(Primitive p, PixelVisitor visitor) {
    for (int blockX = p.minX; blockX <= p.maxX; blockX += SIDE) {
      for (int blockY = p.minY; blockY <= p.maxY; blockY += SIDE) {
        load(p, blockX, blockY);
        for (int x = left; x <= right; x++) {
          moveTo(x);
          for (int y = firstY; y <= lastY; y++) {
            visitor.visit(x, y);
          }
        }
      }
    }
  }
}
