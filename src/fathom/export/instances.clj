(ns fathom.export.instances
  "Internal. Which surfaces are one thing: an object of the scene or a node of a model, whatever its materials."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.mesh Material Origin$Gltf)))

(set! *warn-on-reflection* true)

(defn- node-of
  "Returns what tells the node of a model's `part` from the others, and its name."
  [{:keys [name origin ^Material material]}]
  (let [suffix (str "." (some-> material .name))
        stem (if (and (str/ends-with? name suffix) (not= name suffix)) (subs name 0 (- (count name) (count suffix))) name)]
    (if (instance? Origin$Gltf origin)
      (let [^Origin$Gltf origin origin]
        [[(.node origin) (.instance origin)] (or (not-empty (.nodeName origin)) stem)])
      [stem stem])))

(defn- instance-of
  "Returns the same for a surface. A capture marks each material of an object as {m}."
  [{:keys [name object part parent transform]}]
  (let [label (schema/id-text object)
        [node node-name] (when (:model part) (node-of part))]
    (cond
      (nil? node) (repeat 2 (str/replace label #"\{\d+\}$" ""))
      (not= name object) [[object node] (str label "/" node-name)]
      ;; A model file's scene has an object for each part, under the part's own name.
      (= label (:name part)) [[(System/identityHashCode (:model part)) parent transform node] node-name]
      :else [label label])))

(defn names
  "Returns the name of the instance of each of `surfaces`. Namesakes are numbered from the second on."
  [surfaces]
  (let [instances (map instance-of surfaces)
        named (into {} (for [[text namesakes] (group-by second (distinct instances))
                             [index instance] (map-indexed vector namesakes)]
                         [instance (cond-> text (pos? index) (str "#" (inc index)))]))]
    (map named instances)))
