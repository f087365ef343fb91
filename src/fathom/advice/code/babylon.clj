(ns fathom.advice.code.babylon
  "Internal. A change as JavaScript for Babylon.js, where BABYLON, scene and camera are variables."
  {:no-doc true}
  (:require
   [fathom.advice.code.node :as node]
   [fathom.advice.code.text :as text :refer [block commas indented literal quoted]]))

(defn- for-meshes
  "Returns a block that runs `body` for the mesh of `surface`, or for every mesh if that is nil."
  [surface & body]
  (if-let [{:keys [name primitive several? note]} (some-> surface (node/of "node"))]
    [(some->> note (str "// "))
     (block (str "const mesh = scene.getMeshByName(" (quoted (str name (when several? (str "_primitive" primitive)))) ");")
            body)]
    ["for (const mesh of scene.meshes) {" (indented body) "}"]))

(defn- vector3
  "The loader mirrors x when it puts a glTF file into a left-handed scene."
  [[x :as xyz] gltf?]
  (str "new BABYLON.Vector3("
       (when (and gltf? (not (zero? x))) "(scene.useRightHandedSystem ? 1 : -1) * ") (commas (map literal xyz)) ")"))

(defn- planes [{{:keys [near far]} :planes}]
  [(when near (str "camera.minZ = " (literal near) ";"))
   (when far (str "camera.maxZ = " (literal far) ";"))])

(defn- material [{:keys [surface] {:keys [test? compare write? cull offset]} :settings}]
  (for-meshes surface
              (when (some-> surface node/of :shared?)
                "// An instance has no material of its own, so load the file with the glTF option createInstances: false.")
              "mesh.material = (mesh.material ?? scene.defaultMaterial).clone(mesh.name);"
              (when (or test? compare) "mesh.material.depthFunction = 0; // the engine's own")
              (when write? "Object.assign(mesh.material, { disableDepthWrite: false, forceDepthWrite: true });")
              (when cull "mesh.material.backFaceCulling = true;")
              (map #(str "mesh.material." %1 " = " (literal %2) ";") ["zOffset" "zOffsetUnits"] offset)))

(defn lines [{:keys [kind states moves origin] :as change}]
  (case kind
    :planes (planes change)
    :state (map material states)
    :move (for [{:keys [surface shift]} moves
                :let [gltf? (node/gltf-origin (:part surface))]]
            (for-meshes surface
                        (when-not gltf? (str "// " text/axes-note))
                        "mesh.computeWorldMatrix(true);"
                        (str "mesh.setAbsolutePosition(mesh.getAbsolutePosition().add(" (vector3 shift gltf?) "));")))
    :log-depth [(planes change)
                "for (const material of [scene.defaultMaterial, ...scene.materials]) {"
                "  material.useLogarithmicDepth = true;"
                "}"]
    :camera-relative ["// Where you create the engine:"
                      "const engine = new BABYLON.Engine(canvas, true, { useLargeWorldRendering: true });"]
    :recentre [(str "// " text/axes-note)
               "for (const node of scene.rootNodes) {"
               "  const place = node instanceof BABYLON.ArcRotateCamera ? node.target : node.position;"
               (str "  place?.subtractInPlace(" (vector3 origin false) ");")
               "}"]
    :matrix-order nil))
