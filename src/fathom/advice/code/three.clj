(ns fathom.advice.code.three
  "Internal. A change as JavaScript for three.js. It runs as it stands where THREE, renderer, scene, camera and draw
  are variables, and is only a comment where three.js has no such setting."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.advice.code.change :as change]
   [fathom.advice.code.text :as text :refer [block commas literal quoted]]
   [fathom.advice.fights :as fights]
   [fathom.number :as number]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.buffer DepthMapping)
   (fathom.mesh Mesh)))

(set! *warn-on-reflection* true)

(def ^:private script
  "Returns the lines of one of the fixed pieces of JavaScript."
  (memoize #(str/split-lines (slurp (io/resource (str "fathom/advice/" % ".js")) :encoding "UTF-8"))))

(defn- queries
  "Returns the ways in which `surface` may be known to three.js, most literal first, as arguments of find.js.

  A model file's second bolt is bolt-2. A capture's is bolt#1, and it marks an instance as [i] and a material as {m}."
  [{:keys [name path part] :as surface}]
  (let [own (change/short-name surface)
        query (fn [base & {:as more}]
                (str "{ " (commas (cons (str "name: " (quoted base))
                                        (for [[k v] (sort more) :when v] (str (clojure.core/name k) ": " v))))
                     " }"))
        within (when (= :parts (peek (pop path))) (quoted (schema/id-text (peek (pop (pop path))))))
        [_ stem copy] (some->> (:name part) (re-matches #"(?s)(.*)-(\d{1,9})"))
        [_ base nth instance slot] (re-matches #"(?s)(.*?)(?:#(\d{1,9}))?(?:\[(\d{1,9})\])?(?:\{(\d{1,9})\})?" own)
        index #(some-> % parse-long)]
    (distinct (if (:model part)
                (concat (when (or within (not= own (:name part))) [(query (schema/id-text name))])
                        [(query (:name part) :nth 0 :within within)]
                        (when copy [(query stem :nth (dec (index copy)) :within within)]))
                [(query own) (query base :nth (index nth) :instance (index instance) :slot (index slot))]))))

(defn- found [surface]
  (if surface (str "find(" (commas (queries surface)) ")") "find({})"))

(def ^:private compares
  {:less "LessDepth" :lequal "LessEqualDepth" :greater "GreaterDepth" :gequal "GreaterEqualDepth"})

(defn- properties [{:keys [mirrored? state]} {:keys [test? compare write? cull] [factor units :as offset] :offset}]
  (cond-> []
    test? (conj "depthTest: true")
    compare (conj (str "depthFunc: THREE." (compares compare)))
    write? (conj "depthWrite: true")
    ;; three.js keeps the front of a mirrored mesh, and OpenGL does not.
    cull (conj (str "side: THREE." (if (and mirrored? (not= :mesh (:front-face state))) "BackSide" "FrontSide")))
    offset (conj "polygonOffset: true"
                 (str "polygonOffsetFactor: " (literal factor))
                 (str "polygonOffsetUnits: " (literal units)))))

(defn- state [{:keys [states notes patch]}]
  [(map #(str "// " %) notes)
   (when (some #(= :clear (peek %)) (keys patch)) "renderer.state.buffers.depth.setClear(1);")
   (when (seq states)
     (block (script "find")
            (script "set-material")
            (for [{:keys [surface settings]} states]
              (str "setMaterial(" (found surface) ", { " (commas (properties surface settings)) " });"))))])

(defn- planes [{:keys [planes]}]
  (when (seq planes)
    [(for [[plane distance] planes] (str "camera." (name plane) " = " (literal distance) ";"))
     "camera.updateProjectionMatrix();"]))

(defn- new-renderer [option]
  [(str "// Best pass " option " where you create the renderer. This replaces it on the same canvas.")
   (str "const options = { " option " };")
   (script "replace-renderer")])

(defn- log-curve-suffices?
  "Returns true when three.js's curve, log(1 + d) / log(1 + far), is about as fine at each fight as the one checked."
  [{{:keys [fights]} :before {:keys [^DepthMapping mapping]} :model}]
  (let [shift (.logShift mapping)
        span (Math/log (/ (+ (.far mapping) shift) (if (zero? shift) (.near mapping) 1.0)))]
    (every? (fn [{[depth] :eye-depth}] (<= (* (inc depth) (Math/log1p (.far mapping))) (* 1.5 (+ depth shift) span)))
            fights)))

(defn- float32-error
  "Returns the most that a Float32Array moves a vertex of `surface`, in the world."
  [{{:keys [^Mesh mesh]} :part :keys [^org.joml.Matrix4dc model]}]
  (let [xyz (.positions mesh)
        scale (.getScale model (org.joml.Vector3d.))]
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
    :move (block (script "find")
                 (script "move")
                 (for [{:keys [surface shift]} moves]
                   (str "move(" (found surface) ", new THREE.Vector3(" (commas (map literal shift)) "));")))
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
    (:separate-matrices :camera-relative) "// Built-in materials already do this. Use modelViewMatrix in your own shaders."
    :float64 "// WebGL has no doubles."))
