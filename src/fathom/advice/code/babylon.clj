(ns fathom.advice.code.babylon
  "Internal. A change as JavaScript for Babylon.js, where BABYLON, scene and camera are variables."
  {:no-doc true}
  (:require
   [fathom.advice.code.change :as change]
   [fathom.advice.code.text :as text :refer [commas indented literal quoted]]))

(defn- for-meshes [surface & body]
  [(str "for (const mesh of scene.meshes"
        (when surface (str ".filter(({ name }) => name === " (quoted (change/short-name surface)) ")"))
        ") {")
   (indented body)
   "}"])

(defn- vector3 [xyz]
  (str "new BABYLON.Vector3(" (commas (map literal xyz)) ")"))

(defn- planes [{{:keys [near far]} :planes}]
  [(when near (str "camera.minZ = " (literal near) ";"))
   (when far (str "camera.maxZ = " (literal far) ";"))])

(defn- material [{:keys [surface] {:keys [test? compare write? cull offset]} :settings}]
  (for-meshes surface
              "mesh.material = (mesh.material ?? scene.defaultMaterial).clone(mesh.name);"
              (when (or test? compare) "mesh.material.depthFunction = 0; // the engine's own")
              (when write? "Object.assign(mesh.material, { disableDepthWrite: false, forceDepthWrite: true });")
              (when cull "mesh.material.backFaceCulling = true;")
              (map #(str "mesh.material." %1 " = " (literal %2) ";") ["zOffset" "zOffsetUnits"] offset)))

(defn lines [{:keys [kind states notes moves origin far-vertices?] :as change}]
  (case kind
    :planes (planes change)
    :state [(map #(str "// " %) notes) (map material states)]
    :move [(str "// " text/axes-note)
           (for [{:keys [surface shift]} moves]
             (for-meshes surface
                         "mesh.computeWorldMatrix(true);"
                         (str "mesh.setAbsolutePosition(mesh.getAbsolutePosition().add(" (vector3 shift) "));")))]
    :log-depth [(planes change)
                "for (const material of [scene.defaultMaterial, ...scene.materials]) {"
                "  material.useLogarithmicDepth = true;"
                "}"]
    :camera-relative ["// Where you create the engine:"
                      "const engine = new BABYLON.Engine(canvas, true, { useLargeWorldRendering: true });"]
    :recentre [(when far-vertices? (str "// First: " (change/export-note change)))
               (str "// " text/axes-note)
               "for (const node of scene.rootNodes) {"
               "  const place = node instanceof BABYLON.ArcRotateCamera ? node.target : node.position;"
               (str "  place?.subtractInPlace(" (vector3 origin) ");")
               "}"]
    :matrix-order (str "// " text/same-transform-note)))
