// Draws models before and after their repair, and counts the pixels that flicker, that open up, and that change.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { MTLLoader } from 'three/addons/loaders/MTLLoader.js';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';

const renderer = new THREE.WebGLRenderer();

// Writes the distance from the eye, or with `counting` a 1 for each fragment.
function probe(material, counting) {
  const result = material.clone();
  result.onBeforeCompile = (shader) => {
    const value = counting ? '1.0' : 'length(vViewPosition)';
    shader.fragmentShader = shader.fragmentShader.replace('#include <dithering_fragment>', `gl_FragColor = vec4(${value});`);
  };
  result.customProgramCacheKey = () => `probe ${counting}`;
  if (!counting) return Object.assign(result, { blending: THREE.NoBlending, visible: !material.transparent });
  // Pulled a little toward the eye, every layer that lies with the front one passes.
  return Object.assign(result, {
    blending: THREE.CustomBlending, blendSrc: THREE.OneFactor, blendDst: THREE.OneFactor, depthWrite: false,
    polygonOffset: true, polygonOffsetFactor: -0.25, polygonOffsetUnits: -16,
  });
}

async function load(path) {
  const url = `/files/${path}`;
  const model = path.endsWith('.obj')
    ? await new OBJLoader().setMaterials(await new MTLLoader().loadAsync(url.replace(/obj$/, 'mtl'))).loadAsync(url)
    : (await new GLTFLoader().loadAsync(url)).scene;
  const sun = new THREE.DirectionalLight(0xffffff, 1.2);
  sun.position.set(1, 3, 2);
  const scene = new THREE.Scene().add(model, sun, new THREE.AmbientLight(0xffffff, 1.8));
  const meshes = [];
  let textures = 0;
  model.traverse((mesh) => {
    if (!mesh.isMesh) return;
    const lit = [mesh.material].flat().map(({ color, map, vertexColors, side, alphaTest, transparent, opacity, depthWrite, flatShading }) =>
      new THREE.MeshLambertMaterial({ color, map, vertexColors, side, alphaTest, transparent, opacity, depthWrite, flatShading }));
    textures += lit.filter((material) => material.map?.image).length;
    meshes.push({ mesh, lit, distance: lit.map((m) => probe(m, false)), layers: lit.map((m) => probe(m, true)) });
  });
  return { scene, meshes, textures };
}

function draw({ scene, meshes }, camera, target, kind, depthFunc = THREE.LessEqualDepth) {
  for (const each of meshes) {
    each[kind].forEach((material) => { material.depthFunc = depthFunc; });
    each.mesh.material = Array.isArray(each.mesh.material) ? each[kind] : each[kind][0];
  }
  renderer.setRenderTarget(target);
  renderer.autoClearDepth = kind !== 'layers';
  renderer.setClearColor(kind === 'lit' ? 0xff00ff : 0, 0);
  renderer.render(scene, camera);
  const pixels = new Float32Array(4 * target.width * target.height);
  renderer.readRenderTargetPixels(target, 0, 0, target.width, target.height, pixels);
  return pixels;
}

// The pictures are in linear light, of which the square root is about what a display is given.
function differ(a, i, b, j) {
  const apart = (k) => Math.abs(Math.sqrt(a[4 * i + k]) - Math.sqrt(b[4 * j + k])) > 8 / 255;
  return apart(0) || apart(1) || apart(2);
}

// Another far plane rounds each depth another way, and another test breaks ties another way. Neither moves an edge.
// A shift of a fraction of a pixel, as when the camera moves, snaps each corner another way.
function look(model, { eye, target: centre, up, near, far }, target) {
  const camera = new THREE.PerspectiveCamera(50, target.width / target.height, near, far);
  camera.position.set(...eye);
  camera.up.set(...up);
  camera.lookAt(...centre);
  const distance = draw(model, camera, target, 'distance');
  const layers = draw(model, camera, target, 'layers');
  const picture = draw(model, camera, target, 'lit');
  camera.far *= 1.37;
  camera.updateProjectionMatrix();
  const rounded = draw(model, camera, target, 'lit', THREE.LessDepth);
  const shifted = [[0.03, -0.02], [-0.02, 0.04]].map(([x, y]) => {
    camera.setViewOffset(target.width, target.height, x, y, target.width, target.height);
    return draw(model, camera, target, 'lit');
  });
  return { distance, layers, picture, rounded, shifted };
}

function count(before, after, { width, height }, depth) {
  const counts = { flickerBefore: 0, flickerAfter: 0, holes: 0, changed: 0, covered: 0 };
  const around = [-width - 1, -width, -width + 1, -1, 0, 1, width - 1, width, width + 1];
  const distance = (view, i) => view.distance[4 * i] || Infinity;
  // An edge may move by a subpixel, so a pixel is new only if none of its neighbours had the like.
  const isNew = (picture, old, i) => differ(picture, i, old, i) && around.every((step) => differ(picture, i, old, i + step));
  const flickers = ({ picture, rounded, shifted, layers }, i) => differ(picture, i, rounded, i)
    || (around.every((step) => layers[4 * (i + step)] > 1) && shifted.some((other) => differ(picture, i, other, i)));
  for (let y = 1; y < height - 1; y++) {
    for (let i = y * width + 1; i < (y + 1) * width - 1; i++) {
      if (!before.distance[4 * i] && !after.distance[4 * i]) continue;
      counts.covered++;
      counts.flickerBefore += flickers(before, i);
      counts.flickerAfter += flickers(after, i);
      counts.holes += around.every((step) => distance(after, i) > distance(before, i + step) + depth);
      counts.changed += isNew(after.picture, before.picture, i) && around.every((step) => before.layers[4 * (i + step)] < 2);
    }
  }
  return counts;
}

// Each case has the paths `before` and `after`, its `views`, and the `depth` beyond which a pixel shows something else.
export default async function compare({ cases, width, height }) {
  const target = new THREE.WebGLRenderTarget(width, height, { type: THREE.FloatType });
  const results = [];
  for (const { before, after, views, depth } of cases) {
    const models = [await load(before), await load(after)];
    const total = { texturesBefore: models[0].textures, texturesAfter: models[1].textures };
    for (const view of views) {
      const counts = count(...models.map((model) => look(model, view, target)), target, depth);
      for (const [key, value] of Object.entries(counts)) total[key] = (total[key] ?? 0) + value;
    }
    results.push(total);
  }
  return results;
}
