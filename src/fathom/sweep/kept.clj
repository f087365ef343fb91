(ns fathom.sweep.kept
  "Internal. The pictures and depth arrays that a sweep keeps, in a folder for each case."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.export :as export]
   [fathom.rule :as rule])
  (:import
   (java.io File)
   (java.util Locale)))

(set! *warn-on-reflection* true)

(def ^:private files-by-kind
  (array-map :color ["color.png"]
             :depth ["depth.png"]
             :window-depth ["window-depth.npy"]
             :eye-depth ["eye-depth.npy"]
             :camera ["camera.json"]
             :pfm ["eye-depth.pfm"]
             :png16 ["eye-depth-16.png"]
             :ply ["points.ply"]
             :ids ["ids.png" "ids.json"]
             :exr ["eye-depth.exr"]
             :normals ["normals.npy"]
             :instances ["instances.png" "instances.json"]
             :stencil ["stencil.npy"]
             :ray-distance ["ray-distance.npy"]))

(defn- file-names
  "With :distance :ray, the formats that follow it hold that distance, and are named for it."
  [{kept :keep :keys [distance]}]
  (for [kind kept, file-name (files-by-kind kind)]
    (cond-> file-name (and (= :ray distance) (#{:pfm :png16 :exr} kind)) (str/replace "eye-depth" "ray-distance"))))

(def kinds (keys files-by-kind))

(def ^:private always-exported #{:color :depth :window-depth :eye-depth :ray-distance})

(defn rule
  "The rule for :keep. It gives the kinds in one order, however they were written."
  [path value]
  (let [given (cond
                (true? value) [:color :depth :window-depth :eye-depth :camera]
                (false? value) []
                (coll? value) (vec value)
                :else [value])]
    (filterv (set ((rule/each (rule/choice kinds)) path given)) kinds)))

(defn root ^File [out]
  (io/file out "cases"))

(defn folder ^File [out number]
  (io/file (root out) (String/format Locale/ROOT "%06d" (object-array [number]))))

(defn files
  "The files in `out` that belong to `row`. A case that failed has none."
  [experiment out row]
  (when-not (:error row)
    (map #(io/file (folder out (:case row)) %) (file-names experiment))))

(defn whole?
  "Returns true when every file of `row` is in `out`."
  [experiment out row]
  (every? #(pos? (.length ^File %)) (files experiment out row)))

(defn contents
  "The :files that `experiment` keeps of `frame`, for fathom.io.output/write-files!, and their :warnings."
  [{kept :keep :keys [png-scale distance] :as experiment} frame]
  (let [exported #(export/frame-files frame (export/check-options {:export %1 :png-scale png-scale :distance %2}))
        main (exported (remove always-exported kept) distance)
        rays (when (and (some #{:ray-distance} kept) (not= :ray distance)) (:files (exported [] :ray)))
        contents (into {} (concat rays (:files main)))]
    (assoc main :files (mapv #(find contents %) (file-names experiment)))))
