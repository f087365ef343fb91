package fathom.raster.kernel;

/**
 * The planes in clip space around some pixels, for Cohen-Sutherland outcodes. A triangle with all its corners outside
 * one plane covers none of the pixels, however it is clipped.
 */
public final class Frustum {
  /** A corner must be outside by this much of its w, which is more than the test can round. */
  public static final float SLACK = 0x1p-19f;

  /** The outcodes of the two ends of the clip range. */
  public static final int DEPTH_PLANES = 0x30;

  /** In normalized device coordinates, and a pixel wide of the pixels. */
  public float left;

  public float right;
  public float bottom;
  public float top;

  /** The outcodes that count. */
  public int planes;

  public void load(VertexStage stage, Rectangle pixels) {
    left = (pixels.left - 1 - stage.centreX) / stage.scaleX;
    right = (pixels.right + 2 - stage.centreX) / stage.scaleX;
    bottom = (pixels.bottom - 1 - stage.centreY) / stage.scaleY;
    top = (pixels.top + 2 - stage.centreY) / stage.scaleY;
    planes = stage.call().pass.projection().volume().clamp() ? ~DEPTH_PLANES : -1;
  }
}
