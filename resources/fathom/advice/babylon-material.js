// An instance has no material of its own, so it gives way to a copy of its source.
function setOwnMaterial(found, change) {
  for (let mesh of found) {
    const users = mesh.sourceMesh ? [mesh] : [...mesh.instances];
    for (const instance of users) {
      const copy = instance.sourceMesh.clone(instance.name, instance.parent, true);
      for (const key of ['position', 'rotation', 'rotationQuaternion', 'scaling']) copy[key] = instance[key];
      instance.getChildren().forEach((child) => { child.parent = copy; });
      if (instance === mesh) mesh = copy;
      instance.dispose();
    }
    mesh.material = (mesh.material ?? scene.defaultMaterial).clone(mesh.name);
    change(mesh.material);
  }
}
