// The canvas has no float depth, so the scene is drawn into a render target and then copied.
const size = renderer.getDrawingBufferSize(new THREE.Vector2());
const target = new THREE.WebGLRenderTarget(size.x, size.y, {
  type: THREE.HalfFloatType,
  samples: renderer.getContextAttributes().antialias ? 4 : 0,
  depthTexture: new THREE.DepthTexture(size.x, size.y, THREE.FloatType),
});
const copy = new THREE.Mesh(new THREE.PlaneGeometry(2, 2),
  new THREE.MeshBasicMaterial({ map: target.texture, depthTest: false, blending: THREE.NoBlending }));
const flat = new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1);
draw = () => {
  target.setSize(...renderer.getDrawingBufferSize(size));
  renderer.setRenderTarget(target);
  renderer.render(scene, camera);
  renderer.setRenderTarget(null);
  renderer.render(copy, flat);
};
