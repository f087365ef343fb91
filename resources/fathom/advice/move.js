// The shift is in the world. Children stay where they are.
function moveInWorld(found, shift) {
  scene.updateMatrixWorld(true);
  const inside = (object) =>
    shift.clone().applyMatrix3(new THREE.Matrix3().setFromMatrix4(object.matrixWorld).invert());
  const add = (object, { x, y, z }) => {
    object.position.add({ x, y, z });
    object.matrix.premultiply(new THREE.Matrix4().makeTranslation(x, y, z));
  };
  for (const { mesh, instance, slot } of found) {
    if (slot !== undefined && Array.isArray(mesh.material)) {
      mesh.geometry = mesh.geometry.index ? mesh.geometry.toNonIndexed() : mesh.geometry.clone();
      const [position, step, point] = [mesh.geometry.attributes.position, inside(mesh), new THREE.Vector3()];
      for (const { start, count } of mesh.geometry.groups.filter((group) => group.materialIndex === slot)) {
        for (let i = start; i < Math.min(start + count, position.count); i++) {
          position.setXYZ(i, ...point.fromBufferAttribute(position, i).add(step));
        }
      }
    } else if (instance !== undefined) {
      const matrix = new THREE.Matrix4();
      mesh.getMatrixAt(instance, matrix);
      mesh.setMatrixAt(instance, matrix.premultiply(new THREE.Matrix4().makeTranslation(inside(mesh))));
      mesh.instanceMatrix.needsUpdate = true;
    } else {
      add(mesh, inside(mesh.parent));
      for (const child of mesh.children) add(child, inside(mesh).negate());
    }
  }
}
