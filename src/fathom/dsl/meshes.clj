(ns fathom.dsl.meshes
  "Internal. Meshes at the REPL: building them, printing them briefly, and datafy."
  {:no-doc true}
  (:require
   [clojure.core.protocols :as protocols]
   [clojure.pprint :as pprint]
   [fathom.rule :as rule])
  (:import
   (fathom.mesh Camera Mesh Model Part Texture)
   (java.io Writer)))

(set! *warn-on-reflection* true)

(def ^:private most-rows-printed 48)

;; A map with a class of its own, because pprint, which editors use, can tell only classes apart.
(defrecord LargeMesh [positions triangles]
  clojure.lang.IFn
  (invoke [this k] (get this k))
  (invoke [this k absent] (get this k absent)))

(defn printing-briefly
  "Returns a :mesh of rows, as one that prints as a summary if it is large."
  [{:keys [positions triangles] :as mesh}]
  (cond-> mesh (< most-rows-printed (+ (count positions) (count triangles))) map->LargeMesh))

(defn inline
  "A :mesh of plain vectors, which prints as a summary if it is large."
  [positions triangles]
  (let [rows #(if (rule/array? %2) %2 (vec ((rule/where sequential? "a sequence") [:mesh %1] %2)))]
    (printing-briefly {:positions (rows :positions positions) :triangles (rows :triangles triangles)})))

(defn surface [columns rows f]
  (let [cells (rule/whole 1 4096)
        columns (cells ['columns] columns)
        rows (cells ['rows] rows)
        grid (for [row (range (inc rows)), column (range (inc columns))]
               [(/ (double column) columns) (/ (double row) rows)])]
    (assoc (inline (mapv (fn [[u v]] (rule/point [(list 'f u v)] (f u v))) grid)
             (for [row (range rows)
                   column (range columns)
                   :let [low (+ column (* row (inc columns)))
                         high (+ low columns 1)]
                   triangle [[low (inc low) (inc high)] [low (inc high) high]]]
               triangle))
           :uvs (vec grid))))

(defn- write-tagged [^Writer out tag summary]
  (.write out (str "#fathom/" tag " " (pr-str summary))))

(defmethod print-method LargeMesh [{:keys [positions triangles]} out]
  (let [items #(cond-> (count %) (rule/array? %) (quot 3))]
    (write-tagged out "mesh" {:vertices (items positions) :triangles (items triangles)})))

(defmethod pprint/simple-dispatch LargeMesh [mesh]
  (pr mesh))

(defn- rows-of [size numbers]
  (into [] (partition-all size) numbers))

(defn- mesh-summary [^Mesh mesh]
  (cond-> {:vertices (.vertexCount mesh) :triangles (.triangleCount mesh)}
    (pos? (.lineCount mesh)) (assoc :lines (.lineCount mesh))))

(defn- texture-summary [^Texture texture]
  {:width (.width texture) :height (.height texture)})

(extend-protocol protocols/Datafiable
  Mesh
  (datafy [mesh]
    (cond-> (inline (rows-of 3 (.positions mesh)) (rows-of 3 (.triangles mesh)))
      (pos? (.lineCount mesh)) (assoc :lines (rows-of 2 (.lines mesh)))
      (.colors mesh) (assoc :colors (rows-of 3 (.colors mesh)))))

  Part
  (datafy [part]
    (cond-> {:name (.name part) :mesh (.mesh part) :matrix (vec (.matrix part))}
      (.color part) (assoc :color (vec (.color part)))
      (.texture part) (assoc :texture (.texture part))))

  Model
  (datafy [model]
    {:sources (mapv str (.sources model))
     :parts (vec (.parts model))
     :cameras (mapv (memfn ^Camera name) (.cameras model))
     :warnings (vec (.warnings model))})

  Texture
  (datafy [texture] (texture-summary texture)))

(defmethod print-method Mesh [mesh out]
  (write-tagged out "mesh" (mesh-summary mesh)))

(defmethod print-method Part [^Part part out]
  (write-tagged out "part" (merge {:name (.name part)} (mesh-summary (.mesh part)))))

(defmethod print-method Model [^Model model out]
  (write-tagged out "model" {:file (str (first (.sources model))) :parts (count (.parts model))}))

(defmethod print-method Texture [texture out]
  (write-tagged out "texture" (texture-summary texture)))
