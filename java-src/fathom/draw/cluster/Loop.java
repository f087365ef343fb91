package fathom.draw.cluster;

/** Runs a loop in pieces, on as many threads as its owner allows. */
public interface Loop {
  Loop SERIAL = (count, piece, body) -> body.run(0, count);

  /** Some turns of a loop. */
  interface Body {
    void run(int from, int to);
  }

  /** Runs the turns from 0 to {@code count}. A thread takes at least {@code piece} of them at a time. */
  void run(int count, int piece, Body body);
}
