const materials = new Set();
scene.traverse((object) => [object.material ?? []].flat().forEach((material) => materials.add(material)));
for (const material of [...materials].filter(({ polygonOffset }) => polygonOffset)) {
  const [factor, units] = [material.polygonOffsetFactor, material.polygonOffsetUnits].map((x) => x.toFixed(6));
  const [compile, key] = [material.onBeforeCompile, material.customProgramCacheKey()];
  material.onBeforeCompile = (shader, ...rest) => {
    compile.call(material, shader, ...rest);
    shader.fragmentShader = shader.fragmentShader.replace('#include <logdepthbuf_fragment>', `$&
      gl_FragDepth += ${factor} * max(abs(dFdx(gl_FragDepth)), abs(dFdy(gl_FragDepth))) + ${units} * exp2(-23.0);`);
  };
  material.customProgramCacheKey = () => `${key} ${factor} ${units}`;
  material.needsUpdate = true;
}
