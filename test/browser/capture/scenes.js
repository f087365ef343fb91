// Small scenes, each of which uses one thing that a capture must carry. Their materials are unlit.
import * as THREE from 'three';
import { DecalGeometry } from 'three/addons/geometries/DecalGeometry.js';

const basic = (color, options) => new THREE.MeshBasicMaterial({ color, ...options });
const box = () => new THREE.BoxGeometry();
const plane = (size = 1) => new THREE.PlaneGeometry(size, size);

function add(parent, object, position = [0, 0, 0], name = '') {
  object.position.set(...position);
  object.name = name;
  parent.add(object);
  return object;
}

function mesh(parent, geometry, material, position, name) {
  return add(parent, new THREE.Mesh(geometry, material), position, name);
}

function crossing({ scene }) {
  mesh(scene, box(), basic('red'), [0.3, 0, 0], 'box').rotation.set(0.3, 0.5, 0);
  mesh(scene, new THREE.SphereGeometry(0.7, 12, 8), basic('blue'), [-0.3, 0, 0], 'ball');
}

/** A canvas of four colours, the last of which is `corner`. */
function quarters(corner = 'white') {
  const canvas = Object.assign(document.createElement('canvas'), { width: 2, height: 2 });
  const context = canvas.getContext('2d');
  ['red', 'lime', 'blue', corner].forEach((color, i) => {
    context.fillStyle = color;
    context.fillRect(i % 2, i >> 1, 1, 1);
  });
  const nearest = { magFilter: THREE.NearestFilter, minFilter: THREE.NearestFilter };
  return Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace, ...nearest });
}

function morphing() {
  const geometry = box();
  geometry.morphAttributes.position = [box().scale(0.3, 2.5, 1).attributes.position];
  return geometry;
}

/** A wall, and a smaller surface on it that `dress` sets up. */
const decal = (dress) => ({ scene, camera }) => {
  camera.position.set(2.5, 1, 3);
  camera.lookAt(0, 0, 0);
  const wall = mesh(scene, plane(4), basic('gray'), [0, 0, 0], 'wall');
  const sign = mesh(scene, plane(2), basic('red'), [0.1, 0.1, 0], 'sign');
  sign.rotation.z = 0.3;
  dress(sign, wall);
};
const offset = { polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -4 };

export const options = {
  stencil: { stencil: true },
  log: { logarithmicDepthBuffer: true },
  reversed: { reversedDepthBuffer: true },
  reversedFloat: { reversedDepthBuffer: true },
  decalReversed: { reversedDepthBuffer: true },
  noDepth: { depth: false },
  unsupported: { antialias: true },
};

