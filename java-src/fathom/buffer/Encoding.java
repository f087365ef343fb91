package fathom.buffer;

/** The curve from eye depth d to window depth, between the planes n and f. */
public enum Encoding {
  /** Clip z over clip w, as OpenGL has it. */
  PROJECTIVE,
  /** Linear in eye depth, per fragment: a W-buffer. */
  LINEAR,
  /** log(d / n) / log(f / n), per fragment. */
  LOG,
  /** log(1 + d) / log(1 + f), as three.js and Babylon.js write it. */
  LOG_FROM_EYE,
  /** log(1 + d - n) / log(1 + f - n), as Cesium writes it. */
  LOG_FROM_NEAR;

  public boolean isLog() {
    return this != PROJECTIVE && this != LINEAR;
  }
}
