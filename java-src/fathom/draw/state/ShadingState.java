package fathom.draw.state;

import fathom.mesh.Texture;

/** How a draw is coloured. The texture, the fog and the program may be null. */
public record ShadingState(
    Shading shading,
    int rgb,
    boolean vertexColors,
    Texture texture,
    Fog fog,
    FragmentProgram program) {

  /** The built-in ways to colour a fragment. */
  public enum Shading {
    /** No colour is written: a depth-only draw. */
    NONE,
    UNLIT,
    LAMBERT,
    DEPTH,
    LINEAR_DEPTH
  }

  public static ShadingState of(Shading shading, int rgb) {
    return new ShadingState(shading, rgb, false, null, null, null);
  }

  /** Whether a user's code may give it any colour. */
  public boolean hasFunction() {
    return program != null && program.function() != null;
  }

  /** Whether one triangle has one colour. */
  public boolean isFlat() {
    return isPlain() && texture == null;
  }

  /** Whether a texture is all that varies across a triangle. */
  public boolean isOnlyTextured() {
    return isPlain() && texture != null;
  }

  public boolean isOneColor() {
    return shading == Shading.UNLIT && isFlat();
  }

  /** Whether the program must run before depth is written, and not once for each final pixel. */
  public boolean isForward() {
    return program != null && program.effect() != FragmentProgram.Effect.COLOR;
  }

  /** Whether the built-in colour is the draw's, times a light and a texture. */
  public boolean isLitOnly() {
    return (shading == Shading.UNLIT || shading == Shading.LAMBERT) && !vertexColors && fog == null;
  }

  private boolean isPlain() {
    return isLitOnly() && program == null;
  }
}
