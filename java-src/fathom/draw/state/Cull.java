package fathom.draw.state;

import fathom.mesh.Material;
import org.joml.Matrix4dc;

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

  /**
   * What a viewer culls of a material, which may be null. {@code placement} is what was applied to the model since it
   * was read. If it mirrors, the front stays the front, though it winds the other way.
   */
  public static Cull of(Material material, Matrix4dc placement) {
    if (material == null || material.sides() != Material.Sides.FRONT) {
      return NONE;
    }
    return placement.determinant3x3() < 0 ? FRONT : BACK;
  }
}
