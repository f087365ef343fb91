(ns fathom.sweep.kept
  "Internal. The pictures and depth arrays that a sweep keeps, in a folder for each case."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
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
             :exr ["eye-depth.exr"]))

(def kinds (keys files-by-kind))

(def ^:private always-exported #{:color :depth :window-depth :eye-depth})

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
  [{kept :keep} out row]
  (when-not (:error row)
    (map #(io/file (folder out (:case row)) %) (mapcat files-by-kind kept))))

(defn whole?
  "Returns true when every file of `row` is in `out`."
  [experiment out row]
  (every? #(pos? (.length ^File %)) (files experiment out row)))

(defn contents
  "The :files that `experiment` keeps of `frame`, for fathom.io.output/write-files!, and their :warnings."
  [{kept :keep :keys [png-scale]} frame]
  (let [options (export/check-options {:export (remove always-exported kept) :png-scale png-scale})
        wanted? (set (mapcat files-by-kind kept))]
    (update (export/frame-files frame options) :files #(filterv (comp wanted? first) %))))
