package fathom.draw.state;

/** Which faces are dropped. A front face winds counter-clockwise on screen. */
public enum Cull {
  NONE(0),
  BACK(-1),
  FRONT(1);

  /** The sign of the area of a culled face. */
  public final int areaSign;

  Cull(int areaSign) {
    this.areaSign = areaSign;
  }
}
