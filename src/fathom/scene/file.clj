(ns fathom.scene.file
  "Internal. Scenes from files, and back."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.output :as output]
   [fathom.presets :as presets]
   [fathom.rule :as rule]
   [fathom.scene.cache :as cache]
   [fathom.scene.patch :as patch]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.draw Draw Extent)
   (fathom.io Inputs)
   (fathom.io.model MeshFiles)
   (fathom.mesh Camera Model Part)
   (java.nio.file Path)
   (org.joml Matrix4d)))

(set! *warn-on-reflection* true)

(defn- update-present [m k f & args]
  (if (and (map? m) (some? (get m k))) (apply update m k f args) m))

(defn map-objects [scene f]
  (let [in-pass #(update-present % :objects (partial mapv f))]
    (update-present (in-pass scene) :passes (partial mapv in-pass))))

(defn map-files
  "`scene` with `f` applied to the name of each file that it refers to."
  [scene f]
  (let [in (fn [m k] (update-present m k update-present :file f))
        in-each (fn [m k] (update-present m k update-vals #(update-present % :file f)))]
    (-> (in scene :camera)
        (in-each :meshes)
        (in-each :textures)
        (update-present :passes (partial mapv #(in % :camera)))
        (update-present :targets update-vals #(if (map? %) (map-files % f) %))
        (map-objects #(-> % (in :mesh) (in :texture)
                          (update-present :parts update-vals (fn [part] (in part :texture))))))))

(defn- absolute ^Path [file]
  (.normalize (.toAbsolutePath (output/as-path file))))

(defn- resolve-in [^Path folder file]
  (let [as-written (.resolve folder (output/as-path file))
        ;; A scene saved on Windows may say models\wall.obj.
        path (if (.exists (.toFile as-written))
               as-written
               (.resolve folder (output/as-path (str/replace file "\\" "/"))))]
    (str (.normalize path))))

(defn- keyword-id
  "`object` with an id that JSON had to spell as a string as a keyword, where one can spell it."
  [object]
  (update-present object :id #(if (and (string? %) (re-matches #"\p{Alpha}[\w.?!-]*" %)) (keyword %) %)))

(defn- refuse-three-js-dump!
  "Throws if `value` is what toJSON() returns in three.js, or a project of its editor."
  [value file]
  (when (some #(and (map? %) (map? (:metadata %)) (or (:object %) (re-find #"toJSON" (str (:generator (:metadata %))))))
              [value (:scene value)])
    (error/fail! file " is a toJSON() dump from three.js. That leaves out the vertices of built-in shapes, the draw"
                 " order and the renderer's options. Save the scene with fathom's examples/three/capture.js instead.")))

(defn from-data
  "The scene that `value` spells in the EDN or JSON file `file`, with the files that it names made absolute."
  [value file]
  (refuse-three-js-dump! value file)
  (let [path (absolute file)]
    (-> (try
          (schema/scene [] value)
          (catch clojure.lang.ExceptionInfo e
            (if (error/bad-input? e) (error/fail! file ": " (ex-message e)) (throw e))))
        (cond-> (= "json" (Inputs/extension path)) (map-objects keyword-id))
        (map-files #(resolve-in (.getParent path) %))
        (vary-meta assoc ::source (str path)))))

(defn- float32-step
  "The spacing of float32 at the model's coordinates, where that would show: a ten-thousandth of its size."
  [^Model model]
  (let [extent (Extent. (for [^Part part (.parts model)]
                          (Draw/of 0 (.mesh part) (.set (Matrix4d.) (.matrix part)) nil nil nil)))
        step (Math/ulp (unchecked-float (.length (.centre extent))))]
    (when (< 0 (.size extent) (* 1e4 step))
      step)))

(defn- from-model [file]
  (let [path (str (absolute file))
        model (cache/model path)
        ^Camera camera (first (.cameras model))
        step (float32-step model)]
    (cond-> ^{::source path} {:objects (vec (for [^Part part (.parts model)]
                                              {:id (.name part) :mesh {:file path :part (.name part)}}))}
      camera (assoc :camera {:file path :name (.name camera)})
      step (-> (assoc :arithmetic {:precision :float64})
               (vary-meta assoc ::patch/float64-note
                          (str "Using :float64 arithmetic: this model lies so far from the origin that float32"
                               " would move its vertices in steps of " step "."))))))

(defn load-scene
  "The scene in an EDN or JSON file, or the scene of the parts of a mesh file."
  [file]
  (let [path (output/as-path file)]
    (cond
      (MeshFiles/isMeshFile path) (from-model file)
      (#{"edn" "json"} (Inputs/extension path)) (from-data (data/read-data file) file)
      :else (do (error/translating (Inputs/size path))
                (error/fail! file " is not a kind of file that fathom reads. A scene is .edn or .json, and a mesh"
                             " is " (MeshFiles/extensions) ".")))))

(defn- in-its-engine
  "Returns `scene` without the :float64 arithmetic that loading chose, if it has since been given an engine's preset."
  [scene]
  (if (and (::patch/float64-note (meta scene)) (presets/engines (rule/as-keyword (:preset scene))))
    (patch/apply-to scene {[:arithmetic :precision] nil})
    scene))

(defn as-scene
  "Returns `scene` if it is a map, the scene that it holds if it is a var, and otherwise the one in the file it names."
  [scene]
  (cond
    (map? scene) (in-its-engine scene)
    (and (var? scene) (not (var? @scene))) (as-scene @scene)
    (or (string? scene) (instance? java.io.File scene) (instance? Path scene)) (load-scene scene)
    :else (error/fail! "The scene is " (error/brief scene) ". It must be a map, or the path of a scene or mesh file,"
                       " or a var that holds one.")))

(defn source
  "The file that `scene` was loaded from, or nil."
  [scene]
  (::source (meta scene)))

(defn notes
  "Returns a sentence for each choice that loading `scene` made for its user, and the scene's own :warnings."
  [scene]
  (concat (when (= :float64 (get-in scene [:arithmetic :precision]))
            (some-> (::patch/float64-note (meta scene)) vector))
          (map error/printable (:warnings scene))))

(defn- real
  "`path` with links followed as far as it exists, since .. leaves a linked folder by its real parent."
  ^Path [^Path path]
  (.toPath (.getCanonicalFile (.toFile path))))

(defn for-folder
  "`scene` as it is to be saved in `folder`: with its version, and its files named from there."
  [scene folder]
  (let [^Path base (absolute folder)
        linked? (not= base (real base))]
    (-> (map-files scene #(let [path (absolute %)]
                            (if (and (not linked?) (= (.getRoot base) (.getRoot path)))
                              (str/replace (str (.relativize base path)) java.io.File/separator "/")
                              (str path))))
        (assoc :version schema/format-version))))
