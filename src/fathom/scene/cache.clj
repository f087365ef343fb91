(ns fathom.scene.cache
  "Internal. Models and textures, read once and again only when their file changes."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.io.output :as output])
  (:import
   (fathom.io Images)
   (fathom.io.model MeshFiles)
   (fathom.mesh Model Texture)
   (fathom.util Cached)
   (java.io File)
   (java.nio.file Path)))

(set! *warn-on-reflection* true)

(defonce ^:private entries (atom {}))

(defn- stamp [paths]
  (mapv (fn [^Path path]
          (let [^File file (.toFile path)]
            [(.lastModified file) (.length file)]))
        paths))

(defn- cached
  "Reads `file` with `read`. `sources` gives the files behind the result, which is kept while memory allows."
  [file read sources]
  (let [path (.normalize (.toAbsolutePath (output/as-path file)))
        k [path read]
        entry (get (swap! entries update k #(or % (volatile! nil))) k)]
    ;; Threads that want the same file wait for one read of it.
    (locking entry
      (let [{:keys [^Cached reference stamped]} @entry
            kept (some-> reference .get)]
        (if (and kept (= stamped (stamp (cons path (sources kept)))))
          kept
          (let [before (stamp [path])
                value (error/translating (read path))]
            (vreset! entry {:reference (Cached. value) :stamped (into before (stamp (sources value)))})
            value))))))

(defn- read-model [path] (MeshFiles/read path))
(defn- read-texture [path] (Images/texture path))

(defn model ^Model [file]
  (cached file read-model #(.sources ^Model %)))

(defn texture ^Texture [file]
  (cached file read-texture (constantly nil)))
