package fathom.check.exact;

import fathom.buffer.DepthFormat;
import fathom.buffer.DepthMapping;
import fathom.buffer.Encoding;
import fathom.draw.DrawCall;
import fathom.draw.state.Projection;
import org.joml.Vector4d;

/** How much inverse depth one step of a depth buffer stands for. */
public final class DepthStep {
  private static final double PROBE = 1e-12;

  final DepthMapping mapping;
  private final DepthFormat format;
  private final Projection projection;

  /** For every encoding, inverse depth per unit of window depth is rate0 + rate1 * |q| + rate2 * q * q. */
  final double rate0;

  final double rate1;
  final double rate2;

  /** Whether window depth is affine in inverse depth. */
  final boolean affine;

  /** The most that one step can be, in window depth. */
  final double widestStep;

  /** What a tilted near plane adds to the mapping's window depth: tiltX * x + tiltY * y + tiltAtOrigin. */
  final double tiltX;

  final double tiltY;
  private final double tiltAtOrigin;

  DepthStep(DrawCall call) {
    mapping = call.mapping;
    format = call.format;
    projection = call.pass.projection();
    boolean perspective = mapping.perspective();
    double near = mapping.near();
    // A depth range of no width has no finite rate, and infinity would turn sums into NaN.
    double eyeDepthRate = Math.min(1e100, mapping.distanceOf(PROBE, near)) / PROBE;
    if (mapping.encoding().isLog()) {
      double shift = mapping.logShift();
      rate1 = eyeDepthRate / (near + shift);
      rate0 = perspective ? 0 : rate1 * shift;
      rate2 = perspective ? rate1 * shift : 0;
    } else {
      boolean linear = perspective && mapping.encoding() == Encoding.LINEAR;
      rate0 = linear ? 0 : perspective ? eyeDepthRate / (near * near) : eyeDepthRate;
      rate1 = 0;
      rate2 = linear ? eyeDepthRate : 0;
    }
    affine = rate1 == 0 && rate2 == 0;
    widestStep = format.step(Math.nextDown(1f));
    boolean tilted = call.projective && projection.isOblique();
    tiltAtOrigin = tilted ? tilt(call, 0, 0) : 0;
    tiltX = tilted ? tilt(call, 1, 0) - tiltAtOrigin : 0;
    tiltY = tilted ? tilt(call, 0, 1) - tiltAtOrigin : 0;
  }

  boolean suits(DrawCall call) {
    return mapping.equals(call.mapping) && projection.equals(call.pass.projection());
  }

  public double inverseDepth(double eyeDepth) {
    return mapping.perspective() ? 1 / eyeDepth : -eyeDepth;
  }

  public double eyeDepth(double inverseDepth) {
    return mapping.perspective() ? 1 / inverseDepth : -inverseDepth;
  }

  /** The window depth of an inverse depth at a pixel. */
  public double windowDepth(double inverseDepth, int x, int y) {
    return mapping.windowDepth(eyeDepth(inverseDepth)) + tiltX * (x + 0.5) + tiltY * (y + 0.5) + tiltAtOrigin;
  }

  public double rateAt(double inverseDepth) {
    return affine ? rate0 : Math.abs(rate0 + Math.abs(inverseDepth) * (rate1 + Math.abs(inverseDepth) * rate2));
  }

  public double stepAt(double inverseDepth) {
    boolean varies = format.floating() && tiltX == 0 && tiltY == 0;
    return rateAt(inverseDepth) * (varies ? mapping.step(eyeDepth(inverseDepth), format) : widestStep);
  }

  private double tilt(DrawCall call, double x, double y) {
    double eyeDepth = mapping.near();
    Vector4d clip = new Vector4d(call.rays.eyeX(x, y, eyeDepth), call.rays.eyeY(x, y, eyeDepth), -eyeDepth, 1);
    projection.matrix().transform(clip);
    double low = projection.volume().ndcLow();
    double span = call.depth.range().far() - call.depth.range().near();
    return call.depth.range().near() + span * (clip.z / clip.w - low) / (1 - low) - mapping.windowDepth(eyeDepth);
  }
}
