// Turns a running three.js scene into a fathom scene file. See docs/engines.md.
//
//   import { capture, download } from './capture.js';
//   download(capture(renderer, scene, camera));      // then: fathom check scene.json
//
// It renders one frame and records each draw call. So the draw order, layers, levels of detail and override
// material are whatever three.js made of them, and the depth state is read back from WebGL.

// The values of three.js's constants, since this module imports nothing.
const CULL_OF_SIDE = ['back', 'front', 'none'];
const WRAPS = { 1000: 'repeat', 1001: 'clamp', 1002: 'mirror' };
const STENCIL_OPERATIONS = { 0: 'zero', 7680: 'keep', 7681: 'replace', 7682: 'increment', 7683: 'decrement',
  5386: 'invert', 34055: 'increment-wrap', 34056: 'decrement-wrap' };
const NO_BLENDING = 0;
const NORMAL_BLENDING = 1;
const FLOAT_TYPE = 1015;
const BASIC_SHADOW_MAP = 0;
const VSM_SHADOW_MAP = 3;

/** WebGL's compare functions, from gl.NEVER on. */
const COMPARES = ['never', 'less', 'equal', 'lequal', 'greater', 'notequal', 'gequal', 'always'];

/** The maps that change a material's looks and are not saved. A fight between such materials is taken to show. */
const UNREAD_MAPS = ['normalMap', 'bumpMap', 'emissiveMap', 'lightMap', 'aoMap', 'metalnessMap', 'roughnessMap',
  'specularMap', 'matcap'];

/**
 * Returns an object whose JSON is a scene file. What it could not capture is listed under `warnings`, and logged.
 * Textures are scaled down to at most `textureSize` pixels a side.
 */
export function capture(renderer, scene, camera, { textureSize = 1024 } = {}) {
  if (!renderer?.renderBufferDirect || !scene?.isObject3D || !camera?.isCamera) {
    throw new TypeError('capture(renderer, scene, camera) needs a WebGLRenderer, a scene and a camera.');
  }
  if (camera.isArrayCamera || renderer.xr?.isPresenting) {
    throw new TypeError('capture takes a single camera. Pass one eye of an ArrayCamera, and leave XR first.');
  }
  const context = {
    renderer, camera, textureSize,
    gl: renderer.getContext(),
    ids: objectIds(scene),
    meshes: new SharedValues('mesh'),
    textures: new SharedValues('texture'),
    depthStates: new Map(),
    problems: new Map(),
  };
  context.light = shadowLight(scene, context);
  const { objects, buffer } = recordFrame(scene, context);
  const projection = describeProjection(context);
  return {
    version: 1,
    preset: 'three-js',
    viewport: buffer.viewport,
    camera: { matrix: [...camera.matrixWorldInverse.elements] },
    projection,
    'depth-buffer': {
      format: buffer.format,
      encoding: describeEncoding(projection, context),
      ...(buffer.samples > 1 && { samples: buffer.samples }),
    },
    arithmetic: describeArithmetic(context.gl),
    background: displayed(scene.background?.isColor ? scene.background : clearColor(renderer)),
    order: 'listed',
    ...(context.light && { light: describeLight(context) }),
    warnings: reportProblems(context),
    objects,
    meshes: context.meshes.byName,
    textures: context.textures.byName,
  };
}

