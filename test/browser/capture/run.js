// Draws the scenes of scenes.js, or glTF models, and returns each one's capture beside three.js's own picture.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { capture } from '/examples/three/capture.js';
import { options, scenes } from './scenes.js';

const renderers = new Map();

function setUp(rendererOptions, width, height) {
  const key = JSON.stringify(rendererOptions);
  if (!renderers.has(key)) renderers.set(key, new THREE.WebGLRenderer(rendererOptions));
  const renderer = renderers.get(key);
  renderer.setRenderTarget(null);
  renderer.setSize(width, height);
  const camera = new THREE.PerspectiveCamera(45, width / height, 0.1, 100);
  camera.position.set(0.5, 0.7, 4);
  camera.lookAt(0, 0, 0);
  return { renderer, scene: new THREE.Scene(), camera };
}

/** The picture is drawn after the capture, so that it would show anything that the capture left changed. */
function result({ renderer, scene, camera }) {
  const captured = JSON.stringify(capture(renderer, scene, camera));
  renderer.setRenderTarget(null);
  renderer.render(scene, camera);
  return { captured, picture: renderer.domElement.toDataURL('image/png') };
}

/** A model in mid-animation, on white, with every part unlit and in a colour of its own. */
async function model(file) {
  const view = setUp(undefined, 320, 240);
  const { scene, animations } = await new GLTFLoader().loadAsync(`/files/${file}`);
  if (animations.length) new THREE.AnimationMixer(scene).clipAction(animations[0]).play().getMixer().update(0.4);
  let count = 0;
  scene.traverse((object) => {
    if (!object.isMesh) return;
    const { side, alphaTest, map } = object.material;
    const color = new THREE.Color().setHSL(0.382 * count++, 1, 0.3);
    object.material = new THREE.MeshBasicMaterial({ color, side, alphaTest, map: alphaTest ? map : null });
  });
  view.scene.add(scene).background = new THREE.Color('white');
  const { center, radius } = new THREE.Box3().setFromObject(scene, true).getBoundingSphere(new THREE.Sphere());
  view.camera.position.set(1.1, 0.9, 1.7).multiplyScalar(radius).add(center);
  view.camera.lookAt(center);
  Object.assign(view.camera, { near: radius / 2, far: radius * 5 }).updateProjectionMatrix();
  return result(view);
}

export default async function run({ files }) {
  const results = {};
  for (const [name, build] of files ? [] : Object.entries(scenes)) {
    const view = setUp(options[name], 160, 120);
    build(view);
    results[name] = result(view);
  }
  for (const file of files ?? []) results[file] = await model(file);
  return Object.entries(results);
}
