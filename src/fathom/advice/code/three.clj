(ns fathom.advice.code.three
  "Internal. A change as JavaScript for three.js. It runs as it stands where THREE, renderer, scene, camera and draw
  are variables, and is only a comment where three.js has no such setting."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.code.change :as change]
   [fathom.advice.code.node :as node]
   [fathom.advice.code.text :as text :refer [block commas literal quoted script]]
   [fathom.advice.fights :as fights]
   [fathom.error :as error]
   [fathom.number :as number]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.buffer DepthMapping)
   (fathom.mesh Mesh Model)
   (java.nio.file Path)
   (org.joml Matrix4dc Vector3d)))

(set! *warn-on-reflection* true)

(defn- query
  "Returns an argument for find.js. The values of `more` are JavaScript already, or nil."
  [object-name & {:as more}]
  (str "{ " (commas (cons (str "name: " (quoted object-name)) (for [[k v] (sort more) :when v] (str (name k) ": " v))))
       " }"))

(defn- captured-queries
  "A capture's second bolt is bolt#1, and it marks an instance as [i] and one of several materials as {m}."
  [id]
  (let [[_ base & numbers] (re-matches #"(?s)(.*?)(?:#(\d{1,9}))?(?:\[(\d{1,9})\])?(?:\{(\d{1,9})\})?" id)
        [nth instance slot] (map #(some-> % parse-long) numbers)]
    [(query id) (query base :nth nth :instance instance :slot slot)]))

(defn- loader-name
  "Returns the name that GLTFLoader makes up for a part whose node and mesh have none."
  [{:keys [^Model model name] :as part}]
  (let [origin (node/gltf-origin part)
        file-name (str (.getFileName ^Path (first (.sources model))))]
    (when (and origin (str/starts-with? name (str/replace file-name #"\.[^.]*$" "")))
      (str "mesh_" (.mesh origin) (when (pos? (.primitive origin)) (str "_" (.primitive origin)))))))

(defn- part-queries
  "A model file's second bolt is bolt-2. GLTFLoader takes spaces and punctuation out of the name of a mesh."
  [{:keys [name path part]}]
  (let [within (when (= :parts (peek (pop path))) (quoted (schema/id-text (peek (pop (pop path))))))
        [_ stem copy] (re-matches #"(?s)(.*)-(\d{1,9})" (:name part))
        origin (node/gltf-origin part)
        sanitized (-> (:name part) (str/replace #"\s" "_") (str/replace #"[\[\].:/]" ""))]
    (concat (when (some-> origin .instance nat-int?)
              [(query (or (.nodeName origin) (loader-name part) "") :instance (.instance origin) :within within)])
            (when (not= (schema/id-text name) (:name part)) [(query (schema/id-text name))])
            (for [[text nth] [[(:name part) 0] [stem (some-> copy parse-long dec)] [sanitized 0] [(loader-name part) 0]
                              [(some-> origin .nodeName (#(when (not= % (error/printable %)) %))) 0]]
                  :when text]
              (query text :nth nth :within within)))))

(defn- found
  "Returns the expression that finds `surface`, by each name that three.js may know it under. Nil finds every mesh."
  [surface]
  (str "findMeshes("
       (commas (distinct (cond
                           (nil? surface) ["{}"]
                           (:model (:part surface)) (part-queries surface)
                           :else (captured-queries (schema/id-text (:name surface))))))
       ")"))

(def ^:private compares
  {:less "LessDepth" :lequal "LessEqualDepth" :greater "GreaterDepth" :gequal "GreaterEqualDepth"})

(defn- properties [{:keys [mirrored? state]} {:keys [test? compare write? cull cutoff stencil] [factor units :as offset] :offset}]
  (cond-> []
    test? (conj "depthTest: true")
    compare (conj (str "depthFunc: THREE." (compares compare)))
    (some? write?) (conj (str "depthWrite: " write?))
    cutoff (conj (str "alphaTest: " (literal cutoff)))
    stencil (conj "stencilWrite: true" "stencilRef: 1"
                  (if (= :mark stencil) "stencilZPass: THREE.ReplaceStencilOp" "stencilFunc: THREE.NotEqualStencilFunc"))
    ;; three.js keeps the front of a mirrored mesh, and OpenGL does not.
    cull (conj (str "side: THREE." (if (and mirrored? (not= :mesh (:front-face state))) "BackSide" "FrontSide")))
    offset (conj "polygonOffset: true"
                 (str "polygonOffsetFactor: " (literal factor))
                 (str "polygonOffsetUnits: " (literal units)))))

(defn- new-renderer [option]
  [(str "// Best pass " option " where you create the renderer. This replaces it on the same canvas.")
   (str "const options = { " option " };")
   (script "replace-renderer")])

(defn- state [{:keys [notes patch] all :states}]
  (let [states (remove (comp :encoding :settings) all)]
    [(map #(str "// " %) notes)
     (when (some (comp :stencil :settings) states) "// The renderer must have been created with stencil: true.")
     (when (not= all states)
       ["// In that ShaderMaterial, #include <common> and <logdepthbuf_pars_vertex> before the vertex shader's main, and"
        "// <logdepthbuf_vertex> after it sets gl_Position. Include <logdepthbuf_pars_fragment> before the fragment"
        "// shader's main, and <logdepthbuf_fragment> in it."])
     (when (some #(= :clear (peek %)) (keys patch)) "renderer.state.buffers.depth.setClear(1);")
     (when (seq states)
       (block (for [{:keys [surface settings]} states]
                [(str "setOwnMaterial(" (found surface) ",")
                 (str "  { " (commas (properties surface settings)) " });")])
              (script "set-material")
              (script "find")))]))

(defn- planes [{:keys [planes]}]
  (when (seq planes)
    [(for [[plane distance] planes] (str "camera." (name plane) " = " (literal distance) ";"))
     "camera.updateProjectionMatrix();"]))

(defn- log-curve-suffices?
  "Returns true when three.js's curve, log(1 + d) / log(1 + far), is about as fine at each fight as the one checked."
  [{{:keys [fights]} :before {:keys [^DepthMapping mapping]} :model}]
  (let [shift (.logShift mapping)
        span (Math/log (/ (+ (.far mapping) shift) (if (zero? shift) (.near mapping) 1.0)))]
    (every? (fn [{[depth] :eye-depth}] (<= (* (inc depth) (Math/log1p (.far mapping))) (* 1.5 (+ depth shift) span)))
            fights)))

(defn- float32-error
  "Returns the most that a Float32Array moves a vertex of `surface`, in the world."
  [{{:keys [^Mesh mesh]} :part :keys [^Matrix4dc model]}]
  (let [xyz (.positions mesh)
        scale (.getScale model (Vector3d.))]
    (* (Math/sqrt 3) (.get scale (.maxComponent scale))
       (areduce xyz i error 0.0 (let [lost (abs (- (aget xyz i) (unchecked-float (aget xyz i))))]
                                  (if (> lost error) lost error))))))

(defn- gap-survives-float32? [fight]
  ;; The gap is along the view axis, and a slanted one is less along the normal.
  (< (reduce + (map (comp float32-error first) (filter seq [(fights/front fight) (fights/back fight)])))
     (* 0.5 (:gap fight))))

(defn- recentre [{:keys [far-vertices? before] :as change}]
  (cond
    (not far-vertices?) "// three.js already multiplies the view and model matrices in doubles, which does as much."
    (every? gap-survives-float32? (:fights before)) (block (script "recentre"))
    :else ["// A Float32Array has already lost the gap, so no setting of three.js can help."
           (str "// " (change/export-note change))]))

(defn lines [{:keys [kind patch moves model] :as change}]
  (case kind
    :planes (planes change)
    :state (state change)
    :move (block (for [{:keys [surface shift]} moves]
                   (str "moveInWorld(" (found surface) ", new THREE.Vector3(" (commas (map literal shift)) "));"))
                 (script "move")
                 (script "find"))
    :reversed-float (block (new-renderer "reversedDepthBuffer: true") (script "float-target"))
    :log-depth (if (log-curve-suffices? change)
                 [(planes change) (block (new-renderer "logarithmicDepthBuffer: true"))]
                 "// The curve of three.js is log(1 + d) / log(1 + far), which is too coarse so near the eye.")
    :offset-in-shader (if (= :log (get-in model [:settings :depth-buffer :encoding]))
                        (block (script "offset-in-shader"))
                        "// three.js has no linear depth. Add the offset in the shader that writes it.")
    :depth-slices (block (str "const slices = ["
                              (commas (for [{{:keys [near far]} :projection} (patch [:passes])]
                                        (str "[" (commas (map #(literal (number/round-to % 9)) [near far])) "]")))
                              "];")
                         (script "slices"))
    :recentre (recentre change)
    :more-bits "// The canvas of three.js has 24 bits, and WebGL has no more in fixed point. Check your render targets."
    :matrix-order (str "// Built-in materials share one order. " text/same-transform-note)
    (:separate-matrices :camera-relative) "// Built-in materials do this. In your own, use modelViewMatrix."
    :float64 "// WebGL has no doubles."))
