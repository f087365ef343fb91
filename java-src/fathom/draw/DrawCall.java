package fathom.draw;

import fathom.buffer.DepthFormat;
import fathom.buffer.DepthMapping;
import fathom.buffer.Encoding;
import fathom.buffer.Quantizer;
import fathom.draw.state.Compare;
import fathom.draw.state.DepthState;
import fathom.draw.state.FragmentProgram;

/** A draw in its place in a {@link DrawList}, with what the inner loops read laid out flat. */
public final class DrawCall {
  public final Draw draw;
  public final Pass pass;
  public final int passIndex;
  public final PixelRays rays;
  public final int firstId;
  public final int endId;
  public final DepthFormat format;
  public final DepthMapping mapping;
  public final Compare compare;

  /** The draw's depth state as it takes effect: without its polygon offset where that is ignored. */
  public final DepthState depth;

  /** Whether the draw asks for a polygon offset that is lost, because a shader writes its depth. */
  public final boolean offsetIgnored;

  /** Whether its fragment program writes depth, which then takes the offset in place of the triangle. */
  public final boolean programWritesDepth;

  /** The compare, or a simpler one that leaves the same frame. */
  public final Compare kernelCompare;

  /** 1 if a code greater than the stored one cannot pass, -1 if a lesser one cannot, and otherwise 0. */
  public final int direction;

  public final boolean writesDepth;
  public final boolean writesColor;

  /** Whether its colour is mixed with what is there. Such a call hides nothing, so it leaves no id. */
  public final boolean blends;

  /** Whether it writes colour and is not blended, so that a pixel may show it. */
  public final boolean writesId;

  /** Whether an alpha mask may discard some of its fragments. */
  public final boolean masks;

  public final Quantizer quantizer;

  /** Whether a kernel can fill it: float32 throughout, and no program that may write its depth. */
  public final boolean suitsKernel;

  public final boolean projective;
  public final double lowestDepth;
  public final double highestDepth;

  public DrawCall(
      Draw draw,
      Pass pass,
      int passIndex,
      PixelRays rays,
      int firstId,
      DepthFormat format,
      Encoding ofBuffer) {
    Encoding encoding = draw.depth().encoding() == null ? ofBuffer : draw.depth().encoding();
    this.draw = draw;
    this.pass = pass;
    this.passIndex = passIndex;
    this.rays = rays;
    this.firstId = firstId;
    this.format = format;
    endId = firstId + draw.count();
    mapping = pass.projection().mapping(encoding, draw.depth().range());
    compare = draw.depth().compare();
    quantizer = Quantizer.of(format);
    writesDepth = draw.depth().write();
    writesColor = draw.writesColor();
    blends = writesColor && draw.alpha().blends();
    writesId = writesColor && !blends;
    masks = draw.alpha().masks();
    kernelCompare = draw.simplestCompare();
    // After a pre-pass, what lies behind the stored depth cannot equal it.
    direction = kernelCompare != Compare.EQUAL ? kernelCompare.direction() : mapping.increasing() ? 1 : -1;
    projective = encoding == Encoding.PROJECTIVE;
    FragmentProgram program = draw.shadingState().program();
    programWritesDepth = program != null && program.effect() == FragmentProgram.Effect.DEPTH;
    offsetIgnored = draw.depth().hasOffset() && !draw.depth().offset().inShader()
        && (!projective || programWritesDepth);
    depth = offsetIgnored ? draw.depth().withoutOffset() : draw.depth();
    suitsKernel =
        projective
            && pass.arithmetic().float32()
            && format.fitsFloat()
            && (program == null || !program.mayWriteDepth());
    boolean clamp = pass.projection().volume().clamp() || depth.heldToRange();
    lowestDepth = clamp ? draw.depth().range().low() : 0;
    highestDepth = clamp ? draw.depth().range().high() : 1;
  }

  public boolean holds(int id) {
    return id >= firstId && id < endId;
  }

  /** An id's place in the mesh. */
  public int element(int id) {
    return id - firstId + draw.first();
  }

  /** Whether an id is drawn as a solid triangle, and not as a line or an outline. */
  public boolean isSolid(int id) {
    return !draw.faces().wireframe() && !draw.isLine(element(id));
  }

  /** Whether a triangle that winds counter-clockwise on the screen, or not, is a front face. */
  public boolean isFront(boolean counterClockwise) {
    return counterClockwise != draw.faces().frontIsClockwise();
  }

  /** The code that this call's arithmetic makes of a window depth. One that is no float stands for its own code. */
  public int code(double windowDepth) {
    return pass.arithmetic().float32() && (float) windowDepth == windowDepth
        ? format.codeInFloat32((float) windowDepth)
        : format.code(windowDepth);
  }

  /** A window depth held to what may be stored. NaN becomes the lowest. */
  public double clamp(double windowDepth) {
    if (windowDepth > highestDepth) {
      return highestDepth;
    }
    return windowDepth > lowestDepth ? windowDepth : lowestDepth;
  }
}
