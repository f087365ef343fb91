(ns fathom.advice.objects
  "Internal. Fixes to single objects: a polygon offset, and a move.

  Each is one step, to be taken again on what is left until the fights end. So an offset grows from the
  least, and decals that lie on each other are parted layer by layer."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.state :as state]
   [fathom.check :as check]
   [fathom.number :as number :refer [text]]
   [fathom.pipeline.transform :as transform :refer [vector3 xyz]]
   [fathom.scene.schema :as schema])
  (:import
   (org.joml Matrix4d Matrix4dc Vector3d)))

(set! *warn-on-reflection* true)

(defn listed
  "The first few of `phrases`, joined, and how many more there are."
  [phrases]
  (str (str/join "; " (take 3 phrases)) (when (< 3 (count phrases)) (str "; and " (- (count phrases) 3) " more"))))

(defn owner
  "The name of the object or part that a patch `path` leads into."
  [path]
  (let [[_ id _ part] (drop-while #(not= :objects %) path)]
    (str (schema/id-text id) (when (some #{:parts} path) (str "/" part)))))

(defn- between-two?
  "Returns true for a fight that a change to one side can end: not of a part with itself, or with the background."
  [fight]
  (and (not= (:front fight) (:back fight)) (seq (::check/back (meta fight)))))

(defn- toward-eye
  "The sign of an offset that pulls `surface` toward the eye."
  [plan surface]
  (if (:increasing? (state/pass-of plan surface)) -1 1))

(defn- pull
  "The [factor units] of `surface`, counted toward the eye."
  [plan surface]
  (mapv #(* (toward-eye plan surface) (get-in surface [:state :polygon-offset %] 0)) [:factor :units]))

(defn- eased
  "An offset that reaches too far, cut to one unit, or from there to none."
  [offset]
  (if (some #(< 1 (abs %)) offset) (mapv #(max -1 (min 1 %)) offset) [0 0]))

(defn- next-pulls
  "The [surfaces pull] that `fight` calls for."
  [plan fight]
  (let [{::check/keys [front back sunk?]} (meta fight)
        [factor units :as own] (pull plan (last front))
        [back-factor back-units :as other] (some->> (last back) (pull plan))]
    (cond
      sunk? [[front (mapv - own)]]
      (= :state (:cause fight)) (cond-> []
                                  (some pos? other) (conj [back (eased other)])
                                  (some neg? own) (conj [front (eased own)]))
      (between-two? fight) [[front [(max factor (inc back-factor))
                                    (if (and (> factor back-factor) (> units back-units))
                                      (+ back-units (* 2 (- units back-units)))
                                      (max units (inc back-units)))]]])))

(defn offset-step
  "The patch that takes the offsets in the fights of `checked` one step further."
  [{:keys [plan fights]}]
  (into {} (for [[surfaces [factor units]] (sort-by second (mapcat #(next-pulls plan %) fights))
                 surface surfaces
                 :let [sign (toward-eye plan surface)]]
             [(conj (:path surface) :polygon-offset) {:factor (* sign factor) :units (* sign units)}])))

(defn offset-summary [_checked patch]
  (str "Set a polygon offset: "
       (listed (for [[path {:keys [factor units]}] (sort-by (comp owner key) patch)]
                 (str "factor " (text factor) " and units " (text units) " on " (owner path))))
       "."))

(defn- clear-of
  "`shift`, lengthened along the normal of `fight` until it is clear of it."
  [^Vector3d shift fight]
  (let [{::check/keys [normal clearance]} (meta fight)
        missing (- (* 1.2 clearance) (abs (.dot shift (vector3 normal))))]
    (if (< 0 missing ##Inf) (.fma shift (double (number/ceil-to missing 2)) (vector3 normal)) shift)))

(defn- moved
  "The patch entry that moves `surface` by `shift` in the world."
  [{:keys [path transform ^Matrix4dc parent]} ^Vector3d shift]
  (let [local (xyz (cond->> (Vector3d. shift) parent (.transformDirection (.invertAffine parent (Matrix4d.)))))
        ;; Three digits of the move are plenty, and keep noise out of the other axes.
        grain (Math/pow 10 (- (Math/floor (Math/log10 (reduce max (map abs local)))) 2))
        add #(mapv (fn [a b] (number/round-to (+ a (* grain (Math/rint (/ b grain)))) 15)) % local)]
    (if (sequential? transform)
      [(conj path :transform) (conj (vec transform) {:translate (add [0 0 0])})]
      [(conj path :transform :translate) (add (:translate transform [0 0 0]))])))

(def ^:private longest-move
  "As a share of the distance from the eye. An object that moves farther is no longer where it was meant to be."
  0.02)

(defn move-step
  "The patch that moves the front of each fight in `checked` clear of its back."
  [{:keys [fights]}]
  (into {} (for [fights (vals (group-by :front (filter #(and (between-two? %) (not= :state (:cause %))) fights)))
                 :let [^Vector3d shift (reduce clear-of (Vector3d.) fights)
                       distance (reduce max (map abs (mapcat :eye-depth fights)))]
                 :when (< 0 (.length shift) (* longest-move distance))
                 [_ surfaces] (group-by :path (::check/front (meta (first fights))))
                 ;; Objects that share an id can be given only one transform.
                 :when (apply = (map :transform surfaces))]
             (moved (first surfaces) shift))))

(defn shifts
  "For each surface that `patch` moves in `plan`, its :name and its :shift in the world."
  [plan patch]
  (let [surfaces (into {} (map (juxt :path identity)) (get-in plan [:objects :surfaces]))]
    (for [[path value] (sort-by (comp owner key) patch)
          :when (some #{:transform} path)
          :let [{:keys [transform parent]} (surfaces (vec (take-while #(not= :transform %) path)))
                origin #(.getTranslation (transform/product parent (transform/matrix %)) (Vector3d.))
                after (if (= :translate (peek path)) (assoc transform :translate value) value)]]
      {:name (owner path) :shift (.sub ^Vector3d (origin after) ^Vector3d (origin transform))})))

(defn move-summary [{:keys [plan]} patch]
  (str "Move "
       (listed (for [{:keys [name ^Vector3d shift]} (shifts plan patch)]
                 (str name " by " (text (.length shift) 2)
                      ", along [" (str/join " " (map #(text % 2) (xyz (.normalize shift (Vector3d.))))) "]")))
       "."))
