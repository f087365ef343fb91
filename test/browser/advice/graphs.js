// Loads each model as its engine does, runs a block, and counts the green poster's pixels and the red wall's.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { createRenderer } from './measure.js';

const [width, height] = [160, 120];

function counts(gl) {
  const bytes = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  const count = (channel) => bytes.filter((value, i) => i % 4 === channel && value > 200).length;
  return { red: count(0), green: count(1) };
}

async function inThree({ file, eye, near, block, batched }) {
  const renderer = createRenderer({ width, height });
  const scene = new THREE.Scene().add((await new GLTFLoader().loadAsync(`/files/${file}`)).scene);
  if (batched) {
    const poster = scene.getObjectByName('poster');
    const batch = Object.assign(new THREE.BatchedMesh(1, 99, 99, poster.material), { name: 'poster' });
    batch.addInstance(batch.addGeometry(poster.geometry));
    poster.removeFromParent();
    scene.add(batch);
  }
  const camera = new THREE.PerspectiveCamera(35, width / height, near, 1000);
  camera.position.set(...eye);
  camera.lookAt(0, 0, 0);
  let draw = () => renderer.render(scene, camera);
  draw();
  [draw] = new Function('THREE', 'renderer', 'scene', 'camera', 'draw', `${block}\nreturn [draw];`)(
    THREE, renderer, scene, camera, draw);
  draw();
  const result = counts(renderer.getContext());
  renderer.dispose();
  renderer.forceContextLoss();
  return result;
}

async function inBabylon({ file, eye: [x, y, z], near, block }) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const engine = new BABYLON.Engine(canvas, false, { preserveDrawingBuffer: true });
  const scene = new BABYLON.Scene(engine);
  await BABYLON.AppendSceneAsync(`/files/${file}`, scene);
  for (const material of scene.materials.filter((each) => each.diffuseColor)) {
    Object.assign(material, { disableLighting: true, emissiveColor: material.diffuseColor });
  }
  const camera = new BABYLON.TargetCamera('eye', new BABYLON.Vector3(-x, y, z), scene);
  camera.setTarget(BABYLON.Vector3.Zero());
  Object.assign(camera, { fov: 35 * Math.PI / 180, minZ: near, maxZ: 1000 });
  scene.activeCamera = camera;
  new Function('scene', 'camera', block)(scene, camera);
  await scene.whenReadyAsync();
  scene.render();
  const result = counts(canvas.getContext('webgl2'));
  engine.dispose();
  return result;
}

export default async function graphs(cases) {
  for (const src of ['/packages/babylonjs/babylon.js', '/packages/babylonjs-loaders/babylonjs.loaders.min.js']) {
    await new Promise((onload) => document.body.append(Object.assign(document.createElement('script'), { src, onload })));
  }
  const results = [];
  for (const each of cases) {
    results.push(await (each.preset === 'babylon' ? inBabylon : inThree)(each).catch((error) => ({ error: `${error}` })));
  }
  return results;
}
