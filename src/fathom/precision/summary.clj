(ns fathom.precision.summary
  "Internal. What the precision command finds, as data."
  {:no-doc true}
  (:require
   [fathom.number :as number]
   [fathom.precision :as precision]
   [fathom.precision.gap :as gap]
   [fathom.precision.model :as model]
   [fathom.presets :as presets]
   [fathom.scene.patch :as patch]))

(set! *warn-on-reflection* true)

(defn row
  "The figures of `scene` at `d`, or only that it is :clipped? there."
  [scene d]
  (let [model (model/of scene)]
    (if (model/between-planes? model d)
      {:distance d
       :window-depth (model/window-depth model d)
       :code (model/code model d)
       :resolution (model/resolution model d)
       :first-order (model/first-order model d)
       :safe-gap (gap/safe-gap scene d)
       :step-in-pixels (/ (model/resolution model d) (model/pixel-size model d))
       :range-used (model/share model d)}
      {:distance d :clipped? true})))

(defn- landmarks
  "The planes, and round distances between them."
  [model]
  (let [near (model/near model)
        far (model/farthest-shown model)
        between (if (< 0 (* 30 near) far)
                  (let [exponents (range (inc (Math/floor (Math/log10 near))) (Math/log10 far))]
                    (map #(Math/pow 10 %) (take-nth (inc (quot (count exponents) 7)) exponents)))
                  (map #(+ near (* % (- far near))) [0.25 0.5 0.75]))]
    (into [near far] (comp (map #(number/round-to % 2)) (filter #(< near % far))) between)))

(def ^:private reversed-float
  {[:projection :reversed?] true
   [:projection :clip-range] :zero-to-one
   [:depth-range] {:near 0 :far 1}
   [:depth-buffer :format] :float32
   [:depth-buffer :encoding] :projective})

(defn- engine [model]
  (presets/engines (get-in model [:settings :preset])))

(defn- available?
  "Returns true unless `model` has the preset of an engine that cannot be given this buffer."
  [model fix]
  (if-let [{:keys [fixes]} (engine model)]
    (and (contains? fixes ({:log :log-depth} fix fix))
         ;; The engines take the logarithm of clip w, which is constant in a parallel projection.
         (or (not= :log fix) (.perspective (model/mapping model))))
    true))

(defn alternatives
  "Returns other buffers for the planes of `model`, as [fix scene] pairs.
  One that it has already, or that its engine lacks, is left out."
  [model]
  (let [own (model/depth-keys model)
        {:keys [format encoding]} (:depth-buffer own)
        {:keys [reversed? clip-range]} (:projection own)
        finite? (< (model/far model) ##Inf)]
    (for [[fix changes applies?]
          [[:reversed-float reversed-float (not (and reversed? (= :zero-to-one clip-range) (= :float32 format)))]
           [:log {[:depth-buffer :encoding] :log} (and finite? (pos? (model/near model)) (not= :log encoding))]
           [:linear {[:depth-buffer :encoding] :linear} (and finite? (model/hyperbolic? model))]]
          :when (and applies? (available? model fix))]
      [fix (patch/apply-to own changes)])))

(defn- limits [scene model d gap options]
  (let [needed (if (:safe? options) gap/safe-gap precision/resolution)]
    (cond-> {:greatest-distance (gap/greatest-distance scene gap options)}
      d (assoc :nearest-near (gap/nearest-near scene d gap options)
               :fewest-bits (gap/fewest-bits scene d gap options)
               :buffers (vec (for [[fix other] (alternatives model)
                                   :when (and (model/between-planes? model d) (<= (needed other d) gap))]
                               fix))))))

(defn- verdict [model {:keys [distance clipped? resolution safe-gap]} gap]
  (cond
    (or clipped? (< (- distance gap) (model/near model))) :clipped
    (< gap resolution) :unresolved
    (< gap safe-gap) :marginal
    :else :safe))

(defn- question
  "The limits within which `gap` :resolves and is :safe. With a distance `d`, also the row :at it and the :verdict."
  [scene model d gap]
  (let [here (when d (row scene d))]
    (cond-> {:gap gap :resolves (limits scene model d gap nil) :safe (limits scene model d gap {:safe? true})}
      d (assoc :verdict (verdict model here gap) :at here))))

(defn of
  "The set-up of `scene`, its :rows at landmarks and at the `distances`, and the :gaps: an answer for each distance."
  [scene distances gap]
  (let [model (doto (model/of scene) model/check-range!)
        distances (mapv #(model/distance model :at %) distances)]
    (cond-> (merge {:version 1
                    :set-up (model/depth-keys model)
                    :bits-lost (precision/bits-lost scene)
                    :rows (mapv #(row scene %) (into (sorted-set) (concat (landmarks model) distances)))}
                   (select-keys (precision/estimates scene (model/near model)) [:worst-case :crude-worst-case]))
      (engine model) (assoc :engine (:name (engine model)))
      gap (assoc :gaps (mapv #(question scene model % gap) (or (seq distances) [nil]))))))
