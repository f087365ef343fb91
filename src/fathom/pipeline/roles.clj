(ns fathom.pipeline.roles
  "Internal. The parts of a model that an engine never draws together: colliders, and levels of detail.
  They are known by their names. A scene's ::level says what to draw: one level, or :all but the colliders."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.number :as number]
   [fathom.scene.schema :as schema]))

(def ^:private reader-suffix
  "What a reader adds to a node's name: a material or Blender's .001, and a number for a second of that name."
  "((?:\\..*)?(?:-\\d+)?)$")

(def ^:private collider
  "Unreal's prefixes, and Godot's suffixes."
  (re-pattern (str "^U(?:CX|BX|SP|CP)_|(?i)[-_$](?:colonly|convcolonly|navmesh|noimp)" reader-suffix)))

(def ^:private level-of-detail
  (re-pattern (str "^(.*?)(?:[_. -]|^|(?<=[a-z\\d])(?=L)|(?=lod\\d))(?i:lod)[_ ]?(\\d{1,2})" reader-suffix)))

(defn- family
  "Returns what the levels of one thing share, and this part's number among them."
  [{{:keys [model name]} :part}]
  (when-let [[_ stem digits] (and model (re-matches level-of-detail name))]
    [[(System/identityHashCode model) stem] (parse-long digits)]))

(defn with-levels
  "Returns `surfaces`, each with :levels, which has a bit for each level that draws it. A collider has none.
  A thing stays at its last level, and what has no levels is drawn at all of them."
  [surfaces]
  (let [families (map family surfaces)
        numbers (update-vals (group-by first (filter some? families)) #(vec (into (sorted-set) (map second) %)))]
    (mapv (fn [{{:keys [model name]} :part :as surface} [thing number]]
            (let [rank (min 62 (count (take-while #(< % number) (numbers thing))))]
              (assoc surface :levels (cond
                                       (and model (re-find collider name)) 0
                                       (= number (peek (numbers thing))) (bit-shift-left -1 rank)
                                       :else (bit-shift-left 1 rank)))))
          surfaces
          families)))

(defn drawn? [level {:keys [levels] :or {levels -1}}]
  (if (int? level) (bit-test levels level) (not (zero? levels))))

(defn at-level
  "Returns `scene` with one `level` of detail, or :all, and without its colliders; but as it is for :roles false."
  [scene options level]
  (cond-> scene (not (false? (:roles options))) (assoc ::level level)))

(defn not-drawn
  "Returns the :part and the :role of each of `surfaces` that the finest level leaves out."
  [surfaces]
  (into [] (comp (remove (partial drawn? 0))
                 (map (fn [{:keys [name levels]}] {:part name :role (if (zero? levels) :collider :level-of-detail)}))
                 (distinct))
        surfaces))

(defn sentence
  "Returns a sentence on the parts that are `not-drawn`, or nil. `fate` is what became of the coarser levels."
  [not-drawn fate]
  (when (seq not-drawn)
    (let [{colliders :collider coarse :level-of-detail} (group-by (comp keyword :role) not-drawn)
          some-of (fn [parts noun]
                    (str (number/counted (count parts) noun) " (" (schema/id-text (:part (first parts)))
                         (when (next parts) " and others") ")"))]
      (str "Going by their names, "
           (str/join ", and " (concat (when colliders [(str (some-of colliders "collider") " went undrawn")])
                                      (when coarse [(str (some-of coarse "coarser part") " " fate)])))
           ". :roles false draws every part together."))))
