// The OBJ loader gives each material after an object's first a mesh of its own, whose name ends in _mm and a number.
function findMeshes(name, material) {
  const found = scene.meshes.filter((mesh) => mesh.getTotalVertices() > 0 && (name === undefined || mesh.name === name
    || (mesh.material?.name === material && name.startsWith(mesh.name.replace(/^mesh_mm\d+$|_mm\d+$/, '')))));
  if (found.length === 0) throw new Error(`No mesh is named ${name}.`);
  return found;
}
