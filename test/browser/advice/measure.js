// Runs a block of advice as a user would paste it, and counts what the canvas then shows.
import * as THREE from 'three';

export function createRenderer({ width, height }, options) {
  const renderer = new THREE.WebGLRenderer(options);
  renderer.setSize(width, height);
  return renderer;
}

function paste(block, renderer, scene, camera) {
  const program = `'use strict'; let draw = () => renderer.render(scene, camera);
    ${block}
    return [renderer, () => draw()];`;
  return new Function('THREE', 'renderer', 'scene', 'camera', program)(THREE, renderer, scene, camera);
}

function read(renderer) {
  const gl = renderer.getContext();
  const bytes = new Uint8Array(4 * gl.drawingBufferWidth * gl.drawingBufferHeight);
  gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  return Array.from({ length: bytes.length / 4 }, (_, i) => bytes.subarray(4 * i, 4 * i + 3));
}

const isRed = ([red, , blue]) => red > 100 && blue < 60;
const count = (pixels, test) => pixels.filter(test).length;

// Red belongs in front. `hideRest` hides or shows all that is not red, which gives the pixels that it should have.
export function measure(block, { renderer, scene, camera, hideRest }) {
  renderer.render(scene, camera);
  const [pasted, draw] = paste(block, renderer, scene, camera);
  draw();
  draw();
  const all = read(pasted);
  hideRest();
  draw();
  const alone = read(pasted);
  const error = pasted.getContext().getError();
  const sameCanvas = pasted.domElement === renderer.domElement;
  // A page may have only so many contexts. Disposing first keeps three.js from logging the loss.
  pasted.dispose();
  pasted.forceContextLoss();
  return {
    error,
    sameCanvas,
    red: count(all, isRed),
    covered: count(all, (pixel) => pixel.some((value, channel) => value !== all[0][channel])),
    // With antialiasing, only the pixels that are wholly red count.
    lost: count(alone, (pixel, i) => pixel[0] > 250 && all[i][0] < 160),
    corner: [...all[0]],
  };
}
