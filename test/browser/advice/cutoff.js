// A wholly clear sprite that writes depth stands before a red sign. Counts the sign's pixels after each block.
import * as THREE from 'three';
import { createRenderer, measure } from './measure.js';

export default (blocks) => blocks.map((block) => {
  const card = (name, z, options) => Object.assign(
    new THREE.Mesh(new THREE.PlaneGeometry().translate(0, 0, z), new THREE.MeshBasicMaterial(options)), { name });
  const scene = new THREE.Scene().add(card('tree', -2, { transparent: true, opacity: 0.02 }),
    Object.assign(card('sign', -3, { transparent: true, color: 'red' }), { renderOrder: 1 }));
  const renderer = createRenderer({ width: 160, height: 120 });
  return measure(block, { renderer, scene, camera: new THREE.PerspectiveCamera(), hideRest() {} }).red;
});
