package fathom.buffer;

import java.util.Arrays;

/**
 * Depth codes in the narrowest array that holds them, laid out by a {@link Tiling}.
 *
 * <p>Tiles are drawn as ints and stored when done. As on a GPU, a clear only marks the tiles.
 */
public abstract sealed class DepthBuffer {
  private static final ThreadLocal<int[]> SCRATCH = ThreadLocal.withInitial(() -> new int[Tiling.AREA]);

  /** A tile that has been drawn. */
  public interface TileSource {
    void copyTo(int[] codes, int start);
  }

  private final DepthFormat format;
  private final boolean[] written;
  private int clearCode;

  private DepthBuffer(DepthFormat format, Tiling tiling) {
    this.format = format;
    written = new boolean[tiling.tileCount()];
  }

  public static DepthBuffer allocate(DepthFormat format, Tiling tiling) {
    if (format.floating()) {
      return new Floats(tiling);
    }
    return format.bits() <= Short.SIZE ? new Shorts(format, tiling) : new Ints(format, tiling);
  }

  public final DepthFormat format() {
    return format;
  }

  public final void clear(int code) {
    clearCode = code;
    Arrays.fill(written, false);
  }

  /** The code at a {@link Tiling#index}. */
  public final int code(int index) {
    return written[index / Tiling.AREA] ? get(index) : clearCode;
  }

  /** Copies the codes of a tile's pixels into {@code target}. */
  public final void loadTile(int tile, int[] target) {
    if (!written[tile]) {
      Arrays.fill(target, clearCode);
      return;
    }
    for (int i = 0; i < Tiling.AREA; i++) {
      target[i] = get(tile * Tiling.AREA + i);
    }
  }

  public final void storeTile(int tile, TileSource source) {
    write(tile * Tiling.AREA, source);
    written[tile] = true;
  }

  abstract int get(int index);

  abstract void write(int start, TileSource source);

  private static int[] asInts(TileSource source) {
    int[] codes = SCRATCH.get();
    source.copyTo(codes, 0);
    return codes;
  }

  private static final class Shorts extends DepthBuffer {
    private final short[] values;

    Shorts(DepthFormat format, Tiling tiling) {
      super(format, tiling);
      values = new short[tiling.length()];
    }

    @Override
    int get(int index) {
      return Short.toUnsignedInt(values[index]);
    }

    @Override
    void write(int start, TileSource source) {
      int[] codes = asInts(source);
      for (int i = 0; i < Tiling.AREA; i++) {
        values[start + i] = (short) codes[i];
      }
    }
  }

  private static final class Ints extends DepthBuffer {
    private final int[] values;

    Ints(DepthFormat format, Tiling tiling) {
      super(format, tiling);
      values = new int[tiling.length()];
    }

    @Override
    int get(int index) {
      return values[index];
    }

    @Override
    void write(int start, TileSource source) {
      source.copyTo(values, start);
    }
  }

  private static final class Floats extends DepthBuffer {
    private final float[] values;

    Floats(Tiling tiling) {
      super(DepthFormat.FLOAT32, tiling);
      values = new float[tiling.length()];
    }

    @Override
    int get(int index) {
      return Float.floatToRawIntBits(values[index]);
    }

    @Override
    void write(int start, TileSource source) {
      int[] codes = asInts(source);
      for (int i = 0; i < Tiling.AREA; i++) {
        values[start + i] = Float.intBitsToFloat(codes[i]);
      }
    }
  }
}
