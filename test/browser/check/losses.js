// Draws scenes of a red surface before a blue one, and counts the red pixels that the blue one takes.
import * as THREE from 'three';

const renderers = new Map();

function rendererFor({viewport, log}) {
  if (!renderers.has(log)) {
    renderers.set(log, new THREE.WebGLRenderer({antialias: false, logarithmicDepthBuffer: log}));
  }
  const renderer = renderers.get(log);
  if (renderer.domElement.width !== viewport.width || renderer.domElement.height !== viewport.height) {
    renderer.setSize(viewport.width, viewport.height, false);
  }
  return renderer;
}

// New materials would be compiled anew for every scene.
const materials = [new THREE.MeshBasicMaterial(), new THREE.MeshBasicMaterial()];

function meshOf({mesh, color, transform, 'polygon-offset': offset}, index) {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute('position', new THREE.Float32BufferAttribute(mesh.positions.flat(), 3));
  geometry.setIndex(mesh.triangles.flat());
  const material = materials[index];
  material.color.setRGB(...color);
  material.polygonOffset = Boolean(offset);
  material.polygonOffsetFactor = offset?.factor ?? 0;
  material.polygonOffsetUnits = offset?.units ?? 0;
  const result = new THREE.Mesh(geometry, material);
  result.position.fromArray(transform?.translate ?? [0, 0, 0]);
  result.renderOrder = index;
  return result;
}

function redPixels(renderer, meshes, camera) {
  renderer.render(new THREE.Scene().add(...meshes), camera);
  const gl = renderer.getContext();
  const rgba = new Uint8Array(4 * gl.drawingBufferWidth * gl.drawingBufferHeight);
  gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, rgba);
  let count = 0;
  for (let at = 0; at < rgba.length; at += 4) {
    count += rgba[at] > 127 ? 1 : 0;
  }
  return count;
}

export default function losses(scenes) {
  return scenes.map(({viewport, camera: {eye, target, up}, projection: {fovy, near, far}, objects, ...rest}) => {
    const renderer = rendererFor({viewport, log: rest['depth-buffer']?.encoding === 'log'});
    const camera = new THREE.PerspectiveCamera(fovy, viewport.width / viewport.height, near, far);
    camera.position.fromArray(eye);
    camera.up.fromArray(up);
    camera.lookAt(...target);
    const meshes = objects.map(meshOf);
    const drawn = redPixels(renderer, meshes, camera);
    const alone = redPixels(renderer, meshes.filter((mesh) => mesh.material.color.r > 0.5), camera);
    meshes.forEach((mesh) => mesh.geometry.dispose());
    return {alone, lost: alone - drawn};
  });
}
