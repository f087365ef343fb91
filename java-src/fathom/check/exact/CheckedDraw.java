package fathom.check.exact;

import fathom.draw.DrawCall;
import fathom.draw.state.Arithmetic;
import fathom.draw.state.Compare;
import fathom.draw.state.FragmentProgram;
import fathom.util.Box;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;

/** One draw call, with what a check needs to know of it. */
public final class CheckedDraw {
  public final DrawCall call;
  public final DepthStep depthStep;

  /** The object that fights are told of. Several passes may draw it. */
  public final int subject;

  /** Calls with the same layer look along the same rays, so their distances can be compared. */
  public final int layer;

  /** The number of depth clears before it. */
  public final int epoch;

  public final double clearDepth;

  /** The earlier call that wrote the depth of the same geometry, or null. */
  private final DrawCall prepass;

  /** Whether it must match the nearest depth, which an earlier call left. */
  public final boolean followsPrepass;

  /** Whether the scene leaves it out of the check. */
  public final boolean exempt;

  /** Whether a program may write its depth, so that the geometry does not bound where it lies. */
  public final boolean mayWriteDepth;

  /** The diagonal of its box in the world. */
  public final double size;

  private Rounding rounding;

  /** What a call shares with others: see the fields of the same names. */
  record Setting(DepthStep depthStep, int layer, int epoch, double clearDepth, boolean primed, DrawCall prepass) {}

  CheckedDraw(DrawCall call, int subject, boolean exempt, Setting setting) {
    this.call = call;
    this.subject = subject;
    this.exempt = exempt;
    depthStep = setting.depthStep;
    layer = setting.layer;
    epoch = setting.epoch;
    clearDepth = setting.clearDepth;
    prepass = setting.prepass;
    boolean acceptsEqual = call.compare.direction() == away() && call.compare.passes(0, 0);
    followsPrepass =
        call.compare == Compare.EQUAL ? setting.primed : acceptsEqual && prepass != null && !call.writesDepth;
    FragmentProgram program = call.draw.shadingState().program();
    mayWriteDepth = program != null && program.mayWriteDepth();
    size = box().diagonal();
  }

  /** Made on first use. Two threads may both make it, and get the same immutable value. */
  Rounding rounding() {
    Rounding known = rounding;
    if (known == null) {
      known = new Rounding(call);
      rounding = known;
    }
    return known;
  }

  /** From the mesh to eye space. */
  public Matrix4dc modelView() {
    return rounding().modelView;
  }

  /** Whether its pre-pass multiplied the matrices in another order, and so rounded to other depths. */
  public boolean differsFromPrepass() {
    if (prepass == null) {
      return false;
    }
    Arithmetic own = call.pass.arithmetic();
    Arithmetic earlier = prepass.pass.arithmetic();
    return own.float32() != earlier.float32() || (own.float32() && own.matrices() != earlier.matrices());
  }

  /** 1 where window depth grows with distance, and otherwise -1. */
  public int away() {
    return call.mapping.increasing() ? 1 : -1;
  }

  /** Whether its test, its write mask and the clear value keep the nearest depth. */
  boolean keepsNearest() {
    double farEnd = away() > 0 ? call.mapping.range().high() : call.mapping.range().low();
    return call.compare.direction() == away() && call.writesDepth && away() * (clearDepth - farEnd) >= 0;
  }

  /** Whether its state does that and nothing else. */
  public boolean isPlain() {
    return keepsNearest() && !call.depth.hasOffset() && !call.pass.projection().volume().clamp();
  }

  /**
   * Whether it is a backdrop of another: drawn first with no depth, and around that one, as an outline is, or around
   * the eye, as a sky is. The other is then meant to be painted over it.
   */
  public boolean isBackdropOf(CheckedDraw other) {
    if (call.writesDepth || call.blends || followsPrepass || !other.call.writesDepth
        || call.firstId > other.call.firstId) {
      return false;
    }
    Box box = call.draw.mesh().bounds();
    Matrix4d toMesh = call.draw.model().invertAffine(new Matrix4d());
    Box inner = other.call.draw.mesh().bounds().transformed(toMesh.mul(other.call.draw.model(), new Matrix4d()));
    Vector3d eye = modelView().invertAffine(new Matrix4d()).getTranslation(new Vector3d());
    return box.distance(eye) == 0 || (box.distance(inner.min) == 0 && box.distance(inner.max) == 0);
  }

  /** Whether depth is clamped, and an eye depth lies beyond a plane. */
  public boolean isClampedAt(double inverseDepth) {
    double eyeDepth = depthStep.eyeDepth(inverseDepth);
    return call.pass.projection().volume().clamp() && (eyeDepth < call.mapping.near() || eyeDepth > call.mapping.far());
  }

  private Box box() {
    return call.draw.mesh().bounds().transformed(call.draw.model());
  }
}
