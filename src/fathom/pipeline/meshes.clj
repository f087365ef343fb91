(ns fathom.pipeline.meshes
  "Internal. An object's :mesh as its parts: maps of :mesh, and perhaps :name, :matrix, :material
  and the :model that they are of."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.cached :as cached]
   [fathom.pipeline.transform :as transform]
   [fathom.rule :as rule]
   [fathom.scene.cache :as cache]
   [fathom.scene.shared :as shared])
  (:import
   (fathom.mesh Mesh Model Part Shapes)))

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

(defn- per-corner ^floats [^floats uvs ^ints corners]
  (let [result (float-array (* 2 (alength corners)))]
    (dotimes [i (alength result)]
      (aset result i (aget uvs (+ (* 2 (aget corners (quot i 2))) (rem i 2)))))
    result))

(defn- build-inline [{:keys [positions triangles lines colors alphas uvs normals] :as spec} path]
  (let [vertex-count (count positions)
        indices (fn [k size]
                  (let [numbers (flatten-rows path spec k size #(and (number? %) (< -1 % vertex-count) (== % (long %)))
                                              (str size " indices from 0 to " (dec vertex-count)))
                        ints (int-array (alength numbers))]
                    (dotimes [i (alength numbers)]
                      (aset ints i (int (aget numbers i))))
                    ints))
        fraction? #(and (number? %) (<= 0 % 1))
        per-vertex (fn [k size accept? description]
                     (when-not (= vertex-count (count (get spec k)))
                       (rule/refuse! (conj path k) (get spec k) ". It needs one item for each of the "
                                     vertex-count " positions."))
                     (if (= 1 size)
                       (float-array ((rule/each (rule/where accept? description)) (conj path k) (get spec k)))
                       (narrow (flatten-rows path spec k size accept? description))))
        corners (indices :triangles 3)]
    (when-not (or triangles lines)
      (error/fail! (error/brief path) " has :positions, and needs :triangles or :lines too."))
    (cond-> (Mesh/of (flatten-rows path spec :positions 3 number? "three numbers, [x y z]") corners)
      lines (.withLines (indices :lines 2))
      colors (.withColors (per-vertex :colors 3 fraction? "three numbers from 0 to 1"))
      alphas (.withAlphas (per-vertex :alphas 1 fraction? "a number from 0 to 1"))
      uvs (.withUvs (per-corner (per-vertex :uvs 2 rule/finite? "two numbers, [u v]") corners))
      normals (.withNormals (per-vertex :normals 3 rule/finite? "three numbers, [x y z]") corners))))

(def ^:private inline (cached/weakly build-inline))

(defn- part-map [^Part part turn]
  {:name (.name part)
   :mesh (.mesh part)
   :matrix (transform/matrix [{:matrix (vec (.matrix part))} {:rotate [turn 0 0]}])
   :material (.material part)})

(defn upright-turn
  "Returns the degrees about x that stand the model in `file` upright, when the scene says that its axis is `up`."
  [file up scene-up]
  ;; These formats declare their axis, and their readers turn it to y.
  (case [(or up (when (re-find #"(?i)\.(dae|fbx|ifc|3mf)$" file) :y)) scene-up]
    [:z :y] -90
    [:y :z] 90
    0))

(defn- file-parts [path {:keys [file part up]} scene-up read-model]
  (let [{:keys [^Model model by-name]} (read-model file)
        turn (upright-turn file up scene-up)]
    (mapv #(assoc (part-map % turn) :model model)
          (if part
            [(or (by-name (error/printable part))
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
  "Returns the parts of the :mesh `spec` at `path`, in a scene with this :up axis and these shared :meshes."
  [path spec {:keys [up] :as settings} read-model]
  (let [[path spec] (shared/resolve settings :meshes path spec)]
    (cond
      (instance? Mesh spec) [{:mesh spec}]
      (:file spec) (file-parts path spec up read-model)
      (:shape spec) [{:mesh (shape (:shape spec) (:segments spec 32))
                      :matrix (some->> (:size spec) (hash-map :scale) transform/matrix)}]
      :else [{:mesh (inline spec path)}])))
