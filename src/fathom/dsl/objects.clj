(ns fathom.dsl.objects
  "Internal. Objects and groups for fathom.dsl. A group is only a prefix of ids: :table holds :table.leg."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.pipeline.passes :as passes]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]
   [fathom.scene.patch :as patch]
   [fathom.scene.schema :as schema]
   [fathom.scene.shared :as shared]))

(def ^:private transform-keys [:translate :rotate :scale :matrix])

(defn- steps [transform]
  (if (sequential? transform) transform (some-> (not-empty transform) vector)))

(defn- then-transform
  "`object` with the transforms of `options` acting after its own."
  [object options]
  (let [all (into [] (mapcat steps) [(:transform object) (:transform options) (select-keys options transform-keys)])]
    (cond-> object (seq all) (assoc :transform (if (next all) all (first all))))))

(defn- state-of [id options]
  (apply dissoc ((rule/where (some-fn nil? map?) "a map of options") [:objects id] options) :transform transform-keys))

(defn- override
  "As for a scene's keys, but a mesh is replaced whole."
  [general specific]
  (merge (passes/override general (dissoc specific :mesh)) (select-keys specific [:mesh])))

(defn- scene? [thing]
  (:objects (cond-> thing (var? thing) deref)))

(defn single
  "The object `id` of a `shape`."
  [id shape options]
  (when (scene? shape)
    (error/fail! "The shape of " (error/brief id) " is a scene. Use group to add a scene's objects."))
  (then-transform (merge {:id id :mesh shape} (state-of id options)) options))

(defn- member-id [id inner-id]
  (let [text (str (schema/id-text id) "." (schema/id-text inner-id))]
    ;; A part's name may hold anything, and a keyword with a space in it would not read back.
    (if (re-matches #"\p{Alpha}[\w.?!-]*" text) (keyword text) text)))

(defn- self-contained
  "Returns `holder` with the mesh and the textures that it shares with the rest of `scene` spelt out."
  [scene holder]
  (let [spell (fn [holder k table]
                (cond-> holder (k holder) (update k #(second (shared/resolve scene table [k] %)))))]
    (cond-> (-> holder (spell :mesh :meshes) (spell :texture :textures))
      (:parts holder) (update :parts update-vals (partial self-contained scene)))))

(defn grouped
  "The objects of the scene `members` as the group `id`. Their own keys win over their scene's, and those over `options`."
  [id members options]
  (let [members (schema/scene [] (file/as-scene members))
        common (passes/override (or (state-of id options) {}) (select-keys members (keys schema/inherited)))]
    (when (:passes members)
      (error/fail! "The members of " (error/brief id) " have :passes, which a group cannot hold."))
    (map-indexed (fn [index object]
                   (-> (override common (self-contained members object))
                       (assoc :id (member-id id (patch/object-id index object)))
                       (then-transform options)))
                 (:objects members))))

(defn repeated
  "The scene of a copy of `thing` at each of `placements`, with their numbers for ids."
  [thing placements]
  (let [place (if (scene? thing) grouped (comp vector single))]
    {:objects (into []
                    (comp (map-indexed #(place %1 thing %2)) cat)
                    ((rule/where sequential? "a sequence of options") ['placements] placements))}))

(defn- member-test
  "A predicate for the object `id` and the members of the group `id`."
  [id]
  (let [text (schema/id-text id)
        prefix (str text ".")]
    (fn [object]
      (when-some [own (some-> (:id object) schema/id-text)]
        (or (= text own) (str/starts-with? own prefix))))))

(defn put
  "`scene` with `objects` where the object or group `id` is, or else at the end."
  [scene id objects]
  (let [scene (file/as-scene scene)
        member? (member-test id)
        [before after] (split-with (complement member?) (:objects scene))]
    (assoc scene :objects (into [] cat [before (schema/objects [:objects] objects) (remove member? after)]))))

(defn- replace-members
  "`scene` with each member of `id` replaced by the objects that `f` gives for it."
  [scene id f]
  (let [{:keys [objects] :as scene} (file/as-scene scene)
        member? (member-test id)]
    (when-not (some member? objects)
      (error/fail! "No object or group has the id " (error/brief id) ". "
                   (some->> (seq (keep :id objects)) (error/suggestion id))))
    (assoc scene :objects (into [] (mapcat #(if (member? %) (f %) [%])) objects))))

(defn change [scene id options]
  (let [state (state-of id options)]
    (replace-members scene id #(schema/objects [:objects] [(then-transform (override % state) options)]))))

(defn without [scene id]
  (replace-members scene id (constantly nil)))
