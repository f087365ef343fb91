package fathom.io.model.gltf.meshopt;

import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;

/** Decodes indices: triangles, which refer to the last 16 edges and vertices, or any sequence, as deltas. */
final class IndexCodec {
  private static final int RECENT = 16;
  private static final int EXPLICIT = 15;

  private final ByteBuffer in;
  private final ByteBuffer out;
  private final int stride;
  private final int[] edgeStarts = new int[RECENT];
  private final int[] edgeEnds = new int[RECENT];
  private final int[] vertices = new int[RECENT];
  private int edgeCount;
  private int vertexCount;
  private int next;
  private int last;

  private IndexCodec(ByteBuffer in, ByteBuffer out, int stride) {
    this.in = in;
    this.out = out;
    this.stride = stride;
  }

  static void decodeTriangles(ByteBuffer in, ByteBuffer out, int stride) throws DataFormatException {
    Meshopt.require(in.get() == (byte) 0xE1, "its data does not start as triangles do");
    Meshopt.require(out.limit() / stride % 3 == 0, "its count is not a multiple of 3");
    ByteBuffer table = Meshopt.tail(in, RECENT);
    byte[] codes = new byte[out.limit() / stride / 3];
    in.get(codes);
    IndexCodec codec = new IndexCodec(in, out, stride);
    for (byte code : codes) {
      int high = (code >> 4) & 15;
      int low = code & 15;
      if (high < EXPLICIT) {
        codec.onRecentEdge(high, low);
      } else if (low < 14) {
        codec.apart(false, table.get(low) & 0xFF);
      } else {
        int corners = in.get() & 0xFF;
        codec.next = corners == 0 ? 0 : codec.next;
        codec.apart(low == EXPLICIT, corners);
      }
    }
  }

  static void decodeSequence(ByteBuffer in, ByteBuffer out, int stride) throws DataFormatException {
    Meshopt.require(in.get() == (byte) 0xD1, "its data does not start as indices do");
    Meshopt.tail(in, 4);
    IndexCodec codec = new IndexCodec(in, out, stride);
    int[] baselines = new int[2];
    while (out.hasRemaining()) {
      int code = codec.varint();
      baselines[code & 1] += Meshopt.unzigzag(code >>> 1);
      codec.emit(baselines[code & 1]);
    }
  }

  private void onRecentEdge(int age, int third) {
    int a = edgeStarts[(edgeCount - 1 - age) & 15];
    int b = edgeEnds[(edgeCount - 1 - age) & 15];
    int c = switch (third) {
      case 0 -> next++;
      case 13 -> --last;
      case 14 -> ++last;
      case EXPLICIT -> explicit();
      default -> recentVertex(third);
    };
    if (third == 0 || third >= 13) {
      pushVertex(c);
    }
    finish(a, b, c);
  }

  /** A triangle that shares no recent edge. {@code corners} has four bits each for its second and its third. */
  private void apart(boolean explicitFirst, int corners) {
    int a = explicitFirst ? explicit() : next++;
    int b = corner(corners >> 4);
    int c = corner(corners & 15);
    pushVertex(a);
    if ((corners >> 4) % EXPLICIT == 0) {
      pushVertex(b);
    }
    if ((corners & 15) % EXPLICIT == 0) {
      pushVertex(c);
    }
    pushEdge(b, a);
    finish(a, b, c);
  }

  private int corner(int code) {
    return code == 0 ? next++ : code == EXPLICIT ? explicit() : recentVertex(code - 1);
  }

  private void finish(int a, int b, int c) {
    pushEdge(c, b);
    pushEdge(a, c);
    emit(a);
    emit(b);
    emit(c);
  }

  private int recentVertex(int age) {
    return vertices[(vertexCount - 1 - age) & 15];
  }

  private void pushVertex(int vertex) {
    vertices[vertexCount++ & 15] = vertex;
  }

  private void pushEdge(int start, int end) {
    edgeStarts[edgeCount & 15] = start;
    edgeEnds[edgeCount++ & 15] = end;
  }

  private int explicit() {
    last += Meshopt.unzigzag(varint());
    return last;
  }

  private int varint() {
    int value = 0;
    int digit = -1;
    for (int shift = 0; shift < 35 && digit < 0; shift += 7) {
      digit = in.get();
      value |= (digit & 0x7F) << shift;
    }
    return value;
  }

  private void emit(int index) {
    if (stride == 2) {
      out.putShort((short) index);
    } else {
      out.putInt(index);
    }
  }
}
