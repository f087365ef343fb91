// Returns what three.js's own loaders make of each file: its bounds and area in metres with y up, and its meshes.
import * as THREE from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { ThreeMFLoader } from 'three/addons/loaders/3MFLoader.js';
import { ColladaLoader } from 'three/addons/loaders/ColladaLoader.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { FBXLoader } from 'three/addons/loaders/FBXLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

const gltf = new GLTFLoader()
  .setMeshoptDecoder(MeshoptDecoder)
  .setDRACOLoader(new DRACOLoader().setDecoderPath('/three/examples/jsm/libs/draco/'));

const scaled = (model, metres) => {
  const group = new THREE.Group().add(model);
  group.scale.setScalar(metres);
  return group;
};

// Two loaders leave the unit to their caller. The 3MF files of the tests are in millimetres, its default.
const loaders = {
  gltf: async (url) => (await gltf.loadAsync(url)).scene,
  glb: async (url) => (await gltf.loadAsync(url)).scene,
  dae: async (url) => (await new ColladaLoader().loadAsync(url)).scene,
  fbx: async (url) => {
    const model = await new FBXLoader().loadAsync(url);
    return scaled(model, (model.userData.unitScaleFactor ?? 1) / 100);
  },
  '3mf': async (url) => scaled(await new ThreeMFLoader().loadAsync(url), 0.001).rotateX(-Math.PI / 2),
};

function describe(model) {
  const box = new THREE.Box3();
  const triangle = new THREE.Triangle();
  const result = { area: 0, names: [], colors: [], textured: false };
  model.updateMatrixWorld(true);
  model.traverse((mesh) => {
    if (!mesh.isMesh) return;
    const { index, attributes } = mesh.geometry;
    for (let corner = 0; corner < (index ?? attributes.position).count; corner += 3) {
      [triangle.a, triangle.b, triangle.c].forEach((point, k) => {
        mesh.getVertexPosition(index ? index.getX(corner + k) : corner + k, point);
        box.expandByPoint(point.applyMatrix4(mesh.matrixWorld));
      });
      result.area += triangle.getArea();
    }
    result.names.push(mesh.userData.originalName ?? mesh.userData.name ?? (mesh.name || mesh.parent.name));
    for (const material of [mesh.material].flat()) {
      if (material.map) result.textured = true;
      else result.colors.push(material.color.getHex());
    }
  });
  return { ...result, bounds: [...box.min, ...box.max] };
}

export default async function models(files) {
  const results = [];
  for (const file of files) {
    const load = loaders[file.split('.').pop().toLowerCase()];
    results.push(await load(`/files/${file}`).then(describe).catch((error) => ({ error: String(error) })));
  }
  return results;
}
