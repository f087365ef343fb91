(ns fathom.advice.offset
  "Internal. The polygon offset. It grows from the least, and parts decals that lie on each other layer by layer.

  A pull is an offset's [factor units], counted toward the eye whichever way depth runs."
  {:no-doc true}
  (:require
   [fathom.advice.buffer :as buffer]
   [fathom.advice.code.node :as node]
   [fathom.advice.fights :as fights]
   [fathom.advice.state :as state]
   [fathom.check :as check]
   [fathom.number :refer [text]]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.buffer DepthFormat)
   (fathom.mesh Mesh)))

(set! *warn-on-reflection* true)

(defn- toward-eye
  "Returns the sign of an offset that pulls `surface` toward the eye."
  [plan surface]
  (if (:increasing? (state/pass-of plan surface)) -1 1))

(defn pull [plan surface]
  (mapv #(* (toward-eye plan surface) (get-in surface [:state :polygon-offset %] 0)) [:factor :units]))

(defn- eased
  "Returns an offset that reaches too far, cut to one unit, or from there to none."
  [offset]
  (if (some #(< 1 (abs %)) offset) (mapv #(max -1 (min 1 %)) offset) [0 0]))

(defn- units-without-slope
  "Returns the power of two that covers all of a fight's margin, as units must where an offset has no factor."
  [{:keys [step] :as fight}]
  (let [steps (/ (* 2 (::check/clearance fight)) (max step Double/MIN_NORMAL))]
    (if (< 1 steps 1e6) (* 2 (Long/highestOneBit (long steps))) 1)))

(defn- ahead-of
  "Returns the next pull to try for a surface that must win against one with the pull `other`."
  [{:keys [slope? first-units]} fight [factor units] [other-factor other-units]]
  (let [ahead? (and (> units other-units) (or (not slope?) (> factor other-factor)))]
    [(cond
       (not slope?) 0
       (and ahead? (#{:lines :snapping} (:detail fight))) (inc factor)
       :else (max factor (inc other-factor)))
     (if ahead?
       (+ other-units (* 4 (- units other-units)))
       (max units (+ other-units (if slope? first-units (units-without-slope fight)))))]))

(defn- within-reach?
  "Returns false for units that pull a surface so far that it would show through what stands before it."
  [fight [_ units]]
  (or (<= units 16) (<= (* units (:step fight)) (* fights/longest-shift (fights/farthest [fight])))))

(defn- faces? [{:keys [state part]}]
  (and (not (:wireframe? state)) (pos? (.triangleCount ^Mesh (:mesh part)))))

(defn- instanced-mesh
  "Returns the mesh that a surface is an instance of, in a capture or a glTF file. Instances share one offset."
  [{:keys [name part]}]
  (if-let [origin (node/gltf-origin part)]
    (when (nat-int? (.instance origin)) [(.node origin) (.primitive origin)])
    (second (re-matches #"(?s)(.*)\[\d+\](?:\{\d+\})?" (schema/id-text name)))))

(defn- next-pulls
  "Returns the [surfaces pull] that `fight` calls for."
  [{:keys [preset] :as terms} plan fight]
  (let [[front back] ((juxt fights/front fights/back) fight)
        own (pull plan (last front))
        other (some->> (last back) (pull plan))]
    (cond
      ;; An offset does not reach lines, so the faces go back.
      (= :lines (:detail fight)) (when-let [faces (first (filter #(some faces? %) [back front]))]
                                   [[faces (mapv - (ahead-of terms fight (mapv - (pull plan (last faces))) [0 0]))]])
      (::check/sunk? fight) [[front (mapv - own)]]
      (= :state (:cause fight)) (cond-> []
                                  (some pos? other) (conj [back (eased other)])
                                  (some neg? own) (conj [front (eased own)]))
      (and (#{:three-js :babylon} preset) (some-> (instanced-mesh (first front)) (= (instanced-mesh (first back))))) nil
      (fights/separable? fight) (let [next (ahead-of terms fight own other)]
                                  (when (within-reach? fight next) [[front next]])))))

(defn- step
  "Returns the patch that takes the offsets in the fights of a check one step further."
  [terms {:keys [plan fights]}]
  (into {} (for [[surfaces [factor units]] (sort-by #(mapv abs (second %)) (mapcat #(next-pulls terms plan %) fights))
                 surface surfaces
                 :let [sign (toward-eye plan surface)]]
             [(conj (:path surface) :polygon-offset) {:factor (* sign factor) :units (* sign units)}])))

(defn- summary [fights patch]
  (str (if (every? #(= :lines (:detail %)) fights)
         "Push the faces behind their outlines with a polygon offset: "
         "Set a polygon offset: ")
       (fights/listed (for [[path {:keys [factor units]}] (sort-by (comp fights/owner key) patch)]
                        (str "factor " (text factor 9) " and units " (text units 9) " on " (fights/owner path))))
       "."))

(defn polygon-offset [{:keys [engine preset]} checked]
  (let [terms {:preset preset
               :slope? (or (nil? engine) (contains? (:offset engine) :factor))
               ;; In a buffer as fine as float32, rounding alone is worth a few steps.
               :first-units (if (< (.bits ^DepthFormat (get-in checked [:model :format])) 24) 1 4)}
        after (fn after [before failing]
                (let [patch (merge before (step terms failing))]
                  (when (not= patch before)
                    {:patch patch :summary (summary (:fights checked) patch) :stronger #(after patch %)})))]
    (when-not (buffer/ignores-offsets? checked)
      (after {} checked))))
