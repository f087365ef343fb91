(ns fathom.advice.move
  "Internal. The fix that moves the front of a fight clear of its back, along their normal."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.fights :as fights]
   [fathom.check :as check]
   [fathom.number :as number :refer [text]]
   [fathom.pipeline.passes :as passes]
   [fathom.pipeline.transform :as transform :refer [vector3 xyz]])
  (:import
   (fathom.draw Extent)
   (fathom.draw.state Projection)
   (org.joml Matrix4d Matrix4dc Vector3d)))

(set! *warn-on-reflection* true)

(defn- ordinary-clearance
  "Returns six steps of a 24-bit buffer at twice the distance of `fight`, behind the near plane of an ordinary camera."
  [^Extent extent fight]
  (let [near (min 0.1 (/ (.size extent) 100))
        distance (* 2 (fights/farthest [fight]))]
    (/ (* 6 distance distance) (* near (bit-shift-left 1 24)))))

(defn- snapping-clearance
  "Returns an eighth of a pixel at twice the distance of `fight`. That is safe on a GPU with only 4 subpixel bits."
  [{:keys [^Projection projection settings]} fight]
  (let [pixel (/ 2.0 (abs (.m11 (.matrix projection))) (get-in settings [:viewport :height]))]
    (* 0.125 pixel (if (.isPerspective projection) (* 2 (fights/farthest [fight])) 1))))

(defn- gaps
  "Returns functions from a fight to the gap that it needs, from the most generous on.

  Planes that fathom fitted to the model are far better than any user's, so they do not set the gap."
  [search {:keys [scene plan model]}]
  (let [{:keys [type near]} (:projection (passes/settings scene))
        moved (group-by fights/pair (mapcat (comp :fights :before) (:moved search)))
        finite? (fn [^double gap] (Double/isFinite gap))
        measured #(reduce max (::check/clearance %) (filter finite? (map ::check/clearance (moved (fights/pair %)))))
        anywhere #(max (* 1.4 (measured %)) (snapping-clearance model %))]
    (if (or near (#{:matrix :orthographic} type))
      [anywhere #(* 1.2 (::check/clearance %))]
      [#(max (anywhere %) (ordinary-clearance (get-in plan [:objects :extent]) %))])))

(defn- clear-of
  "Returns `shift`, lengthened along the normal of `fight` until it opens the `gap` that this needs."
  [gap ^Vector3d shift fight]
  (let [normal (vector3 (::check/normal fight))
        missing (- (gap fight) (abs (.dot shift normal)))]
    (if (< 0 missing ##Inf) (.fma shift (double (number/ceil-to missing 2)) normal) shift)))

(defn- moved
  "Returns the patch entry that moves `surface` by `shift` in the world."
  [{:keys [path transform ^Matrix4dc parent]} ^Vector3d shift]
  (let [local (xyz (cond->> (Vector3d. shift) parent (.transformDirection (.invertAffine parent (Matrix4d.)))))
        ;; Three digits of the move are plenty, and keep noise out of the other axes.
        grain (Math/pow 10 (- (Math/floor (Math/log10 (reduce max (map abs local)))) 2))
        add #(mapv (fn [a b] (number/round-to (+ a (* grain (Math/rint (/ b grain)))) 15)) % local)]
    (if (sequential? transform)
      [(conj path :transform) (conj (vec transform) {:translate (add [0 0 0])})]
      [(conj path :transform :translate) (add (:translate transform [0 0 0]))])))

(defn movable? [fight]
  (and (fights/separable? fight) (not= :state (:cause fight)) (not= :lines (:detail fight))))

(defn- step
  "Returns the patch that moves the front of each of `fights` by the first of `gaps` that is not too long."
  [gaps fights]
  (into {} (for [fights (vals (group-by :front (filter movable? fights)))
                 shift (->> (map #(reduce (partial clear-of %) (Vector3d.) fights) gaps)
                            (filter #(< 0 (.length ^Vector3d %) (* fights/longest-shift (fights/farthest fights))))
                            (take 1))
                 [_ surfaces] (group-by :path (fights/front (first fights)))
                 ;; Objects that share an id can be given only one transform.
                 :when (apply = (map :transform surfaces))]
             (moved (first surfaces) shift))))

(defn shifts
  "Returns each :surface that `patch` moves in `plan`, with its :shift in the world."
  [plan patch]
  (let [surfaces (into {} (map (juxt :path identity)) (get-in plan [:objects :surfaces]))]
    (for [[path value] (sort-by (comp fights/owner key) patch)
          :let [{:keys [transform parent] :as surface} (surfaces (vec (take-while #(not= :transform %) path)))
                origin #(.getTranslation (transform/product parent (transform/matrix %)) (Vector3d.))
                after (if (= :translate (peek path)) (assoc transform :translate value) value)]]
      {:surface surface :shift (.sub ^Vector3d (origin after) ^Vector3d (origin transform))})))

(defn- summary [plan patch]
  (str "Move "
       (fights/listed (for [{:keys [surface ^Vector3d shift]} (shifts plan patch)]
                        (str (fights/owner (:path surface)) " by " (text (.length shift) 2) ", along ["
                             (str/join " " (map #(text % 2) (xyz (.normalize shift (Vector3d.))))) "]")))
       "."))

(defn- proposal [checked gaps]
  (let [after (fn after [before failing]
                (let [patch (merge before (step gaps (:fights failing)))]
                  (when (not= patch before)
                    {:patch patch :summary (summary (:plan checked) patch) :stronger #(after patch %)
                     :milder #(some->> (next gaps) (proposal checked))})))]
    (after {} checked)))

(defn move [search checked]
  (proposal checked (gaps search checked)))
