draw = () => {
  const [{ near, far }, { background }, { autoClear }] = [camera, scene, renderer];
  for (const slice of slices) {
    [camera.near, camera.far] = slice;
    camera.updateProjectionMatrix();
    renderer.clearDepth();
    renderer.render(scene, camera);
    // A background would paint over the slices that are done.
    scene.background = null;
    renderer.autoClear = false;
  }
  Object.assign(camera, { near, far }).updateProjectionMatrix();
  scene.background = background;
  renderer.autoClear = autoClear;
};
