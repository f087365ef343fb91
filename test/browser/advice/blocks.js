// Builds each scene in three.js, plainly and then dressed as real ones are, and runs each of its blocks.
import * as THREE from 'three';
import { createRenderer, measure } from './measure.js';

function createCamera({ viewport, projection: lens, camera: { eye, target, up } }) {
  const camera = lens.type === 'orthographic'
    ? new THREE.OrthographicCamera(lens.left, lens.right, lens.top, lens.bottom, lens.near, lens.far)
    : new THREE.PerspectiveCamera(lens.fovy, viewport.width / viewport.height, lens.near, lens.far);
  camera.position.set(...eye);
  camera.up.set(...up);
  camera.lookAt(...target);
  return camera;
}

function createMesh(object, materialFor) {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute('position', new THREE.Float32BufferAttribute(object.positions, 3));
  const colors = object.positions.map((_, i) => object.color[i % 3]);
  geometry.setAttribute('color', new THREE.Float32BufferAttribute(colors, 3));
  const lines = object.lines.length > 0;
  geometry.setIndex(lines ? object.lines : object.triangles);
  const offset = object['polygon-offset'];
  const material = materialFor(lines ? 'LineBasicMaterial' : 'MeshBasicMaterial', {
    vertexColors: true,
    side: object.cull === 'back' ? THREE.FrontSide : THREE.DoubleSide,
    depthTest: object['depth-func']['enabled?'],
    ...(offset && { polygonOffset: true, polygonOffsetFactor: offset.factor, polygonOffsetUnits: offset.units }),
  });
  return Object.assign(new (lines ? THREE.LineSegments : THREE.Mesh)(geometry, material), { name: object.name });
}

function build(pass, dressed) {
  const scene = new THREE.Scene();
  const parent = new THREE.Group();
  const shared = {};
  const materialFor = (kind, values) => dressed
    ? (shared[JSON.stringify([kind, values])] ??= new THREE[kind](values))
    : new THREE[kind](values);
  if (dressed) {
    scene.background = new THREE.Color(0x30a040);
    parent.rotation.set(Math.PI / 2, 0.7, 0.3);
    parent.scale.setScalar(0.25);
  }
  scene.add(parent);
  parent.updateMatrixWorld();
  pass.objects.forEach((object, index) => {
    const mesh = createMesh(object, materialFor);
    mesh.renderOrder = index;
    mesh.applyMatrix4(new THREE.Matrix4().fromArray(object.matrix).premultiply(parent.matrixWorld.clone().invert()));
    parent.add(mesh);
  });
  const logarithmicDepthBuffer = pass['depth-buffer'].encoding === 'log';
  return {
    scene,
    camera: createCamera(pass),
    renderer: createRenderer(pass.viewport, { antialias: dressed, logarithmicDepthBuffer }),
    hideRest: () => pass.objects.forEach(({ color }, i) => { parent.children[i].visible = color[0] === 1; }),
  };
}

export default (cases) => cases.map(({ pass, blocks }) =>
  blocks.map((block) => [false, true].map((dressed) => measure(block, build(pass, dressed)))));
