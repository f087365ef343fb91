(ns fathom.scene.patch
  "Internal. Patches: maps from key paths to values."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.scene.schema :as schema])
  (:import
   (java.util IdentityHashMap)))

(set! *warn-on-reflection* true)

(defn object-id
  "The id of the object at `index`: its own, or else that index."
  [index object]
  (or (when (map? object) (:id object)) index))

(defn- places
  "A map from the text of each id in `objects` to its indices. `known` holds those made so far, by identity,
  so that a patch of a thousand objects does not search a thousand times."
  [^IdentityHashMap known objects]
  (or (.get known objects)
      (let [objects-vector (vec objects)
            found (group-by #(schema/id-text (object-id % (objects-vector %))) (range (count objects-vector)))]
        (.put known objects found)
        found)))

(defn- refuse! [path & reason]
  (apply error/fail! (error/brief path) " cannot be set: " reason))

(defn- missing-object! [path id objects]
  (refuse! path "no object has the id " (error/brief id) ". "
           (if (seq objects)
             (error/suggestion id (distinct objects))
             "There are no objects.")))

(def ^:private implied-vectors
  "What a path such as [:transform :translate 2] finds where the scene says nothing."
  {:translate [0 0 0] :rotate [0 0 0] :target [0 0 0]})

(declare put)

(defn- put-in-objects [objects [id & steps] {:keys [value path ^IdentityHashMap known] :as entry}]
  (let [found (places known objects)
        indices (or (found (schema/id-text id)) (missing-object! path id (map-indexed object-id objects)))
        changed (reduce #(update %1 %2 put steps entry) (vec objects) indices)]
    (when (and steps (not= :id (first steps)))
      (.put known changed found))
    (if (or steps (some? value)) changed (filterv some? changed))))

(defn- put [node [step & steps :as all] {:keys [value path] :as entry}]
  (cond
    (empty? all) value

    (sequential? node)
    (if (and (int? step) (< -1 step (count node)))
      (update (vec node) step put steps entry)
      (refuse! path (error/brief node) " has no item " (error/brief step) "."))

    (or (int? step) (not (or (nil? node) (map? node))))
    (refuse! path "the scene has " (if (nil? node) "no vector" (error/brief node))
             " where " (error/brief step) " would go. Set the whole value.")

    (and (= :objects step) steps) (update node :objects put-in-objects steps entry)

    :else (if-some [item (put (get node step (implied-vectors step)) steps entry)]
            (assoc node step item)
            (dissoc node step))))

(defn- holders
  "The paths of the scene and of each pass whose :objects have one with `id`."
  [scene id known]
  (for [holder (cons [] (map #(vector :passes %) (range (count (:passes scene)))))
        :when (contains? (places known (:objects (get-in scene holder))) (schema/id-text id))]
    holder))

(defn- put-entry [known scene [[head id :as path] value]]
  ;; An id reaches its object in whichever passes draw it.
  (let [scene (cond-> scene (seq? (:passes scene)) (update :passes vec))]
    (reduce #(put %1 (into %2 path) {:value value :path path :known known})
            scene
            (or (when (and (= :objects head) (some? id))
                  (or (seq (holders scene id known))
                      (missing-object! path id (mapcat #(map-indexed object-id (:objects %))
                                                       (cons scene (:passes scene))))))
                [[]]))))

(defn- turn
  "When an entry is applied. Shorter paths go first, but removing an object by its index renumbers those
  after it, so such removals go last and from the end."
  [[path value]]
  (if (and (nil? value) (int? (peek path)) (= :objects (peek (pop path))))
    [1 (- (peek path))]
    [0 (count path)]))

(defn checked
  "Returns `patch`, or refuses it if it is none."
  [patch]
  (when-not (and ((some-fn nil? map?) patch) (every? #(and (vector? %) (seq %)) (keys patch)))
    (error/fail! "The patch is " (error/brief patch) ". It must map key paths to values, as in"
                 " {[:projection :near] 0.5}."))
  patch)

(defn apply-to
  "`scene` with each path of `patch` set to its value, or removed for nil."
  [scene patch]
  (cond-> (reduce (partial put-entry (IdentityHashMap.)) scene (sort-by turn (checked patch)))
    ;; The note marks a precision that loading a model chose. From here on it is the user's.
    (or (contains? patch [:arithmetic :precision]) (contains? patch [:arithmetic])) (vary-meta dissoc ::float64-note)))
