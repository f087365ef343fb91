(ns fathom.advice.code.babylon
  "Internal. A change as JavaScript for Babylon.js, where BABYLON, scene and camera are variables."
  {:no-doc true}
  (:require
   [fathom.advice.code.node :as node]
   [fathom.advice.code.text :as text :refer [block commas literal quoted script]])
  (:import
   (fathom.mesh Material)))

(set! *warn-on-reflection* true)

(defn- found
  "Returns the expression that finds the meshes of `surface`, or every mesh if that is nil."
  [surface]
  (let [{:keys [name primitive several?]} (some-> surface (node/of "node"))
        ^Material material (:material (:part surface))]
    (str "findMeshes("
         (when name (quoted (str name (when several? (str "_primitive" primitive)))))
         (when (and material (not primitive)) (str ", " (quoted (str (.name material)))))
         ")")))

(defn- notes [items]
  (for [{:keys [surface]} items, :let [note (some-> surface (node/of "node") :note)], :when note]
    (str "// " note)))

(defn- vector3
  "The loaders of glTF and OBJ mirror x when they put a file into a left-handed scene."
  [[x :as xyz] gltf?]
  (str "new BABYLON.Vector3("
       (when (and gltf? (not (zero? x))) "(scene.useRightHandedSystem ? 1 : -1) * ") (commas (map literal xyz)) ")"))

(defn- planes [{{:keys [near far]} :planes}]
  [(when near (str "camera.minZ = " (literal near) ";"))
   (when far (str "camera.maxZ = " (literal far) ";"))])

(defn- material [{:keys [surface] {:keys [test? compare write? cull offset cutoff stencil]} :settings}]
  [(str "setOwnMaterial(" (found surface) ", (material) => {")
   (text/indented [(when (or test? compare) "material.depthFunction = 0; // the engine's own")
                   (when (some? write?)
                     (str "Object.assign(material, { disableDepthWrite: " (not write?) ", forceDepthWrite: " write? " });"))
                   (when cull "material.backFaceCulling = true;")
                   (when cutoff
                     (str "Object.assign(material, { transparencyMode: BABYLON.Material.MATERIAL_ALPHATESTANDBLEND, alphaCutOff: "
                          (literal cutoff) " });"))
                   (when stencil
                     (str "Object.assign(material.stencil, { enabled: true, funcRef: 1, "
                          (if (= :mark stencil) "opStencilDepthPass: BABYLON.Constants.REPLACE" "func: BABYLON.Constants.NOTEQUAL")
                          " });"))
                   (map #(str "material." %1 " = " (literal %2) ";") ["zOffset" "zOffsetUnits"] offset)])
   "});"])

(defn- move [{:keys [shift] {:keys [part] :as surface} :surface}]
  (let [instance (some-> (node/gltf-origin part) .instance)]
    (str "moveInWorld(" (found surface) ", " (vector3 shift (:model part)) (when (nat-int? instance) (str ", " instance)) ");")))

(defn lines [{:keys [kind states moves] :as change}]
  (case kind
    :planes (planes change)
    :state (when (seq states)
             [(notes states) (block (map material states) (script "babylon-material") (script "babylon-find"))])
    :move [(notes moves)
           (when-not (every? (comp :model :part :surface) moves) (str "// " text/axes-note))
           (block (map move moves) (script "babylon-move") (script "babylon-find"))]
    :log-depth [(planes change)
                "for (const material of [scene.defaultMaterial, ...scene.materials]) {"
                "  material.useLogarithmicDepth = true;"
                "}"]
    :camera-relative ["// Where you create the engine:"
                      "const engine = new BABYLON.Engine(canvas, true, { useLargeWorldRendering: true });"]))
