(ns fathom.advice.spelling
  "Internal. A fix as OpenGL and three.js spell it. three.js turns compares and offsets round by itself
  under reversed depth, so it is always told the unreversed ones."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.buffer :as buffer]
   [fathom.advice.objects :as objects]
   [fathom.error :as error]
   [fathom.number :as number]
   [fathom.pipeline.transform :as transform])
  (:import
   (fathom.buffer DepthMapping)))

(set! *warn-on-reflection* true)

(defn- literal [x]
  (if (infinite? x) "Infinity" (number/text x 9)))

(defn- arguments [xs]
  (str "(" (str/join ", " (map literal xs)) ");"))

(defn- remark
  "A comment that names the object of `path`. A backslash would carry a C comment on to the next line."
  [path]
  (when (some #{:objects} path)
    (str "  // " (str/replace (error/printable (objects/owner path)) #"[\\\u2028\u2029]" "?"))))

(defn- projection-call [{{:keys [type fovy near far] :as lens} :projection} ^DepthMapping mapping]
  (let [sides (map lens [:left :right :bottom :top])]
    (cond
      (or (.reversed mapping) (infinite? (.far mapping)) (#{:pinhole :matrix} type))
      (str "// Build the projection matrix with near " (literal (.near mapping))
           " and far " (literal (.far mapping)) ".")
      (= :perspective type) (str "gluPerspective(" (literal fovy) ", aspect, " (literal near) ", " (literal far) ");")
      :else (str (if (= :frustum type) "glFrustum" "glOrtho") (arguments (concat sides [near far]))))))

(defn- planes [{:keys [settings ^DepthMapping mapping]} plane]
  [[(projection-call settings mapping)]
   [(str "camera." plane " = " (literal (if (= "near" plane) (.near mapping) (.far mapping))) ";")
    "camera.updateProjectionMatrix();"]])

(defn- storage [gl-format]
  (str "glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT" gl-format ", width, height);"))

(defn- depth-texture [type]
  (str "renderTarget.depthTexture = new THREE.DepthTexture(width, height, THREE." type ");"))

(def ^:private three-compares
  {:less "LessDepth" :lequal "LessEqualDepth" :greater "GreaterDepth" :gequal "GreaterEqualDepth"})

(defn- entry
  "The OpenGL and three.js lines for one entry of a patch that sets draw state."
  [{:keys [^DepthMapping mapping]} [path value]]
  (let [reversed? (.reversed mapping)
        signed #(literal (if reversed? (- %) %))]
    (->> (case (peek path)
           :compare [(str "glDepthFunc(GL_" (.toUpperCase (name value) java.util.Locale/ROOT) ");")
                     (some->> (three-compares (cond-> value reversed? buffer/mirrored-compare))
                              (format "material.depthFunc = THREE.%s;"))]
           :clear [(str "glClearDepth(" (literal value) ");") "// The renderer clears depth to the far end by itself."]
           :enabled? ["glEnable(GL_DEPTH_TEST);" "material.depthTest = true;"]
           :order ["glEnable(GL_DEPTH_TEST);" "material.depthTest = true;"]
           :write? ["glDepthMask(GL_TRUE);" "material.depthWrite = true;"]
           :clear-depth? ["// Drop glClear(GL_DEPTH_BUFFER_BIT) between the passes."
                          "// Drop renderer.clearDepth() between the passes."]
           :depth-range (let [call (str "DepthRange" (arguments ((juxt :near :far) value)))]
                          [(str "gl" call) (str "renderer.getContext().d" (subs call 1))])
           :polygon-offset (let [{:keys [factor units] :or {factor 0 units 0}} value]
                             [(str "glEnable(GL_POLYGON_OFFSET_FILL); glPolygonOffset" (arguments [factor units]))
                              (str "Object.assign(material, { polygonOffset: true, polygonOffsetFactor: "
                                   (signed factor) ", polygonOffsetUnits: " (signed units) " });")])
           [nil nil])
         (map #(when % (str % (remark path)))))))

(defn- entries [model patch]
  (let [pairs (map #(entry model (peek %)) (sort (map (juxt (comp str key) identity) patch)))]
    [(distinct (keep first pairs)) (distinct (keep second pairs))]))

(defn- moves [plan patch]
  (let [shifts (for [{:keys [name shift]} (objects/shifts plan patch)]
                 [(arguments (map #(number/round-to % 3) (transform/xyz shift))) (remark [:objects name])])]
    [(for [[xyz note] shifts] (str "glTranslated" xyz note ", before its own transform"))
     (for [[xyz note] shifts] (str "mesh.position.add(new THREE.Vector3" (str/replace xyz ";" ");") note))]))

(def ^:private three-transform
  "gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0));  // as built-in materials do")

(defn- lines [fix patch plan {:keys [settings ^DepthMapping mapping] :as model}]
  (case fix
    :near-plane (planes model "near")
    :far-plane (planes model "far")
    :more-bits (if (= :unorm24 (get-in settings [:depth-buffer :format]))
                 [[(storage 24)] [(depth-texture "UnsignedIntType")]]
                 [[(storage 32) "// Many GPUs give 24 bits all the same."]
                  ["// WebGL has no 32-bit fixed-point depth."]])
    :reversed-float [(concat ["glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);" (storage "32F")]
                             (first (entries model patch))
                             ["// Build the projection for the range 0 to 1, with near and far swapped."])
                     ["new THREE.WebGLRenderer({ reversedDepthBuffer: true });" (depth-texture "FloatType")]]
    :log-depth (let [fraction (str "log(1.0 / (gl_FragCoord.w * " (.near mapping) ")) / "
                                   (literal (Math/log (/ (.far mapping) (.near mapping)))))]
                 [[(str "gl_FragDepth = " (when (.reversed mapping) "1.0 - ") fraction ";")]
                  ["new THREE.WebGLRenderer({ logarithmicDepthBuffer: true });"
                   "// Its curve is log2(1 + d) / log2(1 + far)."]])
    (:polygon-offset :depth-state) (entries model patch)
    :move (moves plan patch)
    :separate-matrices [["gl_Position = projection * (view * (model * position));"]
                        [three-transform]]
    :camera-relative [["glm::mat4 modelView = glm::mat4(viewInDoubles * modelInDoubles);"
                       "gl_Position = projection * (modelView * position);"]
                      [three-transform]]
    :depth-slices (let [slices (for [pass (patch [:passes])] (map literal ((juxt :near :far) (:projection pass))))]
                    [(for [[near far] slices]
                       (str "glClear(GL_DEPTH_BUFFER_BIT); drawScene(/* near */ " near ", /* far */ " far ");"))
                     (cons "renderer.autoClear = false;"
                           (for [[near far] slices]
                             (str "Object.assign(camera, { near: " near ", far: " far " }).updateProjectionMatrix();"
                                  " renderer.clearDepth(); renderer.render(scene, camera);")))])
    :float64
    [["// Subtract the centre from the vertices in doubles, add it to the model matrix, and draw camera-relative."]
     ["// Subtract the centre from the vertices before they go into a Float32Array, and add it to mesh.position."]]))

(defn of
  "The :opengl and :three-js code for the `patch` of `fix`. `plan` is the scene's before it, and `model` its
  depth model after."
  [fix patch plan model]
  (zipmap [:opengl :three-js]
          (for [code (lines fix patch plan model)]
            (str/join "\n" (concat (take 12 code) (when (< 12 (count code)) ["// The rest are in the patch."]))))))
