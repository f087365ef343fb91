package fathom.check.exact;

import fathom.draw.DrawCall;
import fathom.draw.PixelRays;
import fathom.draw.state.Arithmetic;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * How far the plane through a triangle's snapped corners may be off, in inverse depth.
 *
 * <p>A pixel's error is that of the corners, weighted by its barycentric coordinates on screen. Where the corners
 * surround it, the sizes of those add up to 1. SwiftShader takes the plane from corners that it has not clipped, and
 * one behind the eye lands beyond the horizon with a negative weight, so the sizes add up to more. Only a rasterizer
 * with fewer subpixel bits than Direct3D's 8 is assumed to do that.
 */
public final class Snapping {
  /**
   * The worst case needs all six corners of a pair to round as far as they can, and against each other. On SwiftShader,
   * the first scenes lose pixels when the margin is cut to half of it.
   */
  private static final double SHARE_OF_WORST = 0.75;

  private double perCorner;

  /** The size of the negative weights at a pixel is this vector's product with the pixel's ray. */
  private final Vector3d behind = new Vector3d();

  /** At an inverse depth q that size is at most mostPerInverseDepth * q. */
  private double mostPerInverseDepth;

  private PixelRays rays;

  /**
   * {@code error} is what one corner may be off by: half a subpixel straight down the slope. Its two axes round
   * independently, so they are added as squares. The corners are in eye space.
   */
  void load(DrawCall call, Vector3dc[] corners, double error) {
    perCorner = SHARE_OF_WORST * error;
    rays = call.rays;
    mostPerInverseDepth = 0;
    if (!call.mapping.perspective() || call.pass.arithmetic().subpixelBits() == Arithmetic.MOST_SUBPIXEL_BITS) {
      return;
    }
    behind.zero();
    for (int i = 0; i < 3 && error > 0; i++) {
      Vector3dc corner = corners[i];
      if (corner.z() > 0) {
        Vector3d opposite = corners[(i + 1) % 3].cross(corners[(i + 2) % 3], new Vector3d());
        behind.fma(corner.z() / opposite.dot(corner), opposite);
        mostPerInverseDepth = Math.max(mostPerInverseDepth, corner.z());
      }
    }
  }

  public double at(int x, int y) {
    if (mostPerInverseDepth == 0) {
      return perCorner;
    }
    double negative = behind.dot(rays.directionX.at(x + 0.5, y + 0.5), rays.directionY.at(x + 0.5, y + 0.5), -1);
    return perCorner * (1 + 2 * Math.max(0, negative));
  }

  /** The most that it can be at any pixel with this inverse depth. */
  double most(double inverseDepth) {
    return perCorner * (1 + 2 * mostPerInverseDepth * inverseDepth);
  }
}