/** Saves a captured scene through the browser's downloads. */
export function download(captured, fileName = 'scene.json') {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([JSON.stringify(captured)], { type: 'application/json' }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// The frame

/** Renders the scene, and returns its objects in draw order and the buffer that they were drawn into. */
function recordFrame(scene, context) {
  const { renderer, camera, ids } = context;
  const draw = renderer.renderBufferDirect;
  const restoreCulling = suspendFrustumCulling(scene);
  let frame;
  let last;
  renderer.renderBufferDirect = function (drawCamera, drawScene, geometry, material, object, group) {
    draw.call(this, drawCamera, drawScene, geometry, material, object, group);
    // Shadows and mirrors have other cameras, and the background is no part of the scene.
    if (drawCamera !== camera || drawScene !== scene || !ids.has(object)) return;
    // Transmission first draws the scene into a target of its own. The last target holds the picture.
    if (!frame || frame.target !== renderer.getRenderTarget()) {
      frame = { target: renderer.getRenderTarget(), buffer: describeBuffer(context), objects: [] };
      last = undefined;
    }
    if (last?.object === object && last.group === group) {
      // A transparent, double-sided material is drawn twice, one side at a time.
      for (const described of last.described) described.cull = 'none';
    } else {
      last = { object, group, described: describeDraw({ object, geometry, material, group }, context) };
      for (const described of last.described) {
        if (!frame.buffer.bits) described['depth-func'] = { 'enabled?': false };
        frame.objects.push(described);
      }
    }
  };
  try {
    renderer.render(scene, camera);
  } finally {
    renderer.renderBufferDirect = draw;
    restoreCulling();
  }
  if (!frame) warn(context, 'Nothing was drawn. Is the scene still loading?');
  return frame ?? { objects: [], buffer: describeBuffer(context) };
}

/** Has what is out of view drawn too, since fathom may move the camera. Returns a function that undoes this. */
function suspendFrustumCulling(scene) {
  const changed = [];
  scene.traverse((object) => {
    for (const key of ['frustumCulled', 'perObjectFrustumCulled']) {
      if (object[key]) changed.push([object, key]);
    }
    if (object.isBatchedMesh) object._visibilityChanged = true;
  });
  for (const [object, key] of changed) object[key] = false;
  return () => changed.forEach(([object, key]) => { object[key] = true; });
}

/**
 * An object's id is its name. Where that is empty or not unique, `#` and its place among its namesakes follow.
 * The code in fathom's advice finds objects by the same rule.
 */
function objectIds(scene) {
  const namesakes = new Map();
  const sprites = [];
  scene.traverse((object) => {
    if (object.isMesh || object.isLine || object.isPoints) remember(namesakes, object.name, () => []).push(object);
    if (object.isSprite) sprites.push(object);
  });
  const ids = new Map(sprites.map((sprite, k) => [sprite, `${sprite.name} (sprite ${k})`.trimStart()]));
  for (const [name, objects] of namesakes) {
    objects.forEach((object, k) => ids.set(object, name && objects.length === 1 ? name : `${name}#${k}`));
  }
  return ids;
}

function describeBuffer({ gl, renderer }) {
  const [x, y, width, height] = gl.getParameter(gl.VIEWPORT);
  const bits = gl.getParameter(gl.DEPTH_BITS);
  const floating = renderer.getRenderTarget()?.depthTexture?.type === FLOAT_TYPE;
  return {
    viewport: x || y ? { x, y, width, height } : { width, height },
    bits,
    format: floating ? 'float32' : `unorm${bits || 24}`,
    samples: [8, 4, 2, 1].find((samples) => samples <= Math.max(1, gl.getParameter(gl.SAMPLES))),
  };
}

function describeArithmetic(gl) {
  const driver = gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
  return {
    'subpixel-bits': clamp(gl.getParameter(gl.SUBPIXEL_BITS), 4, 8),
    interpolation: /SwiftShader|Direct3D/.test(driver) ? 'snapped' : 'exact',
  };
}

function clearColor(renderer) {
  return renderer.getClearColor({ copy: (color) => color });
}

// The camera

/** Reads the matrix, which holds the zoom and the view offset too. Stating its planes lets advice move them. */
function describeProjection(context, camera = context.camera) {
  const { near, far, projectionMatrix: { elements: m } } = camera;
  const { reversedDepthBuffer, reverseDepthBuffer } = context.renderer.capabilities;
  const reversed = Boolean(reversedDepthBuffer ?? reverseDepthBuffer);
  const perspective = m[11] === -1 && m[15] === 0;
  const depthAt = (distance) => (m[14] - m[10] * distance) / (m[15] - m[11] * distance);
  const plain = [1, 2, 3, 4, 6, 7, ...(perspective ? [12, 13] : [8, 9, 11])].every((i) => m[i] === 0)
    && (perspective || m[15] === 1) && m[0] > 0 && m[5] > 0 && near < far
    && Math.abs(depthAt(near) - (reversed ? 1 : -1)) < 1e-9 && Math.abs(depthAt(far) - (reversed ? 0 : 1)) < 1e-12;
  if (!m.every(Number.isFinite)) {
    throw new RangeError("The camera's projection matrix is not finite. Check its aspect, near and far.");
  }
  if (!plain) return { matrix: [...m], 'reversed?': reversed };
  const planes = { near, far, 'reversed?': reversed };
  if (perspective && m[8] === 0 && m[9] === 0) {
    return { type: 'perspective', fovy: 2 * Math.atan(1 / m[5]) * 180 / Math.PI, aspect: m[5] / m[0], ...planes };
  }
  const side = (axis, ndc) => (perspective ? near * (ndc + m[8 + axis]) : ndc - m[12 + axis]) / m[5 * axis];
  const sides = { left: side(0, -1), right: side(0, 1), bottom: side(1, -1), top: side(1, 1) };
  return { type: perspective ? 'frustum' : 'orthographic', ...sides, ...planes };
}

function describeEncoding(projection, context) {
  // Under an orthographic camera, three.js writes ordinary depth whatever the option says.
  if (!context.renderer.capabilities.logarithmicDepthBuffer || !context.camera.projectionMatrix.elements[11]) {
    return 'projective';
  }
  if (!projection.matrix) return 'log';
  warn(context, 'Logarithmic depth was left out, because the projection matrix does not match near and far.');
  return 'projective';
}

// The light

/** The first directional or spot light that casts shadows. The code in fathom's advice finds it by the same rule. */
function shadowLight(scene, context) {
  const lights = [];
  scene.traverseVisible((object) => object.isLight && object.castShadow && lights.push(object));
  if (!context.renderer.shadowMap.enabled) return undefined;
  const first = lights.find((light) => light.isDirectionalLight || light.isSpotLight);
  for (const light of lights.filter((other) => other !== first)) {
    warn(context, 'The shadows of all but one directional or spot light were left out', light.name || light.type);
  }
  if (first && context.renderer.shadowMap.type === VSM_SHADOW_MAP) {
    warn(context, 'Variance shadow maps were left out');
    return undefined;
  }
  return first;
}

function describeLight(context) {
  const { camera, mapSize, bias, normalBias, radius } = context.light.shadow;
  return {
    camera: { matrix: [...camera.matrixWorldInverse.elements] },
    projection: describeProjection(context, camera),
    viewport: { width: mapSize.x, height: mapSize.y },
    arithmetic: describeArithmetic(context.gl),
    // three.js adds its bias to the receiver's depth, so there a negative one is toward the light.
    bias: 0 - bias,
    'normal-bias': normalBias,
    filter: context.renderer.shadowMap.type === BASIC_SHADOW_MAP ? 'nearest' : 'pcf',
    radius: clamp(radius, 0, 16),
  };
}

function describeShadows({ object, material: { shadowSide } }) {
  return {
    'casts-shadow?': Boolean(object.castShadow),
    'receives-shadow?': Boolean(object.receiveShadow),
    ...(CULL_OF_SIDE[shadowSide] && { 'shadow-cull': CULL_OF_SIDE[shadowSide] }),
  };
}

// One draw call

/** Returns the objects of a draw call: one, or one for each instance. */
function describeDraw(call, context) {
  const { object, geometry, material, group } = call;
  const id = context.ids.get(object);
  if (object.isPoints || geometry.isInstancedBufferGeometry) {
    warn(context, 'Points, and instances that only a shader places, were left out', id);
    return [];
  }
  if (!geometry.attributes.position) return [];
  warnOfMaterial(material, id, context);
  const texture = describeTexture(material, geometry, id, context);
  const state = { ...describeDepthState(call, context), ...describeEarlierTests(material, context) };
  return copiesOf(call, context).flatMap((copy) => {
    const mesh = describeMesh(call, copy, texture, context);
    if (!mesh) return [];
    if (!copy.matrix.elements.every(Number.isFinite)) {
      warn(context, 'Objects whose matrix is not finite were left out', id);
      return [];
    }
    return [{
      id: id + (copy.index === undefined ? '' : `[${copy.index}]`) + (group ? `{${group.materialIndex}}` : ''),
      mesh: { shared: mesh },
      transform: { matrix: [...copy.matrix.elements] },
      cull: describeCull(call, copy),
      ...state,
      ...(context.light && describeShadows(call)),
      ...describeLooks(call, copy, texture),
      ...describeAlpha(call, copy, texture),
    }];
  });
}

/** Each copy that a call draws: its world `matrix`, its range of indices, and perhaps its own colour and morph. */
function copiesOf({ object, geometry, group }, context) {
  const { drawRange, index, attributes, morphAttributes } = geometry;
  const whole = {
    matrix: object.isSprite ? facingCamera(object, context.camera) : object.matrixWorld,
    start: Math.max(0, drawRange.start, group?.start ?? 0),
    end: Math.min((index ?? attributes.position).count, drawRange.start + drawRange.count,
      group ? group.start + group.count : Infinity),
    influences: object.morphTargetInfluences,
  };
  const instance = (i) => {
    const own = object.matrixWorld.clone();
    object.getMatrixAt(i, own);
    if (Math.hypot(...own.elements.slice(12, 15)) > 1e4) {
      warn(context, 'Instance matrices far from their mesh are rounded more coarsely than fathom will show',
        context.ids.get(object));
    }
    return { ...whole, index: i, mirrored: own.determinant() < 0, matrix: own.premultiply(object.matrixWorld) };
  };
  if (object.isBatchedMesh) {
    return Array.from(object._indirectTexture.image.data.subarray(0, object._multiDrawCount), (i) => {
      const { start, count } = object.getGeometryRangeAt(object.getGeometryIdAt(i));
      const tint = object._colorsTexture?.image.data.subarray(4 * i, 4 * i + 4);
      return { ...instance(i), start, end: start + count, tint };
    });
  }
  if (!object.isInstancedMesh) return [whole];
  return Array.from({ length: Math.min(object.count, object.instanceMatrix.count) }, (_, i) => {
    const copy = { ...instance(i), tint: object.instanceColor && row(object.instanceColor, i, 3) };
    if (object.morphTexture && morphAttributes.position) {
      copy.influences = morphAttributes.position.map(() => 0);
      object.getMorphAt(i, { morphTargetInfluences: copy.influences });
    }
    return copy;
  });
}

/** The world matrix that puts a sprite's square where its shader does, for this camera. */
function facingCamera(sprite, camera) {
  const [x, y, z] = sprite.modelViewMatrix.elements.slice(12);
  const world = sprite.matrixWorld.elements;
  const size = camera.isPerspectiveCamera && !sprite.material.sizeAttenuation ? -z : 1;
  const matrix = () => sprite.matrixWorld.clone();
  return matrix().copy(camera.matrixWorldInverse).invert()
    .multiply(matrix().makeRotationZ(sprite.material.rotation).setPosition(x, y, z))
    .multiply(matrix().makeScale(size * Math.hypot(...world.slice(0, 3)), size * Math.hypot(...world.slice(4, 7)), 1))
    .multiply(matrix().makeTranslation(0.5 - sprite.center.x, 0.5 - sprite.center.y, 0));
}

function describeCull({ object, material }, copy) {
  const cull = object.isLine || material.wireframe ? 'none' : CULL_OF_SIDE[material.side];
  // three.js allows for a mirrored mesh, as the preset does, but not for a mirrored instance.
  return copy.mirrored ? { back: 'front', front: 'back', none: 'none' }[cull] : cull;
}

/** Asks WebGL, because three.js turns the compare and the offset round when depth is reversed. */
function describeDepthState({ object, material }, { gl, depthStates, renderer: { capabilities } }) {
  const { depthFunc, depthTest, depthWrite, polygonOffset, polygonOffsetFactor, polygonOffsetUnits } = material;
  const actual = remember(depthStates, `${depthFunc} ${polygonOffset} ${polygonOffsetFactor} ${polygonOffsetUnits}`,
    () => ({
      compare: COMPARES[gl.getParameter(gl.DEPTH_FUNC) - gl.NEVER],
      offset: { factor: gl.getParameter(gl.POLYGON_OFFSET_FACTOR), units: gl.getParameter(gl.POLYGON_OFFSET_UNITS) },
    }));
  const wireframe = object.isMesh && material.wireframe;
  return {
    'depth-func': { compare: actual.compare, 'enabled?': Boolean(depthTest), 'write?': Boolean(depthWrite) },
    // WebGL offsets no lines, and a wireframe is made of lines.
    ...(polygonOffset && !object.isLine && !wireframe && { 'polygon-offset': actual.offset }),
    ...(wireframe && { 'wireframe?': true }),
    ...(capabilities.logarithmicDepthBuffer && material.isShaderMaterial
      && !/logdepthbuf_fragment|gl_FragDepth/.test(material.fragmentShader) && { encoding: 'projective' }),
  };
}

/** The scissor and the stencil test. Without a stencil buffer, WebGL lets every fragment pass. */
function describeEarlierTests(material, { gl }) {
  const [x, y, width, height] = gl.isEnabled(gl.SCISSOR_TEST) ? gl.getParameter(gl.SCISSOR_BOX) : [];
  return {
    ...(width !== undefined && { scissor: { x, y, width, height } }),
    ...(material.stencilWrite && gl.getParameter(gl.STENCIL_BITS) > 0 && {
      stencil: {
        compare: COMPARES[material.stencilFunc - gl.NEVER],
        ref: clamp(material.stencilRef, 0, 255),
        'read-mask': material.stencilFuncMask & 255,
        'write-mask': material.stencilWriteMask & 255,
        fail: STENCIL_OPERATIONS[material.stencilFail],
        'depth-fail': STENCIL_OPERATIONS[material.stencilZFail],
        pass: STENCIL_OPERATIONS[material.stencilZPass],
      },
    }),
  };
}

// Meshes

/** Returns the name of the shared mesh that a copy draws, or undefined if it draws nothing. */
function describeMesh(call, copy, texture, context) {
  const { object, geometry, material } = call;
  const morphed = geometry.morphAttributes.position && copy.influences?.some((weight) => weight !== 0);
  const colors = vertexColors(call);
  const normals = isLit(material) && !material.flatShading && !morphed && !object.isSkinnedMesh
    ? geometry.attributes.normal : undefined;
  const key = [geometry.id, copy.start, copy.end, object.isLine, object.isLineSegments, object.isLineLoop,
    morphed && copy.influences, object.isSkinnedMesh && object.id, Boolean(colors), Boolean(normals), texture?.uvKey];
  return context.meshes.nameOf(JSON.stringify(key), () => {
    const positions = new Map();
    const position = (vertex) => remember(positions, vertex, () => posed(call, vertex, morphed && copy.influences));
    const all = elementsOf(call, copy);
    const elements = all.filter((element) => element.every((vertex) => position(vertex).every(Number.isFinite)));
    if (elements.length < all.length) {
      warn(context, 'Faces and lines with a vertex that is not finite were left out', context.ids.get(object));
    }
    if (!elements.length) return undefined;
    const numbers = new Map();
    const renumbered = elements.map((element) => element.map((i) => remember(numbers, i, () => numbers.size)));
    const each = (describe) => Array.from(numbers.keys(), describe);
    return {
      positions: each(position),
      [object.isLine ? 'lines' : 'triangles']: renumbered,
      ...(texture && { uvs: each(texture.uvAt) }),
      ...(normals && { normals: each((i) => row(normals, i, 3).map((value) => rounded(value, 4))) }),
      ...(colors && { colors: each((i) => row(colors, i, 3).map(displayedChannel)) }),
      ...(colors?.itemSize === 4 && { alphas: each((i) => rounded(clamp(colors.getW(i), 0, 1), 4)) }),
    };
  });
}

/** The vertex numbers of each triangle or line. */
function elementsOf({ object, geometry }, { start, end }) {
  const vertex = (i) => (geometry.index ? geometry.index.getX(i) : i);
  const size = object.isLine ? 2 : 3;
  const stride = object.isLine && !object.isLineSegments ? 1 : size;
  const elements = [];
  for (let i = start; i + size <= end; i += stride) {
    elements.push(size === 2 ? [vertex(i), vertex(i + 1)] : [vertex(i), vertex(i + 1), vertex(i + 2)]);
  }
  if (object.isLineLoop && elements.length) elements.push([vertex(end - 1), vertex(start)]);
  return elements;
}

/** A vertex's position after morphing and skinning. */
function posed({ object, geometry }, vertex, influences) {
  const rest = row(geometry.attributes.position, vertex, 3);
  const position = [...rest];
  (influences ? geometry.morphAttributes.position : []).forEach((target, k) => {
    row(target, vertex, 3).forEach((value, axis) => {
      position[axis] += (influences[k] ?? 0) * (geometry.morphTargetsRelative ? value : value - rest[axis]);
    });
  });
  if (!object.isSkinnedMesh) return position;
  return object.applyBoneTransform(vertex, object.position.clone().fromArray(position)).toArray();
}

// Materials

function describeLooks(call, { tint }, texture) {
  const { material } = call;
  const { r, g, b } = material.color?.isColor ? material.color : { r: 1, g: 1, b: 1 };
  const color = [r, g, b].map((value, channel) => displayedChannel(value * (tint?.[channel] ?? 1)));
  const unread = UNREAD_MAPS.filter((key) => material[key]);
  if (material.map && !texture?.hasColor) unread.push('map');
  if (!material.color?.isColor || material.isShadowMaterial || hasOwnShader(material)) unread.push('shader');
  const emission = material.emissive?.clone().multiplyScalar(material.emissiveIntensity ?? 1);
  return {
    // An object's own :color would replace its vertex colours, where its material's multiplies them.
    ...(!vertexColors(call) && { color }),
    ...(texture && { texture: { shared: texture.name } }),
    shading: { type: !material.colorWrite ? 'none' : isLit(material) ? 'lambert' : 'unlit' },
    material: {
      name: `${material.name || material.type} ${material.id}`,
      ...(vertexColors(call) && { color }),
      ...(emission?.getHex() && { emission: displayed(emission) }),
      ...(material.isMeshStandardMaterial
        && { metallic: clamp(material.metalness, 0, 1), roughness: clamp(material.roughness, 0, 1) }),
      ...(unread.length && { unread }),
    },
  };
}

function describeAlpha(call, { tint }, texture) {
  const { transparent, blending, transmission, alphaTest, alphaHash, isShadowMaterial } = call.material;
  const opacity = clamp(call.material.opacity * (tint?.[3] ?? 1), 0, 1);
  const varies = texture?.hasAlpha || vertexColors(call)?.itemSize === 4;
  const seeThrough = transmission > 0 || isShadowMaterial || blending > NORMAL_BLENDING;
  // A transparent material whose alpha is 1 everywhere differs from an opaque one only in its place in the order.
  const blends = seeThrough || ((alphaHash || (transparent && blending !== NO_BLENDING)) && (opacity < 1 || varies));
  if (!blends && !(alphaTest > 0)) return {};
  // What fathom cannot blend as three.js does, it draws half transparent.
  const share = seeThrough ? 1 - 0.5 * (transmission > 0 ? clamp(transmission, 0, 1) : 1) : 1;
  const mask = alphaTest > 0 && { 'alpha-cutoff': Math.min(1, alphaTest * share) };
  return { opacity: opacity * share, 'blend?': Boolean(blends), ...mask };
}

function warnOfMaterial(material, id, context) {
  const { localClippingEnabled, clippingPlanes } = context.renderer;
  const problems = {
    'Custom shaders were captured as if they moved no vertex, discarded nothing and wrote no depth':
      hasOwnShader(material),
    'Displacement maps were left out': material.displacementMap,
    'Clipping planes were left out': clippingPlanes.length || (localClippingEnabled && material.clippingPlanes?.length),
    'Dashed lines were captured as solid': material.isLineDashedMaterial,
    'Hashed alpha, and blending other than the normal kind, were captured as ordinary transparency':
      material.alphaHash || material.blending > NORMAL_BLENDING,
    'Alpha to coverage was captured as a plain alpha test': material.alphaToCoverage,
  };
  for (const [problem, applies] of Object.entries(problems)) {
    if (applies) warn(context, problem, id);
  }
}

function vertexColors({ geometry, material }) {
  return material.vertexColors ? geometry.attributes.color : undefined;
}

function isLit(material) {
  return !(material.isMeshBasicMaterial || material.isLineBasicMaterial || material.isSpriteMaterial);
}

function hasOwnShader(material) {
  return material.isShaderMaterial || material.isNodeMaterial || !/\{\s*\}$/.test(String(material.onBeforeCompile));
}

// Textures

/** Joins `map` and `alphaMap` into one shared texture. Returns its `name`, and `uvAt` for each vertex. */
function describeTexture({ map, alphaMap }, geometry, id, context) {
  const first = map ?? alphaMap;
  const uvs = first && geometry.attributes[first.channel ? `uv${first.channel}` : 'uv'];
  if (!uvs) return undefined;
  const uvKey = uvKeyOf(first);
  const mask = alphaMap && uvKeyOf(alphaMap) === uvKey ? alphaMap : undefined;
  if (alphaMap && !mask) warn(context, 'Alpha maps that are not laid out like the colour map were left out', id);
  const key = [map?.source.uuid, map?.colorSpace, mask?.source.uuid, first.wrapS, first.wrapT].join();
  const name = context.textures.nameOf(key, () => encodeTexture(map, mask, context.textureSize));
  if (!name) {
    warn(context, 'Textures that are compressed, rendered, not loaded or from another origin were left out', id);
    return undefined;
  }
  const m = first.matrix.elements;
  const uvAt = (vertex) => {
    const [u, v] = row(uvs, vertex, 2);
    const mappedV = m[1] * u + m[4] * v + m[7];
    return [m[0] * u + m[3] * v + m[6], isBottomUp(first) ? mappedV : 1 - mappedV].map((value) => rounded(value, 7));
  };
  return { name, uvKey, uvAt, hasColor: Boolean(map), hasAlpha: context.textures.byName[name].hasAlpha };
}

function uvKeyOf(texture) {
  return [texture.channel, isBottomUp(texture), ...texture.matrix.elements].join();
}

/** Whether v = 0 is the picture's last row, as in fathom. WebGL ignores flipY for an ImageBitmap. */
function isBottomUp(texture) {
  return texture.flipY && !(texture.image instanceof ImageBitmap);
}

function encodeTexture(map, mask, textureSize) {
  const first = map ?? mask;
  try {
    const pictures = [map, mask].filter(Boolean).map(drawable);
    const [width, height] = [['videoWidth', 'naturalWidth', 'width'], ['videoHeight', 'naturalHeight', 'height']]
      .map((keys) => Math.max(...pictures.map((picture) => keys.map((key) => picture[key]).find(Boolean))))
      .map((side) => Math.min(side, textureSize));
    const canvas = createCanvas(width, height);
    const read = (picture) => {
      canvas.clearRect(0, 0, width, height);
      canvas.drawImage(picture, 0, 0, width, height);
      return canvas.getImageData(0, 0, width, height);
    };
    const pixels = read(pictures[0]);
    const maskData = mask && read(pictures.at(-1)).data;
    const levels = Uint8ClampedArray.from({ length: 256 }, (_, level) => {
      if (!map) return 255;
      return map.colorSpace === 'srgb' ? level : 255 * displayedChannel(level / 255);
    });
    let hasAlpha = false;
    for (let i = 0, { data } = pixels; i < data.length; i += 4) {
      for (let channel = 0; channel < 3; channel++) data[i + channel] = levels[data[i + channel]];
      data[i + 3] = (map ? data[i + 3] : 255) * (mask ? maskData[i + 1] / 255 : 1);
      hasAlpha ||= data[i + 3] < 255;
    }
    canvas.putImageData(pixels, 0, 0);
    const texture = { data: canvas.canvas.toDataURL('image/png'), wrap: [WRAPS[first.wrapS], WRAPS[first.wrapT]] };
    // It is not enumerable, so it stays out of the file.
    return Object.defineProperty(texture, 'hasAlpha', { value: hasAlpha });
  } catch {
    return undefined;
  }
}

/** A texture's picture as something that a canvas can draw. */
function drawable({ image }) {
  if (!(image.data instanceof Uint8Array || image.data instanceof Uint8ClampedArray)) return image;
  const canvas = createCanvas(image.width, image.height);
  canvas.putImageData(new ImageData(new Uint8ClampedArray(image.data), image.width, image.height), 0, 0);
  return canvas.canvas;
}

function createCanvas(width, height) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  return canvas.getContext('2d', { willReadFrequently: true });
}

// Warnings

function warn({ problems }, problem, id) {
  const ids = remember(problems, problem, () => new Set());
  if (id !== undefined) ids.add(id);
}

function reportProblems(context) {
  return Array.from(context.problems, ([problem, ids]) => {
    const more = ids.size > 5 ? ` and ${ids.size - 5} more` : '';
    const sentence = ids.size ? `${problem}: ${[...ids].slice(0, 5).join(', ')}${more}.` : problem;
    console.warn(`fathom capture: ${sentence}`);
    return sentence;
  });
}

// Small things

/** Values that the file states once, and that its objects name. */
class SharedValues {
  byName = {};
  #names = new Map();

  constructor(prefix) {
    this.prefix = prefix;
  }

  /** Returns the name of the value for `key`, which `make` is asked for once. Undefined if it makes none. */
  nameOf(key, make) {
    return remember(this.#names, key, () => {
      const value = make();
      const name = value && `${this.prefix}-${this.#names.size}`;
      if (name) this.byName[name] = value;
      return name;
    });
  }
}

function remember(map, key, make) {
  if (!map.has(key)) map.set(key, make());
  return map.get(key);
}

/** The first `size` components of an attribute's item, with 0 for those that it lacks. */
function row(attribute, i, size) {
  const values = [attribute.getX(i), attribute.getY(i)];
  if (size === 3) values.push(attribute.itemSize > 2 ? attribute.getZ(i) : 0);
  return values;
}

/** Linear light as a display shows it, in sRGB. */
function displayedChannel(linear) {
  const value = clamp(linear, 0, 1);
  return rounded(value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055, 4);
}

function displayed({ r, g, b }) {
  return [r, g, b].map(displayedChannel);
}

function rounded(value, decimals) {
  return Number.isFinite(value) ? Math.round(value * 10 ** decimals) / 10 ** decimals : 0;
}

function clamp(value, least, greatest) {
  return value > least ? Math.min(value, greatest) : least;
}
