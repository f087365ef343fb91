// Returns the bytes of a wall's depth, as MeshDepthMaterial packs it into RGBA.
import * as THREE from 'three';

export default function packedDepth({ width, height, near, far, distance }) {
  const renderer = new THREE.WebGLRenderer();
  const target = new THREE.WebGLRenderTarget(width, height);
  const material = new THREE.MeshDepthMaterial({ depthPacking: THREE.RGBADepthPacking });
  const wall = new THREE.Mesh(new THREE.PlaneGeometry(distance, distance), material);
  wall.position.z = -distance;
  renderer.setRenderTarget(target);
  renderer.setClearColor(0xffffff, 1);
  renderer.render(wall, new THREE.PerspectiveCamera(60, width / height, near, far));
  const bytes = new Uint8Array(4 * width * height);
  renderer.readRenderTargetPixels(target, 0, 0, width, height, bytes);
  return [...bytes];
}
