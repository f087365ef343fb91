package fathom.frame;

import fathom.util.Box;
import fathom.util.HeapGuard;
import java.util.Arrays;
import org.joml.Vector2d;

/**
 * OpenCV's distortion of a pinhole, and the ray of each pixel under it. Positions are window coordinates, from the
 * bottom left. A ray is named by the position at which the pinhole alone would show it. It is immutable.
 */
public final class Lens {
  private static final int MOST_STEPS = 30;
  private static final double CLOSE_ENOUGH = 1e-12;

  public final int width;
  public final int height;

  /** The box around all rays, and the number of pixels that have none. */
  public final Box bounds = Box.empty().include(0, 0, 0);
  public final int blindPixels;

  private final double[] intrinsics;
  private final double[] coefficients;

  /** The ray of each pixel, bottom row first. It is NaN where the model folds over, and gives the pixel no ray. */
  private final double[] rays;

  /** The {@code intrinsics} are fx, fy, cx and cy, and the {@code coefficients} are k1, k2, p1, p2 and k3. */
  public Lens(int width, int height, double[] intrinsics, double[] coefficients) {
    HeapGuard.requirePixels("A lens", width, height, 2 * Double.BYTES);
    this.width = width;
    this.height = height;
    this.intrinsics = intrinsics.clone();
    this.coefficients = Arrays.copyOf(coefficients, 5);
    rays = new double[2 * width * height];
    Vector2d ray = new Vector2d();
    int blind = 0;
    for (int at = 0; at < width * height; at++) {
      undistort(ray.set(at % width + 0.5, Math.floorDiv(at, width) + 0.5));
      rays[2 * at] = ray.x;
      rays[2 * at + 1] = ray.y;
      if (ray.isFinite()) {
        bounds.include(ray.x, ray.y, 0);
      } else {
        blind++;
      }
    }
    blindPixels = blind;
  }

  /** The x of a pixel's ray. The lens may be null. */
  public static double rayX(Lens lens, int x, int y) {
    return lens == null ? x + 0.5 : lens.rays[2 * (y * lens.width + x)];
  }

  public static double rayY(Lens lens, int x, int y) {
    return lens == null ? y + 0.5 : lens.rays[2 * (y * lens.width + x) + 1];
  }

  /** Moves a position from where the pinhole shows a point to where the lens does. */
  public Vector2d distort(Vector2d position) {
    return toWindow(bend(normalize(position)));
  }

  /** The inverse, by Newton's method. */
  public Vector2d undistort(Vector2d position) {
    double wantedX = normalize(position).x;
    double wantedY = position.y;
    double x = wantedX;
    double y = wantedY;
    double[] k = coefficients;
    for (int step = 0; step < MOST_STEPS; step++) {
      bend(position.set(x, y)).sub(wantedX, wantedY);
      double r2 = x * x + y * y;
      double radial = 1 + r2 * (k[0] + r2 * (k[1] + r2 * k[4]));
      double slope = 2 * (k[0] + r2 * (2 * k[1] + 3 * r2 * k[4]));
      double xx = radial + x * x * slope + 2 * k[2] * y + 6 * k[3] * x;
      double xy = x * y * slope + 2 * k[2] * x + 2 * k[3] * y;
      double yy = radial + y * y * slope + 6 * k[2] * y + 2 * k[3] * x;
      double determinant = xx * yy - xy * xy;
      if (Math.abs(position.x) + Math.abs(position.y) < CLOSE_ENOUGH && determinant > 0 && radial > 0) {
        return toWindow(position.set(x, y));
      }
      x -= (yy * position.x - xy * position.y) / determinant;
      y -= (xx * position.y - xy * position.x) / determinant;
    }
    return position.set(Double.NaN);
  }

  private Vector2d bend(Vector2d p) {
    double[] k = coefficients;
    double r2 = p.lengthSquared();
    double radial = 1 + r2 * (k[0] + r2 * (k[1] + r2 * k[4]));
    return p.set(p.x * radial + 2 * k[2] * p.x * p.y + k[3] * (r2 + 2 * p.x * p.x),
        p.y * radial + k[2] * (r2 + 2 * p.y * p.y) + 2 * k[3] * p.x * p.y);
  }

  private Vector2d normalize(Vector2d p) {
    return p.set((p.x - 0.5 - intrinsics[2]) / intrinsics[0], (height - 0.5 - p.y - intrinsics[3]) / intrinsics[1]);
  }

  private Vector2d toWindow(Vector2d p) {
    return p.set(p.x * intrinsics[0] + intrinsics[2] + 0.5, height - 0.5 - intrinsics[3] - p.y * intrinsics[1]);
  }
}
