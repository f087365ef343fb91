package fathom.io.model.gltf.meshopt;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.DataFormatException;

/** Decodes attributes: blocks of elements, each byte of which is stored apart as deltas in groups of 16. */
final class AttributeCodec {
  private static final int GROUP = 16;
  private static final int MAX_BLOCK = 256;
  /** The bits of a delta for each group header, in version 0 and in the two control modes of version 1. */
  private static final int[] VERSION_0_BITS = {0, 2, 4, 8};
  private static final int[][] VERSION_1_BITS = {{0, 1, 2, 4}, {1, 2, 4, 8}};
  private static final int ALL_ZERO = 2;
  private static final int LITERAL = 3;

  private AttributeCodec() {}

  static void decode(ByteBuffer in, byte[] out, int stride) throws DataFormatException {
    int version = (in.get() & 0xFF) - 0xA0;
    Meshopt.require(version == 0 || version == 1, "its data does not start as attributes of version 0 or 1 do");
    int channels = stride / 4;
    int tailLength = stride + version * channels;
    ByteBuffer tail = Meshopt.tail(in, Math.max(tailLength, version == 0 ? 32 : 24)).order(ByteOrder.LITTLE_ENDIAN);
    int[] last = new int[channels];
    byte[] modes = new byte[channels];
    tail.position(tail.limit() - tailLength).asIntBuffer().get(last);
    tail.get(tail.limit() - version * channels, modes, 0, version * channels);
    ByteBuffer elements = ByteBuffer.wrap(out).order(ByteOrder.LITTLE_ENDIAN);
    byte[][] deltas = new byte[4][MAX_BLOCK];
    byte[] controls = new byte[channels];
    int count = out.length / stride;
    int blockSize = Math.min((8192 / stride) & -GROUP, MAX_BLOCK);
    for (int first = 0; first < count; first += blockSize) {
      int size = Math.min(blockSize, count - first);
      in.get(controls, 0, version * channels);
      for (int channel = 0; channel < channels; channel++) {
        for (int k = 0; k < 4; k++) {
          readDeltas(in, deltas[k], size, version, (controls[channel] >> (2 * k)) & 3);
        }
        for (int i = 0; i < size; i++) {
          int delta = (deltas[0][i] & 0xFF) | (deltas[1][i] & 0xFF) << 8 | (deltas[2][i] & 0xFF) << 16
              | deltas[3][i] << 24;
          last[channel] = next(last[channel], delta, modes[channel] & 0xFF);
          elements.putInt((first + i) * stride + 4 * channel, last[channel]);
        }
      }
    }
  }

  private static void readDeltas(ByteBuffer in, byte[] deltas, int size, int version, int control) {
    if (control == ALL_ZERO) {
      Arrays.fill(deltas, (byte) 0);
    } else if (control == LITERAL) {
      in.get(deltas, 0, size);
    } else {
      int[] bits = version == 0 ? VERSION_0_BITS : VERSION_1_BITS[control];
      int groups = (size + GROUP - 1) / GROUP;
      int headers = 0;
      for (int i = 0; i < (groups + 3) / 4; i++) {
        headers |= (in.get() & 0xFF) << (8 * i);
      }
      for (int group = 0; group < groups; group++) {
        readGroup(in, deltas, GROUP * group, bits[(headers >>> (2 * group)) & 3]);
      }
    }
  }

  /** A delta with all its bits set stands for a whole byte, which follows the group. */
  private static void readGroup(ByteBuffer in, byte[] deltas, int start, int bits) {
    if (bits == 8) {
      in.get(deltas, start, GROUP);
      return;
    }
    long packed = 0;
    for (int i = 0; i < 2 * bits; i++) {
      packed = bits == 1 ? packed | (in.get() & 0xFFL) << (8 * i) : packed << 8 | (in.get() & 0xFFL);
    }
    int sentinel = (1 << bits) - 1;
    for (int i = 0; i < GROUP; i++) {
      int delta = (int) (packed >>> (bits == 1 ? i : bits * (GROUP - 1 - i))) & sentinel;
      deltas[start + i] = bits > 0 && delta == sentinel ? in.get() : (byte) delta;
    }
  }

  /** Four bytes of an element, from those of the one before. They change as bytes, as pairs, or by exclusive or. */
  private static int next(int previous, int delta, int mode) throws DataFormatException {
    if ((mode & 15) == 2) {
      return previous ^ Integer.rotateRight(delta, mode >> 4);
    }
    Meshopt.require(mode <= 1, "it has a channel mode that is not defined");
    int bits = 8 << mode;
    int mask = (1 << bits) - 1;
    int value = 0;
    for (int shift = 0; shift < 32; shift += bits) {
      value |= (((previous >>> shift) + Meshopt.unzigzag((delta >>> shift) & mask)) & mask) << shift;
    }
    return value;
  }
}
