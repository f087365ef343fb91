(ns fathom.pipeline.preset
  "Internal. The :preset of a scene, adapted to the keys that the scene states itself."
  {:no-doc true}
  (:require
   [fathom.presets :as presets]))

(def ^:private mirrored {:lequal :gequal :gequal :lequal})

(defn- takes-planes?
  "Returns false for a matrix, which holds its own planes, and for a parallel projection that they would not suit."
  [{:keys [type matrix]} preset]
  (case (or type (when matrix :matrix))
    :matrix false
    :orthographic (not= ##Inf (get-in preset [:projection :far]))
    true))

(defn settings
  "Returns the keys that the :preset of `scene` lays under it. Its compare turns round with the direction of depth."
  [{:keys [projection] :as scene}]
  (let [preset (get presets/by-name (:preset scene) {})
        reversed? (get-in preset [:projection :reversed?] false)]
    (cond-> preset
      (not (takes-planes? projection preset))
      (update :projection dissoc :near :far)

      (and (:depth-func preset) (not= reversed? (:reversed? projection reversed?)))
      (update-in [:depth-func :compare] mirrored)

      ;; Vulkan's clip y points down, so its programs negate the y scale to stay upright.
      (and (= :vulkan (:preset scene)) (some-> (:matrix projection) flatten (nth 5) neg?))
      (assoc-in [:projection :y-down?] true))))
