package fathom.raster.fragment;

import fathom.mesh.Texture;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** The range of a texture's alpha in each cell of a coarse grid. A range is the least above the greatest, in bytes. */
final class AlphaGrid {
  private static final int SIDE = 64;
  private static final int WHOLE_RANGE = 255;

  /** Widens a range of texture coordinates by more than interpolation rounds them, in cells. */
  private static final double SLACK = 1e-6;

  private static final Map<Texture, AlphaGrid> KEPT = Collections.synchronizedMap(new WeakHashMap<>());

  private final int[] ranges = new int[SIDE * SIDE];
  private final Texture.Wrap wrapU;
  private final Texture.Wrap wrapV;

  private AlphaGrid(Texture texture) {
    wrapU = texture.wrapU();
    wrapV = texture.wrapV();
    for (int cell = 0; cell < ranges.length; cell++) {
      int least = 255;
      int greatest = 0;
      for (int y = texel(cell / SIDE, texture.height()); y <= texel(cell / SIDE + 1, texture.height()); y++) {
        for (int x = texel(cell % SIDE, texture.width()); x <= texel(cell % SIDE + 1, texture.width()); x++) {
          int alpha = texture.texel(x, texture.height() - 1 - y) >>> 24;
          least = Math.min(least, alpha);
          greatest = Math.max(greatest, alpha);
        }
      }
      ranges[cell] = least << Byte.SIZE | greatest;
    }
  }

  /** A texture's grid, made once and kept for as long as the texture lives. */
  static AlphaGrid of(Texture texture) {
    return KEPT.computeIfAbsent(texture, AlphaGrid::new);
  }

  /** A range that holds every alpha on a triangle. It gives up on one that spans more than {@code mostCells}. */
  int range(float[] uvs, int triangle, int mostCells) {
    double left = Math.floor(least(uvs, 6 * triangle) * SIDE - SLACK);
    double right = Math.floor(greatest(uvs, 6 * triangle) * SIDE + SLACK);
    double bottom = Math.floor(least(uvs, 6 * triangle + 1) * SIDE - SLACK);
    double top = Math.floor(greatest(uvs, 6 * triangle + 1) * SIDE + SLACK);
    if (!((right - left + 1) * (top - bottom + 1) <= mostCells && Math.abs(left) + Math.abs(bottom) < 1e6)) {
      return WHOLE_RANGE;
    }
    int least = 255;
    int greatest = 0;
    for (int y = (int) bottom; y <= top && greatest - least < 255; y++) {
      for (int x = (int) left; x <= right; x++) {
        int range = ranges[wrap(wrapV, y) * SIDE + wrap(wrapU, x)];
        least = Math.min(least, range >> Byte.SIZE);
        greatest = Math.max(greatest, range & 255);
      }
    }
    return least << Byte.SIZE | greatest;
  }

  /** The texel at the start of a cell. */
  private static int texel(int cell, int size) {
    return (int) Math.min(size - 1, (long) cell * size / SIDE);
  }

  private static int wrap(Texture.Wrap wrap, int cell) {
    return switch (wrap) {
      case REPEAT -> cell & (SIDE - 1);
      case CLAMP -> Math.max(0, Math.min(SIDE - 1, cell));
      case MIRROR -> ((cell & SIDE) == 0 ? cell : ~cell) & (SIDE - 1);
    };
  }

  private static double least(float[] uvs, int at) {
    return Math.min(uvs[at], Math.min(uvs[at + 2], uvs[at + 4]));
  }

  private static double greatest(float[] uvs, int at) {
    return Math.max(uvs[at], Math.max(uvs[at + 2], uvs[at + 4]));
  }
}
