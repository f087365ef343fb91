// Each mesh keeps its place, and its vertices come to lie around its own origin.
scene.traverse((mesh) => {
  if (!mesh.geometry || mesh.isInstancedMesh || mesh.isSkinnedMesh || mesh.isBatchedMesh) return;
  mesh.geometry.computeBoundingSphere();
  const centre = mesh.geometry.boundingSphere.center.clone();
  if (centre.length() <= 2 * mesh.geometry.boundingSphere.radius) return;
  mesh.geometry = mesh.geometry.clone().translate(...centre.clone().negate());
  const move = (object, position) => object.matrix.setPosition(object.position.copy(position));
  if (mesh.matrixAutoUpdate) mesh.updateMatrix();
  move(mesh, centre.clone().applyMatrix4(mesh.matrix));
  for (const child of mesh.children) {
    if (child.matrixAutoUpdate) child.updateMatrix();
    move(child, new THREE.Vector3().setFromMatrixPosition(child.matrix).sub(centre));
  }
});
scene.updateMatrixWorld(true);
