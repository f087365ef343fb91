(ns fathom.command.explain
  "Internal. The explain command."
  {:no-doc true}
  (:require
   [fathom.check.explain :as explain]
   [fathom.core :as core]
   [fathom.error :as error]
   [fathom.rule :as rule]))

(def options
  [[:scene "The scene or mesh file"]
   [:pixel "[x y] from the bottom left. The default is in the worst fight, or else in what a plane cuts away"]
   [:x "With :y, another way to give the pixel"]
   [:y "See :x"]
   [:patch "A map of key paths to values, which override the scene's"]])

(defn- telling-pixel [scene]
  (let [{:keys [fights clipped]} (core/check scene {:advice? false})]
    (:example (first (concat (filter :visible? fights) clipped fights)))))

(defn run
  "The history of the pixel."
  [{:keys [scene pixel x y patch]}]
  (when-not scene
    (error/fail! "explain needs a scene or a mesh file, as in: fathom explain scene.edn :pixel '[640 360]'"))
  (let [scene (core/patch scene patch)
        [x y] ((rule/tuple 2 (rule/whole 0 16383) "[x y], from the bottom left")
               [:pixel]
               (or pixel
                   (when (or x y) [x y])
                   (telling-pixel scene)
                   (error/fail! "This scene has no fight to explain. Choose a pixel, as in :pixel '[640 360]'.")))
        history (core/explain scene x y)]
    (println (str "Pixel [" x " " y "], in draw order:"))
    (run! println (explain/lines history))
    history))
