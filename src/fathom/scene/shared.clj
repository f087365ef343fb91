(ns fathom.scene.shared
  "Internal. The :meshes and :textures that a scene states once, and that its objects name with :shared."
  {:no-doc true}
  (:refer-clojure :exclude [resolve])
  (:require
   [fathom.error :as error]
   [fathom.rule :as rule]
   [fathom.scene.schema :as schema]))

(defn resolve
  "Returns the path and the value that `spec`, which is at `path`, stands for. `k` is :meshes or :textures."
  [settings k path spec]
  (if-let [shared-name (some-> (:shared spec) schema/id-text)]
    (let [table (get settings k)
          found (get table shared-name)]
      (cond
        (next spec) (rule/refuse! path spec ". With :shared, its other keys belong in " [k shared-name] ".")
        (nil? found) (rule/refuse! (conj path :shared) (:shared spec) ", which is not among the scene's " k ". "
                                   (when (seq table) (error/suggestion shared-name (sort (keys table)))))
        (:shared found) (rule/refuse! [k shared-name] found ". It cannot be :shared itself.")
        :else [[k shared-name] found]))
    [path spec]))
