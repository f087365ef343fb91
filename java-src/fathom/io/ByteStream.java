package fathom.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A binary file seen through a small window, so that it is never in memory whole. */
public final class ByteStream {
  private final InputStream in;
  private final ByteBuffer window;

  public ByteStream(InputStream in, ByteOrder order) {
    this.in = in;
    window = ByteBuffer.allocate(1 << 16).order(order).limit(0);
  }

  /** A buffer at the current position, from which the caller takes the next {@code count} bytes. */
  public ByteBuffer next(int count) throws IOException {
    if (!has(count)) {
      throw new EOFException();
    }
    return window;
  }

  public boolean has(int count) throws IOException {
    if (window.remaining() < count) {
      window.compact();
      int read = in.readNBytes(window.array(), window.position(), window.remaining());
      window.limit(window.position() + read).position(0);
    }
    return window.remaining() >= count;
  }
}
