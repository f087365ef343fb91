package fathom.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.Adler32;

/**
 * A zlib stream (RFC 1950 and 1951) for filtered depths and masks, on which zlib's fastest level takes longer than
 * drawing them. They are long repeats of very few values, so this tries one earlier place for each eight bytes, where
 * zlib follows a chain for each three.
 */
final class Deflate extends OutputStream {
  private static final int WINDOW = 1 << 15;
  private static final int LONGEST = 258;
  private static final int HASH_BITS = 12;
  private static final int BLOCK_TOKENS = 1 << 14;
  private static final int END_OF_BLOCK = 256;
  private static final int LITERALS_AND_LENGTHS = 286;
  private static final int DISTANCES = 30;
  private static final int FEWEST_ZEROS = 11;

  private final OutputStream out;
  private final Adler32 checksum = new Adler32();
  private final int[] places = new int[1 << HASH_BITS];

  /** The bytes that wait to be matched. No match reaches back into an earlier filling. */
  private final byte[] data = new byte[4 * WINDOW];
  private final ByteBuffer words = ByteBuffer.wrap(data);
  private int end;

  /** A byte, or a match as its distance times 512 plus its length. */
  private final int[] tokens = new int[BLOCK_TOKENS];
  private int tokenCount;
  private Huffman literals = new Huffman(LITERALS_AND_LENGTHS);
  private Huffman distances = new Huffman(DISTANCES);

  /** A token takes at most six bytes, and a block's head fewer than 256. */
  private final byte[] packed = new byte[6 * BLOCK_TOKENS + 256];
  private int packedCount;
  private long bits;
  private int bitCount;

  Deflate(OutputStream out) {
    this.out = out;
    put(0x0178, 16);
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value});
  }

  @Override
  public void write(byte[] bytes, int start, int length) throws IOException {
    for (int done = 0, count; done < length; done += count) {
      count = Math.min(length - done, data.length - end);
      System.arraycopy(bytes, start + done, data, end, count);
      end += count;
      if (end == data.length) {
        match();
      }
    }
  }

  /** Ends the stream, and leaves open the one that it went to. */
  @Override
  public void close() throws IOException {
    match();
    writeBlock(true);
    put(0, -bitCount & 7);
    put(Integer.toUnsignedLong(Integer.reverseBytes((int) checksum.getValue())), 32);
    for (; bitCount > 0; bitCount -= 8, bits >>>= 8) {
      packed[packedCount++] = (byte) bits;
    }
    out.write(packed, 0, packedCount);
  }

  private void match() throws IOException {
    checksum.update(data, 0, end);
    for (int at = 0; at < end; ) {
      at += addToken(at);
      if (tokenCount == BLOCK_TOKENS) {
        writeBlock(false);
      }
    }
    end = 0;
  }

  /** Gives the number of bytes that the token stands for. */
  private int addToken(int at) {
    if (at + 2 * Long.BYTES <= end) {
      long word = words.getLong(at);
      // Zeros cost least as a run of their own, so no match from afar starts with them.
      int from = word << Byte.SIZE == 0 ? at - 1 : places[hash(word)];
      places[hash(word)] = at;
      if (from >= 0 && from < at && at - from <= WINDOW && words.getLong(from) == word) {
        int most = Math.min(LONGEST, end - Long.BYTES - at);
        int differs = Arrays.mismatch(data, from, from + most, data, at, at + most);
        int length = differs < 0 ? most : differs;
        tokens[tokenCount++] = (at - from) << 9 | length;
        literals.counts[lengthSymbol(length)]++;
        distances.counts[symbol(at - from - 1, 1)]++;
        // A run of one pixel then goes on at the distance that costs least.
        places[hash(words.getLong(at + length - 2))] = at + length - 2;
        return length;
      }
    }
    tokens[tokenCount++] = data[at] & 255;
    literals.counts[data[at] & 255]++;
    return 1;
  }

  private static int hash(long word) {
    return (int) ((word * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - HASH_BITS));
  }

  private void writeBlock(boolean last) throws IOException {
    literals.counts[END_OF_BLOCK]++;
    // The code for the lengths of codes is fixed: four bits for 0 to 14, and five for 15 and for a run of zeros.
    put((last ? 5 : 4) | (LITERALS_AND_LENGTHS - 257) << 3 | (DISTANCES - 1) << 8 | 15 << 13 | 5 << 23, 26);
    for (int length = 0; length <= 15; length++) {
      put(length < 15 ? 4 : 5, 3);
    }
    putLengths(literals.build());
    putLengths(distances.build());
    for (int i = 0; i < tokenCount; i++) {
      putToken(tokens[i]);
    }
    put(literals, END_OF_BLOCK, 0, 0);
    out.write(packed, 0, packedCount);
    packedCount = 0;
    tokenCount = 0;
    literals = new Huffman(LITERALS_AND_LENGTHS);
    distances = new Huffman(DISTANCES);
  }

  private void putLengths(Huffman code) {
    int[] lengths = code.lengths;
    for (int at = 0, zeros; at < lengths.length; at += zeros < FEWEST_ZEROS ? 1 : zeros) {
      zeros = 0;
      while (at + zeros < lengths.length && zeros < FEWEST_ZEROS + 127 && lengths[at + zeros] == 0) {
        zeros++;
      }
      if (zeros < FEWEST_ZEROS) {
        put(Integer.reverse(lengths[at]) >>> 28, lengths[at] < 15 ? 4 : 5);
      } else {
        put(31 | (zeros - FEWEST_ZEROS) << 5, 12);
      }
    }
  }

  private void putToken(int token) {
    if (token < END_OF_BLOCK) {
      put(literals, token, 0, 0);
      return;
    }
    int length = token & 511;
    int distance = (token >> 9) - 1;
    put(literals, lengthSymbol(length), length - 3, length == LONGEST ? 0 : extraBits(length - 3, 2));
    put(distances, symbol(distance, 1), distance, extraBits(distance, 1));
  }

  private static int lengthSymbol(int length) {
    return length == LONGEST ? LITERALS_AND_LENGTHS - 1 : END_OF_BLOCK + 1 + symbol(length - 3, 2);
  }

  /** Lengths and distances are coded as floats are. The symbol has the exponent and some bits, and the rest follow. */
  private static int symbol(int value, int keptBits) {
    int extra = extraBits(value, keptBits);
    return (extra << keptBits) + (value >> extra);
  }

  private static int extraBits(int value, int keptBits) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(value >> (keptBits + 1));
  }

  private void put(Huffman code, int symbol, int extra, int extraCount) {
    int length = code.lengths[symbol];
    put(code.codes[symbol] | (extra & ((1 << extraCount) - 1)) << length, length + extraCount);
  }

  /** Adds at most 32 bits. */
  private void put(long value, int count) {
    bits |= value << bitCount;
    bitCount += count;
    if (bitCount >= Integer.SIZE) {
      packed[packedCount] = (byte) bits;
      packed[packedCount + 1] = (byte) (bits >> 8);
      packed[packedCount + 2] = (byte) (bits >> 16);
      packed[packedCount + 3] = (byte) (bits >> 24);
      packedCount += Integer.BYTES;
      bits >>>= Integer.SIZE;
      bitCount -= Integer.SIZE;
    }
  }
}