export const scenes = {
  hierarchy({ scene, camera }) {
    const parent = add(scene, new THREE.Group(), [0.2, 0.1, 0]);
    parent.rotation.set(0.4, 0.2, 0.7);
    parent.scale.set(1.5, 0.7, 1);
    crossing({ scene: parent });
    add(scene, new THREE.Group(), [0.3, 0, 0.2]).add(camera);
    scene.background = new THREE.Color('teal');
  },
  sides({ scene }) {
    [THREE.FrontSide, THREE.BackSide, THREE.DoubleSide].forEach((side, column) => [1, -1].forEach((mirror, row) => {
      const colors = ['red', 'lime', 'blue', 'yellow', 'cyan', 'magenta'].map((color) => basic(color, { side }));
      mesh(scene, box(), colors, [1.2 * column - 1.2, row - 0.5, 0], 'die').scale.set(0.7 * mirror, 0.7, 0.7);
    }));
  },
  drawRange({ scene }) {
    const geometry = new THREE.SphereGeometry(1, 10, 8);
    geometry.setDrawRange(60, 200);
    mesh(scene, geometry, basic('red'), [-1, 0, 0]);
    const grouped = geometry.toNonIndexed();
    grouped.setDrawRange(30, 240);
    grouped.addGroup(0, 120, 1);
    grouped.addGroup(180, Infinity, 0);
    mesh(scene, grouped, [basic('lime'), basic('blue')], [1, 0, 0]);
  },
  instances({ scene }) {
    const instances = add(scene, new THREE.InstancedMesh(morphing(), basic('white'), 4), [0, 0.2, 0], 'crates');
    const card = add(scene, new THREE.InstancedMesh(plane(0.5), basic('white'), 2), [0, -1, 0], 'cards');
    ['red', 'lime', 'blue', 'yellow'].forEach((color, i) => {
      instances.setMatrixAt(i, new THREE.Matrix4().makeRotationY(i).setPosition(i - 1, 0, 0));
      instances.setColorAt(i, new THREE.Color(color));
      instances.setMorphAt(i, { morphTargetInfluences: [i / 4] });
    });
    instances.morphTexture.needsUpdate = true;
    instances.count = 3;
    card.setMatrixAt(1, new THREE.Matrix4().makeScale(-1, 1, 1).setPosition(1, 0, 0));
  },
  batch({ scene }) {
    const batch = add(scene, new THREE.BatchedMesh(4, 500, 1000, basic('white')), [0, 0, 0], 'batch');
    const shapes = [batch.addGeometry(box()), batch.addGeometry(new THREE.ConeGeometry(0.5, 1, 8))];
    ['red', 'lime', 'blue', 'yellow'].forEach((color, i) => {
      const id = batch.addInstance(shapes[i % 2]);
      batch.setMatrixAt(id, new THREE.Matrix4().makeTranslation([-1, 0, 1, 50][i], 0, 0));
      batch.setColorAt(id, new THREE.Color(color));
    });
    batch.setVisibleAt(2, false);
  },
  deformed({ scene }) {
    mesh(scene, morphing(), basic('red'), [-1, 0, 0]).morphTargetInfluences[0] = 0.6;
    const arm = new THREE.BoxGeometry(0.4, 2, 0.4, 1, 6, 1);
    const heights = Array.from({ length: arm.attributes.position.count }, (_, i) => arm.attributes.position.getY(i));
    arm.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(heights.flatMap(() => [0, 1, 0, 0]), 4));
    arm.setAttribute('skinWeight',
      new THREE.Float32BufferAttribute(heights.flatMap((y) => [(1 - y) / 2, (1 + y) / 2, 0, 0]), 4));
    const skinned = add(scene, new THREE.SkinnedMesh(arm, basic('lime')), [0.5, 0, 0]);
    const shoulder = add(skinned, new THREE.Bone());
    const elbow = add(shoulder, new THREE.Bone());
    scene.updateMatrixWorld();
    skinned.bind(new THREE.Skeleton([shoulder, elbow]));
    elbow.rotation.z = -1;
  },
  lines({ scene }) {
    const points = [[0, 0], [0.9, 0.2], [0.7, 1.1], [-0.1, 0.8]].map(([x, y]) => new THREE.Vector3(x, y, 0));
    [THREE.Line, THREE.LineLoop, THREE.LineSegments].forEach((Kind, i) => {
      const geometry = new THREE.BufferGeometry().setFromPoints(points);
      add(scene, new Kind(geometry, new THREE.LineBasicMaterial({ color: 'yellow' })), [1.2 * i - 1.7, 0.1, 0]);
    });
    mesh(scene, box(), basic('cyan', { wireframe: true }), [0, -0.7, 0]);
  },
  hidden({ scene, camera }) {
    crossing({ scene });
    mesh(scene, box(), basic('lime'), [1.5, 0, 0], 'other layer').layers.set(2);
    mesh(scene, box(), basic('cyan'), [-1.5, 0, 0], 'seen layer').layers.set(1);
    camera.layers.enable(1);
    mesh(Object.assign(add(scene, new THREE.Group()), { visible: false }), plane(9), basic('white'), [0, 0, 1]);
    mesh(scene, plane(9), basic('white', { visible: false }), [0, 0, 1]);
    mesh(scene, box(), basic('white'), [0, 0, 50], 'behind');
    const detail = add(scene, new THREE.LOD(), [0, 1, 0]);
    detail.addLevel(new THREE.Mesh(plane(3), basic('white')), 0);
    detail.addLevel(Object.assign(new THREE.Mesh(plane(0.5), basic('orange')), { name: 'coarse' }), 2);
  },
  order({ scene }) {
    const early = basic('lime', { depthTest: false });
    mesh(scene, plane(), basic('red', { depthTest: false }), [0, 0, 0]);
    mesh(scene, plane(), early, [0.4, 0.3, 0.5]);
    mesh(scene, plane(), basic('blue', { depthTest: false }), [-0.4, -0.3, 1]).renderOrder = -1;
    mesh(scene, plane(), basic('white', { colorWrite: false }), [1.3, 0, 1]).renderOrder = -2;
    mesh(scene, plane(), basic('yellow', { depthFunc: THREE.GreaterDepth }), [1.6, 0, 0]);
  },
  transparency({ scene }) {
    const glass = (color, more) => basic(color, { transparent: true, opacity: 0.5, ...more });
    mesh(scene, plane(), glass('red'), [0, 0, 0.5]);
    mesh(scene, plane(), glass('blue', { side: THREE.DoubleSide }), [0.4, 0.3, 0]).rotation.y = Math.PI;
    mesh(scene, plane(), glass('lime'), [-0.4, -0.3, 1]).renderOrder = -1;
    mesh(scene, plane(2), basic('white', { opacity: 0.2 }), [0.5, 0, -1]);
  },
  textures({ scene }) {
    const turned = Object.assign(quarters(), { flipY: false, rotation: 0.3, wrapS: THREE.MirroredRepeatWrapping });
    turned.repeat.set(2, 1);
    const data = new THREE.DataTexture(new Uint8Array([255, 0, 0, 255, 60, 60, 60, 255]), 1, 2);
    data.needsUpdate = true;
    [{ map: quarters() }, { map: turned }, { map: data }, { map: quarters('transparent'), alphaTest: 0.5 },
      { alphaMap: quarters(), alphaTest: 0.5 }, { map: quarters('transparent'), transparent: true }]
      .forEach((more, i) => mesh(scene, plane(), basic('white', more), [1.1 * (i % 3) - 1.1, i < 3 ? 0.55 : -0.55, 0]));
  },
  vertexColors({ scene }) {
    const geometry = plane(2).toNonIndexed();
    const colors = [[1, 1, 0], [0, 1, 1]].flatMap((color) => [...color, ...color, ...color]);
    geometry.setAttribute('color', new THREE.Float32BufferAttribute(colors, 3));
    mesh(scene, geometry, basic('magenta', { vertexColors: true }), [-1, 0, 0]);
    mesh(scene, geometry, basic('orange'), [1.1, 0, 0]);
  },
  sprites({ scene }) {
    add(scene, new THREE.Sprite(new THREE.SpriteMaterial({ map: quarters(), rotation: 0.4 }))).center.set(0.2, 0.7);
    add(scene, new THREE.Sprite(new THREE.SpriteMaterial({ sizeAttenuation: false })), [-1, 0, 0]).scale.setScalar(0.2);
  },
  zoom(setUp) {
    crossing(setUp);
    Object.assign(setUp.camera, { zoom: 1.7, aspect: 1 }).updateProjectionMatrix();
  },
  viewOffset(setUp) {
    crossing(setUp);
    setUp.camera.filmOffset = 2;
    setUp.camera.setViewOffset(400, 300, 120, 60, 200, 150);
  },
  orthographic(setUp) {
    crossing(setUp);
    setUp.camera = new THREE.OrthographicCamera(-2, 3, 2, -1.5, -4, 9);
    Object.assign(setUp.camera, { zoom: 1.5 }).updateProjectionMatrix();
  },
  oblique(setUp) {
    crossing(setUp);
    Object.assign(setUp.camera.projectionMatrix.elements, { 6: 1.5, 10: -1.2, 14: -8.6 });
  },
  log: crossing,
  reversed: crossing,
  reversedFloat(setUp) {
    crossing(setUp);
    const depthTexture = new THREE.DepthTexture(160, 120, THREE.FloatType);
    setUp.renderer.setRenderTarget(new THREE.WebGLRenderTarget(160, 120, { depthTexture }));
  },
  noDepth: crossing,
  stencil({ scene, renderer }) {
    const marking = { stencilWrite: true, stencilRef: 3, stencilZPass: THREE.ReplaceStencilOp, depthWrite: false };
    mesh(scene, plane(1.5), basic('red', marking), [0, 0, 1], 'window').renderOrder = -1;
    mesh(scene, box(), basic('blue', { stencilWrite: true, stencilRef: 3, stencilFunc: THREE.EqualStencilFunc }),
      [0.8, 0.5, 0], 'beyond');
    renderer.setScissor(0, 0, 160, 80);
    renderer.setScissorTest(true);
  },

  decalWithNothing: decal(() => {}),
  decalOffset: decal((sign) => Object.assign(sign.material, offset)),
  decalReversed: decal((sign) => Object.assign(sign.material, offset)),
  decalOnPushedWall: decal((_, wall) => Object.assign(wall.material,
    { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 })),
  decalUntested: decal((sign) => { sign.material.depthTest = false; sign.renderOrder = 1; }),
  decalOnUnwrittenWall: decal((_, wall) => { wall.material.depthWrite = false; wall.renderOrder = -1; }),
  decalRaised: decal((sign) => { sign.position.z = 0.01; }),
  decalGeometry: decal((sign, wall) => {
    wall.geometry = new THREE.SphereGeometry(1.3, 16, 12);
    const turn = new THREE.Euler(0, 0.6, 0.2);
    sign.geometry = new DecalGeometry(wall, new THREE.Vector3(0.7, 0, 1.1), turn, new THREE.Vector3(1, 1, 1));
    sign.position.set(0, 0, 0);
    sign.rotation.z = 0;
    sign.material = basic('white', {
      map: quarters('transparent'), transparent: true, depthWrite: false, polygonOffset: true, polygonOffsetFactor: -4,
    });
  }),

  unsupported({ scene, renderer }) {
    add(scene, new THREE.Points(box()), [0, 0, 0], 'dust');
    mesh(scene, box(), new THREE.ShaderMaterial(), [0, 0, 0], 'water');
    mesh(scene, box(), Object.assign(basic('red'), { onBeforeCompile: (shader) => shader }), [0, 0, 0], 'grass');
    mesh(scene, box(), basic('red', { map: new THREE.WebGLRenderTarget().texture }), [0, 0, 0], 'screen');
    mesh(scene, box(), basic('red', { clippingPlanes: [new THREE.Plane()], stencilWrite: true }), [0, 0, 0], 'cut');
    mesh(scene, box(), basic('red'), [NaN, 0, 0], 'lost');
    renderer.localClippingEnabled = true;
  },
  lit({ scene, renderer }) {
    renderer.shadowMap.enabled = true;
    add(scene, new THREE.DirectionalLight(), [1, 3, 2]).castShadow = true;
    scene.background = quarters();
    mesh(scene, box(), new THREE.MeshStandardMaterial({ emissive: 'red' }), [0, 0, 0], 'lamp').castShadow = true;
    mesh(scene, plane(), new THREE.MeshPhysicalMaterial({ transmission: 1 }), [0, 0, 1], 'pane');
  },
};
