(ns fathom.dsl.settings
  "Internal. A scene's top-level keys for fathom.dsl, checked as they are set."
  {:no-doc true}
  (:require
   [fathom.pipeline.projection :as projection]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]
   [fathom.scene.schema :as schema]))

(set! *warn-on-reflection* true)

(defn put [scene k value]
  (schema/settings [] (assoc (file/as-scene scene) k value)))

(defn amend
  "Returns `scene` with `value` merged into the map at `k`. A value that is no map stands for the entry `main-key`."
  [scene k main-key value]
  (let [scene (file/as-scene scene)]
    (put scene k (merge (get scene k) (if (map? value) value {main-key value})))))

(defn- check-given!
  "Throws if the keys `given` of the projection of `scene` cannot be right. A later call may still replace the others."
  [{:keys [projection]} given]
  (projection/check-stated! (select-keys projection (cons :type given))))

(defn lens [scene type options]
  (let [scene (file/as-scene scene)
        options ((rule/where map? "a map") [:projection] options)
        old (:projection scene)
        kept (if (= type (:type old)) old (select-keys old [:near :far :reversed? :clip-range :clamp?]))]
    (doto (put scene :projection (merge kept options {:type type}))
      (check-given! (keys options)))))

(defn planes [scene near far]
  (let [{:keys [projection] :as scene} (amend scene :projection nil {:near near :far far})]
    ;; With no type yet, the scene may still become orthographic, where a plane may lie behind the eye.
    (when (or (:type projection) (and near far (<= (:far projection) near)))
      (check-given! scene [:near :far]))
    scene))

(def ^:private orbit-rule
  (rule/table {:azimuth rule/number :elevation rule/number :distance rule/positive :target rule/point}))

(defn orbit-camera [place up-axis]
  (let [{:keys [azimuth elevation distance target] :or {azimuth 0 elevation 20 distance 5 target [0 0 0]}}
        (orbit-rule ['orbit] place)
        [around above] (map #(Math/toRadians %) [azimuth elevation])
        level (* distance (Math/cos above))
        [right up front] [(* level (Math/sin around)) (* distance (Math/sin above)) (* level (Math/cos around))]]
    {:eye (mapv + target (if (= :z up-axis) [right (- front) up] [right up front])) :target target}))
