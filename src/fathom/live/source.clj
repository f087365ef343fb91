(ns fathom.live.source
  "Internal. What a window follows: a map, a frame, a function of time or a file, or a var or an atom with one."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.pipeline.frame :as frame]
   [fathom.scene.file :as file]
   [fathom.scene.patch :as patch]))

(set! *warn-on-reflection* true)

(defn- path? [value]
  (or (string? value) (instance? java.io.File value) (instance? java.nio.file.Path value)))

(defn- frame? [value]
  (instance? fathom.pipeline.frame.Frame value))

(defn- reference? [value]
  (instance? clojure.lang.IRef value))

(defn check!
  "Throws if a window cannot follow `source`."
  [source]
  (when-not ((some-fn map? frame? fn? path? reference?) source)
    (error/fail! (error/brief source) " cannot be shown. Give a scene, a frame, the path of a file, a function"
                 " from seconds to a scene, or a var or an atom that holds one of those.")))

(defn- latest
  "The var that now has the name of `v`. Reloading a namespace with tools.namespace makes new vars."
  [v]
  (let [var-name (symbol v)]
    (or (when (some-> (namespace var-name) symbol find-ns) (find-var var-name)) v)))

(defn value
  "Returns the scene that `source` now holds."
  [source]
  (->> (iterate #(deref (cond-> % (var? %) latest)) source)
       (take 16)
       (drop-while reference?)
       first))

(defn title
  "The name of `source` for the window."
  [source]
  (cond
    (var? source) (str source)
    (path? source) (str (.getFileName (output/as-path source)))
    (fn? source) "a function of time"
    (map? source) "a scene"
    (frame? source) "a frame"
    :else "an atom"))

(defn files
  "The files behind `value` if it is a path: itself, and those that its `scene`, which may be nil, names."
  [value scene]
  (when (path? value)
    (let [found (volatile! #{(str value)})]
      (when (map? scene)
        (file/map-files scene #(vswap! found conj %)))
      @found)))

(defn stamps
  "For each of `files`, a value that changes when it is saved."
  [files]
  (into {} (for [path files
                 :let [file (java.io.File. (str path))]]
             [path [(.lastModified file) (.length file)]])))

(defn load-value
  "The scene or the function of time that `value` stands for, with the patch `changes`."
  [value changes]
  (let [scene-of #(patch/apply-to (if (frame? %) (:scene (frame/plan %)) (file/as-scene %)) changes)]
    (if (fn? value) (comp scene-of value) (scene-of value))))
