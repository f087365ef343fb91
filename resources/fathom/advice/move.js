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
    const grouped = slot !== undefined && Array.isArray(mesh.material);
    // A skinned mesh ignores its own transform, so its vertices move.
    if (grouped || mesh.isSkinnedMesh) {
      mesh.geometry = mesh.geometry.index ? mesh.geometry.toNonIndexed() : mesh.geometry.clone();
      const { attributes: { position }, groups } = mesh.geometry;
      const posed = (i, point) => mesh.localToWorld(mesh.isSkinnedMesh ? mesh.applyBoneTransform(i, point) : point);
      const stepAt = (i) => {
        const [origin, ...axes] = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]].map((p) => posed(i, new THREE.Vector3(...p)));
        return shift.clone().applyMatrix3(new THREE.Matrix3().fromArray(axes.flatMap((p) => [...p.sub(origin)])).invert());
      };
      const ranges = grouped ? groups.filter((group) => group.materialIndex === slot) : [{ start: 0, count: Infinity }];
      for (const { start, count } of ranges) {
        for (let i = start; i < Math.min(start + count, position.count); i++) {
          position.setXYZ(i, ...stepAt(i).add(new THREE.Vector3().fromBufferAttribute(position, i)));
        }
      }
    } else if (instance !== undefined) {
      const matrix = new THREE.Matrix4();
      mesh.getMatrixAt(instance, matrix);
      mesh.setMatrixAt(instance, matrix.premultiply(new THREE.Matrix4().makeTranslation(inside(mesh))));
      if (mesh.instanceMatrix) mesh.instanceMatrix.needsUpdate = true;
    } else {
      add(mesh, inside(mesh.parent));
      for (const child of mesh.children) add(child, inside(mesh).negate());
    }
  }
}
