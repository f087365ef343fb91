// A material that other meshes use too is copied first.
function setOwnMaterial(found, values) {
  const users = new Map();
  scene.traverse((object) => [object.material].flat().forEach((m) => users.set(m, (users.get(m) ?? 0) + 1)));
  for (const { mesh, slot } of found) {
    const materials = [mesh.material].flat().map((old, index) => {
      if (index !== (slot ?? index)) return old;
      const { onBeforeCompile, customProgramCacheKey } = old;
      const own = users.get(old) > 1 ? Object.assign(old.clone(), { onBeforeCompile, customProgramCacheKey }) : old;
      return Object.assign(own, values, { needsUpdate: true });
    });
    mesh.material = Array.isArray(mesh.material) ? materials : materials[0];
  }
}
