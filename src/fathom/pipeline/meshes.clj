(ns fathom.pipeline.meshes
  "Internal. An object's :mesh as its parts: maps of :mesh, and perhaps :name, :matrix, :color, :texture
  and the :model that they are of."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.transform :as transform]
   [fathom.rule :as rule]
   [fathom.scene.cache :as cache])
  (:import
   (fathom.mesh Mesh Model Part Shapes)
   (java.util Collections Map WeakHashMap)))

(set! *warn-on-reflection* true)

(def ^:private shape
  (memoize (fn [kind segments]
             (case kind
               :cube (Shapes/cube)
               :plane (Shapes/plane)
               :quad (Shapes/quad)
               :sphere (Shapes/sphere segments)
               :cylinder (Shapes/cylinder segments)
               :cone (Shapes/cone segments)
               :torus (Shapes/torus segments)))))

(defn- flatten-rows
  "The numbers of the rows under `k` in `spec`, each of which has `size` items that pass `accept?`."
  ^doubles [path spec k size accept? description]
  (let [rows (get spec k)
        size (long size)
        numbers (double-array (* size (count rows)))]
    (reduce (fn [^long index row]
              (when-not (and (sequential? row) (= size (count row)) (every? accept? row))
                (rule/refuse! (conj path k index) row ". It must be " description "."))
              (dotimes [i size]
                (aset numbers (+ (* size index) i) (double (nth row i))))
              (inc index))
            0
            rows)
    numbers))

(defn- narrow ^floats [^doubles numbers]
  (let [floats (float-array (alength numbers))]
    (dotimes [i (alength numbers)]
      (aset floats i (unchecked-float (aget numbers i))))
    floats))

(defn- build-inline [path {:keys [positions triangles lines colors uvs] :as spec}]
  (let [vertex-count (count positions)
        indices (fn [k size]
                  (let [numbers (flatten-rows path spec k size #(and (number? %) (< -1 % vertex-count) (== % (long %)))
                                              (str size " indices from 0 to " (dec vertex-count)))
                        ints (int-array (alength numbers))]
                    (dotimes [i (alength numbers)]
                      (aset ints i (int (aget numbers i))))
                    ints))
        per-vertex (fn [k size accept? description]
                     (when-not (= vertex-count (count (get spec k)))
                       (rule/refuse! (conj path k) (get spec k) ". It needs one row for each of the "
                                     vertex-count " positions."))
                     (narrow (flatten-rows path spec k size accept? description)))
        corners (indices :triangles 3)]
    (when-not (or triangles lines)
      (error/fail! (error/brief path) " has :positions, and needs :triangles or :lines too."))
    (cond-> (Mesh/of (flatten-rows path spec :positions 3 number? "three numbers, [x y z]") corners)
      lines (.withLines (indices :lines 2))
      colors (.withColors (per-vertex :colors 3 #(and (number? %) (<= 0 % 1)) "three numbers from 0 to 1"))
      uvs (.withUvs (let [by-vertex (per-vertex :uvs 2 rule/finite? "two numbers, [u v]")]
                      (float-array (for [vertex corners, axis [0 1]]
                                     (nth by-vertex (+ (* 2 vertex) axis)))))))))

(defonce ^:private ^Map inline-meshes (Collections/synchronizedMap (WeakHashMap.)))

(defn- inline
  "The Mesh of `spec`, built once and kept for as long as `spec` lives."
  [path spec]
  (or (.get inline-meshes spec)
      (doto (build-inline path spec) (->> (.put inline-meshes spec)))))

(defn- part-map [^Part part turn]
  {:name (.name part)
   :mesh (.mesh part)
   :matrix (transform/matrix [{:matrix (vec (.matrix part))} {:rotate [turn 0 0]}])
   :color (some-> (.color part) vec)
   :texture (.texture part)})

(defn- file-parts [path {:keys [file part up]} scene-up read-model]
  (let [{:keys [^Model model by-name]} (read-model file)
        turn (case [up scene-up] [:z :y] -90 [:y :z] 90 0)]
    (mapv #(assoc (part-map % turn) :model model)
          (if part
            [(or (by-name part)
                 (rule/refuse! (conj path :part) part ", and " file " has no such part. "
                               (error/suggestion part (map (memfn ^Part name) (.parts model)))))]
            (.parts model)))))

(defn model-reader
  "A function from a file to its :model and its parts :by-name, that looks at each file once."
  []
  (memoize (fn [file]
             (let [model (cache/model file)]
               {:model model :by-name (into {} (map (juxt (memfn ^Part name) identity)) (.parts model))}))))

(defn parts
  "The parts of the :mesh `spec` at `path`, in a scene whose upward axis is `scene-up`."
  [path spec scene-up read-model]
  (cond
    (instance? Mesh spec) [{:mesh spec}]
    (:file spec) (file-parts path spec scene-up read-model)
    (:shape spec) [{:mesh (shape (:shape spec) (:segments spec 32))
                    :matrix (some->> (:size spec) (hash-map :scale) transform/matrix)}]
    :else [{:mesh (inline path spec)}]))
