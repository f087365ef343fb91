package fathom.draw.state;

import java.util.function.Consumer;

/**
 * A user's function of each fragment. It is called from several threads.
 *
 * <p>As a shader compiler would, the rasterizer must know beforehand what the function may do: that
 * decides whether the depth test can run before it.
 *
 * @param function null if the light is all that it has
 * @param light what lights the surface's own colour before fog and the function, or null for the fixed light
 * @param reads the bits of {@link Span} for what it reads, or may leave as it is
 */
public record FragmentProgram(Consumer<Span> function, Consumer<Span> light, int reads, Effect effect) {
  /** The most that a program does. */
  public enum Effect {
    COLOR,
    DISCARD,
    DEPTH,
    /** It runs before the test, like one that writes depth, but keeps its polygon offset where it writes none. */
    UNKNOWN
  }

  public boolean reads(int bits) {
    return (reads & bits) != 0;
  }

  public boolean mayWriteDepth() {
    return effect == Effect.DEPTH || effect == Effect.UNKNOWN;
  }
}
