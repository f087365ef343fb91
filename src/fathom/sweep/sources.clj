(ns fathom.sweep.sources
  "Internal. The files that the cases of an experiment read."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.scene.cache :as cache]
   [fathom.scene.file :as file]
   [fathom.sweep.axes :as axes]
   [fathom.sweep.cases :as cases]
   [fathom.sweep.function :as function])
  (:import
   (fathom.io.model MeshFiles)))

(set! *warn-on-reflection* true)

(defn- named-by [scene]
  (let [found (volatile! [])]
    (file/map-files scene #(do (vswap! found conj (str %)) %))
    @found))

(defn- unless-refused [f]
  (try
    (f)
    (catch clojure.lang.ExceptionInfo e
      (when-not (error/bad-input? e) (throw e)))))

(defn- mesh-file? [file]
  (MeshFiles/isMeshFile (output/as-path file)))

(defn- with-companions
  "`file`, and the materials, textures and buffers that it brings in. A broken one fails its own cases."
  [file]
  (cons file (when (mesh-file? file)
               (unless-refused #(sort (map str (.sources (cache/model file))))))))

(defn check-shared!
  "Throws if a mesh that :vary leaves in every case cannot be read."
  [{:keys [scene axes] :as experiment}]
  (let [in-case (fn [number] (set (unless-refused #(named-by (cases/scene experiment number)))))]
    (->> (named-by scene)
         (filter (every-pred mesh-file? (in-case 0) (in-case (dec (cases/total axes)))))
         (remove (set (axes/files axes)))
         (run! cache/model))))

(defn all
  "Every file that a case may read, in an order that depends on the experiment alone."
  [{:keys [scene function axes] :as experiment}]
  (into [] (comp (remove nil?) (distinct) (mapcat with-companions) (distinct))
        (concat (if function
                  (cons (function/source-file function)
                        (map #(.getCanonicalPath (io/file %)) (mapcat named-by (cases/ends experiment))))
                  (named-by scene))
                (axes/files axes))))

(defn- stamp [file]
  (let [file (io/file file)]
    [(.lastModified file) (.length file)]))

(defn watch
  "A function of the files that a case used, which refuses to go on if one has changed since now.
  Given nil, as for a case that failed and may have read half a file, it looks at all of `files`."
  [files]
  (let [stamps (zipmap files (map stamp files))]
    (fn [used]
      (doseq [file (or used files)
              :when (some-> (stamps file) (not= (stamp file)))]
        (error/fail! file " changed while the sweep ran.")))))
