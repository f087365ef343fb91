(ns fathom.live.source
  "Internal. What a window follows: a map, a frame, an image, a function or a file, or a var or an atom with one."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.pipeline.frame :as frame]
   [fathom.scene.file :as file]
   [fathom.scene.patch :as patch]
   [fathom.scene.schema :as schema])
  (:import
   (java.awt.image BufferedImage)))

(set! *warn-on-reflection* true)

(defn- path? [value]
  (or (string? value) (instance? java.io.File value) (instance? java.nio.file.Path value)))

(defn- image? [value]
  (instance? BufferedImage value))

(defn- reference? [value]
  (instance? clojure.lang.IRef value))

(defn check!
  "Throws if a window cannot follow `source`."
  [source]
  (when-not ((some-fn map? schema/frame? image? fn? path? reference?) source)
    (error/fail! (error/brief source) " cannot be shown. Give a scene, a frame, an image, the path of a file, a function"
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
    (fn? source) "a function"
    (image? source) "an image"
    (map? source) "a scene"
    (schema/frame? source) "a frame"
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

(defn vars
  "Returns the vars that `scene` has as fragment functions."
  [scene]
  (let [inner #(when (map? %) (concat (:objects %) (:passes %) (vals (:targets %)) (vals (:parts %))))]
    (into #{} (comp (filter map?) (keep :fragment) (map #(:fn % %)) (filter var?)) (tree-seq map? inner scene))))

(defn- of-image
  "Returns a scene that is `image`, pixel for pixel, so that the window needs no other way to show one."
  [^BufferedImage image]
  {:viewport {:width (.getWidth image) :height (.getHeight image)}
   :camera {:eye [0 0 1] :target [0 0 0]}
   :projection {:type :orthographic :left -0.5 :right 0.5 :bottom -0.5 :top 0.5 :near 0 :far 2}
   :objects [{:id :image :mesh {:shape :quad} :texture image :shading {:type :unlit} :check? false}]})

(defn load-value
  "The scene, or the function that gives one, that `value` stands for, with the patch `changes`."
  [value changes]
  (let [scene-of #(patch/apply-to (cond
                                    (schema/frame? %) (:scene (frame/plan %))
                                    (image? %) (of-image %)
                                    :else (file/as-scene %))
                                  changes)]
    (if (fn? value) (comp scene-of value) (scene-of value))))
