(ns fathom.dsl.settings
  "Internal. A scene's top-level keys for fathom.dsl, checked as they are set, and the scene as a file."
  {:no-doc true}
  (:require
   [fathom.dsl.meshes :as meshes]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.output :as output]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]
   [fathom.scene.schema :as schema]))

(set! *warn-on-reflection* true)

(defn put [scene k value]
  (schema/settings [] (assoc (file/as-scene scene) k value)))

(defn amend
  "`scene` with `value` merged into the map at `k`. A value that is no map stands for the entry `main-key`."
  [scene k main-key value]
  (let [scene (file/as-scene scene)]
    (put scene k (merge (get scene k) (if (map? value) value {main-key value})))))

(defn lens [scene type options]
  (let [scene (file/as-scene scene)
        old (:projection scene)
        kept (if (= type (:type old)) old (select-keys old [:near :far :reversed? :clip-range :clamp?]))]
    (put scene :projection (merge kept ((rule/where map? "a map") [:projection] options) {:type type}))))

(def ^:private orbit-rule
  (rule/table {:azimuth rule/number :elevation rule/number :distance rule/positive :target rule/point}))

(defn orbit-camera [place up-axis]
  (let [{:keys [azimuth elevation distance target] :or {azimuth 0 elevation 20 distance 5 target [0 0 0]}}
        (orbit-rule ['orbit] place)
        [around above] (map #(Math/toRadians %) [azimuth elevation])
        level (* distance (Math/cos above))
        [right up front] [(* level (Math/sin around)) (* distance (Math/sin above)) (* level (Math/cos around))]]
    {:eye (mapv + target (if (= :z up-axis) [right (- front) up] [right up front])) :target target}))

(defn save! [scene path]
  (let [scene (schema/scene [] (file/as-scene scene))
        target (.toAbsolutePath (output/as-path path))
        folder (.getParent target)]
    (when-let [stranger (first (filter (some-fn fn? var? meshes/java-mesh?) (tree-seq coll? seq scene)))]
      (error/fail! "The scene holds " (error/brief stranger) ", which a file cannot."))
    (when-not (re-find #"(?i)\.edn$" (str target))
      (rule/refuse! ['path] (str path) ". It must end in .edn."))
    (output/write-files! folder {(str (.getFileName target)) (data/edn-text (file/for-folder scene folder))})
    (str path)))
