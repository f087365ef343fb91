// Finds meshes by name, as a capture or a model file gives it. GLTFLoader keeps a node's name in userData.
function findMeshes(...queries) {
  const nameOf = (object) => object.userData.name ?? object.name.replace(/_instance_\d+$/, '');
  for (const { name, nth, instance, slot, within } of queries) {
    const [named, parts] = [[], []];
    ((within && scene.getObjectByName(within)) || scene).traverse((mesh) => {
      if (!mesh.isMesh && !mesh.isLine && !mesh.isPoints) return;
      if ([undefined, mesh.name, nameOf(mesh)].includes(name)) named.push({ mesh, instance, slot });
      [mesh.material].flat().forEach((material, slot) => {
        const suffix = material.name || mesh.parent.children.indexOf(mesh) + 1;
        const parent = nameOf(mesh.parent);
        if ([parent, `${parent}.${suffix}`, `${mesh.name}.${suffix}`].includes(name)) parts.push({ mesh, instance, slot });
      });
    });
    const found = (named.length > 0 ? named : parts).filter((_, index) => index === (nth ?? index));
    if (found.length > 0) return found;
  }
  throw new Error(`No mesh is named ${queries[0].name}.`);
}
