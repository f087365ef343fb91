// Scenes whose objects are hard to find or to change, as users have them. In each, red lies exactly in blue.
import * as THREE from 'three';
import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { capture } from '/examples/three/capture.js';
import { createRenderer, measure } from './measure.js';

const wallShape = () => new THREE.PlaneGeometry(6, 4, 3, 2);
const signShape = () => new THREE.PlaneGeometry(3, 2).rotateZ(0.2);
const paint = (color, name = '') => new THREE.MeshBasicMaterial({ color, name });
const named = (name, object, ...children) => {
  children.forEach((child) => object.add(child));
  return Object.assign(object, { name });
};
const mesh = (name, shape, color, ...children) => named(name, new THREE.Mesh(shape, paint(color)), ...children);
const aside = (name) => mesh(name, signShape().translate(0, 0, -50), 'black');

// Each takes the colour of the wall, and returns the scene's contents.
const contents = {
  namesakes: (blue) => [aside('panel'), mesh('panel', signShape(), 'red'), mesh('panel', wallShape(), blue)],
  unnamed: (blue) => [aside(''), mesh('', signShape(), 'red'), mesh('', wallShape(), blue)],
  wallIsChild: (blue) => [mesh('sign', signShape(), 'red', mesh('wall', wallShape(), blue))],
  materialGroups: (blue) => {
    const materials = [paint('red'), paint(blue)].reverse();
    return [named('house', new THREE.Mesh(mergeGeometries([wallShape(), signShape()], true), materials))];
  },
  instances: (blue) => {
    const tiles = named('tiles', new THREE.InstancedMesh(wallShape(), paint('white'), 2));
    tiles.setMatrixAt(0, new THREE.Matrix4().makeRotationZ(0.2).scale(new THREE.Vector3(0.5, 0.5, 0.5)));
    tiles.setMatrixAt(1, new THREE.Matrix4().makeScale(...Array(3).fill(blue === 'blue' ? 1 : 0)));
    ['red', 'blue'].forEach((color, i) => tiles.setColorAt(i, new THREE.Color(color)));
    return [tiles];
  },
  gltfNamesakes: (blue) => [aside('Sign 1.a'), mesh('Sign 1.a', signShape(), 'red'), mesh('wall', wallShape(), blue)],
  gltfUnnamed: (blue) => [mesh('', wallShape(), blue), mesh('', signShape(), 'red')].reverse(),
  gltfPrimitives: (blue) => {
    const materials = [paint('red', 'Red.001'), paint(blue, 'Blue')];
    return [named('My House', new THREE.Mesh(mergeGeometries([signShape(), wallShape()], true), materials))];
  },
};

function build(kind, blue = 'blue') {
  const parent = named('', new THREE.Group(), ...contents[kind](blue));
  parent.rotation.set(0.3, 0.5, 0.1);
  parent.scale.set(1.2, 0.8, 3);
  const camera = new THREE.PerspectiveCamera(40, 4 / 3, 0.1, 100);
  camera.position.set(0, 0, 9);
  camera.updateMatrixWorld();
  return { scene: new THREE.Scene().add(parent, camera), camera };
}

const viewport = { width: 160, height: 120 };

async function save(kind) {
  const { scene, camera } = build(kind);
  if (kind.startsWith('gltf')) return new GLTFExporter().parseAsync(scene);
  const renderer = createRenderer(viewport);
  const captured = capture(renderer, scene, camera);
  renderer.dispose();
  renderer.forceContextLoss();
  return captured;
}

async function run(kind, block) {
  const built = build(kind);
  if (kind.startsWith('gltf')) built.scene = (await new GLTFLoader().loadAsync(`/files/${kind}.gltf`)).scene;
  return measure(block, { ...built, renderer: createRenderer(viewport), hideRest() {} });
}

function signAlone(kind) {
  const built = build(kind, 'black');
  built.scene.traverse(({ material }) => [material ?? []].flat().forEach((m) => { m.visible = m.color.r > 0; }));
  return measure('', { ...built, renderer: createRenderer(viewport), hideRest() {} });
}

// With no input it returns the scene files. Given the blocks for each, it returns what each block makes of the scene.
export default async function names(blocksByKind) {
  const results = {};
  for (const kind of Object.keys(contents)) {
    if (!blocksByKind) {
      results[kind] = JSON.stringify(await save(kind));
      continue;
    }
    results[kind] = { wanted: signAlone(kind), before: await run(kind, ''), after: [] };
    for (const block of blocksByKind[kind]) results[kind].after.push(await run(kind, block));
  }
  return results;
}
