// Reports what three.js draws with.
import * as THREE from 'three';

export default function describe() {
  const gl = new THREE.WebGLRenderer().getContext();
  return {
    renderer: gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL),
    subpixelBits: gl.getParameter(gl.SUBPIXEL_BITS),
    depthBits: gl.getParameter(gl.DEPTH_BITS),
  };
}
