// Seeded yards under one light. Acne is what three.js darkens although the real shadows are nowhere near: those are
// drawn a second time, from a map so fine that a small normal bias leaves it without faults.
import * as THREE from 'three';
import { capture } from '/examples/three/capture.js';

const WIDTH = 320;
const HEIGHT = 240;

function build(seed) {
  let state = seed * 7919 + 13;
  const random = (low, high) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + (high - low) * (Math.imul(state ^ (state >>> 15), 2246822507) >>> 0) / 2 ** 32;
  };
  const scene = new THREE.Scene();
  const side = seed % 4 === 3 ? THREE.FrontSide : THREE.DoubleSide;
  const add = (geometry, x, y, z) => {
    const mesh = new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ side }));
    mesh.position.set(x, y, z);
    mesh.rotation.y = random(0, 6);
    scene.add(Object.assign(mesh, { castShadow: true, receiveShadow: true }));
  };
  add(new THREE.BoxGeometry(6.5, 0.2, 6.5), 0, -0.1, 0);
  add(new THREE.BoxGeometry(2, random(0.6, 1.5), random(0.03, 0.2)), -1.4, 0.3, random(-1.5, 1.5));
  add(new THREE.SphereGeometry(0.6, 32, 16), 0.6, 0.6, random(-1.8, -0.8));
  add(new THREE.TorusKnotGeometry(0.4, 0.14), 1.2, 0.7, random(0.6, 1.6));

  const light = seed % 2 ? new THREE.DirectionalLight(0xffffff, Math.PI)
    : new THREE.SpotLight(0xffffff, Math.PI, 0, 0.6, 0, 0);
  light.position.setFromSphericalCoords(9, THREE.MathUtils.degToRad(90 - random(10, seed % 3 ? 60 : 20)), random(0, 6));
  light.castShadow = true;
  if (seed % 5 === 0) light.shadow.normalBias = random(0.01, 0.06);
  if (seed % 5 === 1) light.shadow.bias = -(10 ** random(-5, -2.5));
  scene.add(light);
  const camera = new THREE.PerspectiveCamera(45, WIDTH / HEIGHT, 0.5, 50);
  camera.position.set(3, 4, 5);
  camera.lookAt(0, 0, 0);
  return { scene, camera, light };
}

function brightness(renderer, { scene, camera }) {
  renderer.render(scene, camera);
  const gl = renderer.getContext();
  const rgba = new Uint8Array(4 * WIDTH * HEIGHT);
  gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, rgba);
  return rgba.filter((_, i) => i % 4 === 0);
}

function reference(renderer, seed) {
  const built = build(seed);
  built.light.shadow.intensity = 0;
  const open = brightness(renderer, built);
  const fine = build(seed);
  Object.assign(fine.light.shadow, { bias: 0, normalBias: 0.01 }).mapSize.set(2048, 2048);
  const shadowed = brightness(renderer, fine);
  [built, fine].forEach(({ light }) => light.dispose());
  const near = [-3, -1, 0, 1, 3].flatMap((y) => [-3, -1, 0, 1, 3].map((x) => y * WIDTH + x));
  return { open, isLit: (i) => open[i] > 25 && near.every((step) => open[i + step] - shadowed[i + step] <= 3) };
}

function acne(renderer, built, { open, isLit }) {
  const drawn = brightness(renderer, built);
  built.light.dispose();
  const lit = [...open.keys()].filter(isLit);
  return lit.filter((i) => open[i] - drawn[i] > 9).length / lit.length;
}

/** For each seed: the capture and how much direct light each pixel gets, or the acne before and after the code. */
export default function run(cases) {
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(WIDTH, HEIGHT);
  renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
  renderer.shadowMap.enabled = true;
  return cases.map(({ seed, code }) => {
    const { scene, camera } = build(seed);
    if (code === undefined) {
      const captured = JSON.stringify(capture(renderer, scene, camera));
      return { captured, direct: [...brightness(renderer, { scene, camera })] };
    }
    const truth = reference(renderer, seed);
    const mended = build(seed);
    renderer.render(mended.scene, mended.camera);
    new Function('THREE', 'scene', code)(THREE, mended.scene);
    return { before: acne(renderer, build(seed), truth), after: acne(renderer, mended, truth) };
  });
}
