const old = renderer;
old.resetState();
old.dispose();
renderer = new THREE.WebGLRenderer({ canvas: old.domElement, ...options });
renderer.setDrawingBufferSize(...old.getSize(new THREE.Vector2()), old.getPixelRatio());
renderer.setClearColor(old.getClearColor(new THREE.Color()), old.getClearAlpha());
for (const key of ['autoClear', 'sortObjects', 'clippingPlanes', 'localClippingEnabled', 'outputColorSpace',
  'toneMapping', 'toneMappingExposure']) renderer[key] = old[key];
Object.assign(renderer.shadowMap, { enabled: old.shadowMap.enabled, type: old.shadowMap.type });
