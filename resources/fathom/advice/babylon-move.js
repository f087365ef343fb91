// The shift is in the world. Children stay where they are, and a skinned mesh moves by its vertices.
function moveInWorld(found, shift, instance) {
  const inside = (node) => BABYLON.Vector3.TransformNormal(shift, node.computeWorldMatrix(true).clone().invert());
  for (const mesh of found) {
    const step = inside(mesh);
    const translation = BABYLON.Matrix.Translation(step.x, step.y, step.z);
    if (instance !== undefined) {
      const matrices = mesh.thinInstanceGetWorldMatrices().map((old, i) => (i === instance ? old.multiply(translation) : old));
      mesh.thinInstanceSetBuffer('matrix', new Float32Array(matrices.flatMap((matrix) => [...matrix.m])));
    } else if (mesh.skeleton) {
      mesh.makeGeometryUnique().bakeTransformIntoVertices(translation);
    } else {
      mesh.position.addInPlace(mesh.parent ? inside(mesh.parent) : shift);
      mesh.getChildren().forEach((child) => child.position?.subtractInPlace(step));
    }
  }
}
