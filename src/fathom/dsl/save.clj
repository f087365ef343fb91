(ns fathom.dsl.save
  "Internal. Writes a scene, a frame, a report, an array, an image or a chart as the one file that its extension names."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.output :as output]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.frame :as frame]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]
   [fathom.scene.schema :as schema]
   [fathom.view.kind :as kind]
   [fathom.view.origin :as origin])
  (:import
   (fathom.io Inputs)
   (fathom.io.depth Npy)))

(set! *warn-on-reflection* true)

(defn- scene-text [scene folder]
  (let [scene (schema/scene [] (file/as-scene scene))]
    (when-let [stranger (first (filter (complement data/plain?) (tree-seq coll? seq scene)))]
      (error/fail! "The scene holds " (error/brief stranger) ", which a file cannot."))
    (data/edn-text (file/for-folder scene folder))))

(defn- exported
  "Returns the content of the file that the render command calls `file-name`, and writes when `export` has `formats`."
  [frame file-name & formats]
  (let [options ((requiring-resolve 'fathom.export/check-options) {:export formats})]
    (get (into {} (:files ((requiring-resolve 'fathom.export/frame-files) frame options))) file-name)))

(defn- report-file [report extension folder]
  ((requiring-resolve 'fathom.view.report/file) report extension folder))

(defn- forms
  "Returns what `value` is called, and a function that gives its content for each extension."
  [value folder]
  (case (kind/of value)
    :scene ["a scene" {"edn" #(scene-text value folder)}]
    :frame ["a frame" {"png" #(exported value "color.png")
                       "npy" #(exported value "eye-depth.npy")
                       "pfm" #(exported value "eye-depth.pfm" :pfm)
                       "exr" #(exported value "eye-depth.exr" :exr)
                       "ply" #(exported value "points.ply" :ply)}]
    (:check :scan) ["a report" (into {} (for [extension ["edn" "json" "html"]]
                                          [extension #(report-file value extension folder)]))]
    :array ["an array" {"npy" (fn [] #(Npy/write [(double-array (count value) (seq value))] "<f8" (int-array (frame/shape value)) %))}]
    :image ["an image" {"png" (constantly value)}]
    :chart ["a chart" {"png" #((requiring-resolve 'fathom.io.chart/image) value)
                       "svg" #((requiring-resolve 'fathom.io.chart/svg) value)}]
    (error/fail! (error/brief value) " cannot be saved. Give a scene, a frame, a report, an array, an image or a chart.")))

(defn- inputs
  "Returns the files that a frame or a report was made from, which saving it must not replace."
  [value]
  (:sources (if (= :frame (kind/of value))
              (frame/plan value)
              (some-> (origin/scene value) pipeline/plan))))

(defn- one-of [extensions]
  (let [[final & others] (reverse (map #(str "." %) extensions))]
    (str (when others (str (str/join ", " (reverse others)) " or ")) final)))

(defn save! [value path]
  (let [target (.toAbsolutePath (output/as-path path))
        folder (.getParent target)
        [noun contents] (forms value folder)
        content (or (when folder (contents (Inputs/extension target)))
                    (rule/refuse! ['path] (str path) ". For " noun " it must end in " (one-of (keys contents)) "."))]
    (output/write-files! folder {(str (.getFileName target)) (content)} {:inputs (inputs value)})
    (str path)))
