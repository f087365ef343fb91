package fathom.draw.state;

/** Fog by OpenGL's three curves, from any of the distances that hardware has fed them. */
public record Fog(
    Curve curve, Source source, int rgb, double start, double end, double density, int tableSize) {

  /** How visibility falls with distance. */
  public enum Curve {
    LINEAR,
    EXP,
    EXP2
  }

  /** Where the curve is evaluated, and on what. */
  public enum Source {
    /** On each vertex's eye depth; the result is interpolated. */
    VERTEX,
    /** On each fragment's eye depth. */
    EYE_DEPTH,
    /** On each fragment's distance from the eye, so that it stays as the camera turns. */
    RAY_DISTANCE,
    /** On each fragment's window depth, so start, end and density are in window depth too. */
    WINDOW_DEPTH,
    /** On the eye depth of a table's entry, where the table is indexed by window depth. */
    TABLE
  }

  /** The share of a surface's own colour that is left at a distance. */
  public double visibility(double distance) {
    double thickness = density * Math.abs(distance);
    return switch (curve) {
      case LINEAR -> Math.max(0, Math.min(1, (end - Math.abs(distance)) / (end - start)));
      case EXP -> StrictMath.exp(-thickness);
      case EXP2 -> StrictMath.exp(-thickness * thickness);
    };
  }
}
