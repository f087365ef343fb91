(ns fathom.pipeline.meshes
  "Internal. An object's :mesh as its parts: maps of :mesh, and perhaps :name, :matrix, :material
  and the :model that they are of."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.meshes.inline :as inline]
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

(defn- part-map [^Part part turn]
  {:name (.name part)
   :mesh (.mesh part)
   :matrix (transform/matrix [{:matrix (vec (.matrix part))} {:rotate [turn 0 0]}])
   :material (.material part)
   :origin (.origin part)})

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
      :else (inline/parts spec path))))
