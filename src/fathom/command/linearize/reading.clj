(ns fathom.command.linearize.reading
  "Internal. A reading: a depth dump understood under one scene, layout and full scale."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.depth :as depth]
   [fathom.presets :as presets])
  (:import
   (fathom.draw.state Projection)
   (fathom.io.depth Dump Layout Linearized Linearized$Mappings)))

(set! *warn-on-reflection* true)

(defn layout-key [^Layout layout]
  (keyword (.key layout)))

(def layouts
  "The layouts that users can name, by keyword."
  (apply array-map (mapcat (juxt layout-key identity) (remove #{Layout/FLOAT64 Layout/CODES} (Layout/values)))))

(defn- with-implied-keys
  "Returns `scene` with the viewport of `dump`, and the depth `format` that the dump implies unless it states one."
  [{:keys [projection depth-buffer preset] :as scene} ^Dump dump format]
  (cond-> (update scene :viewport #(or % {:width (.width (.words dump)) :height (.height (.words dump))}))
    (and format (not preset))
    (update-in [:depth-buffer :format] #(or % format))

    ;; Linear depth often counts from the eye. No perspective starts there, and a parallel projection maps alike.
    (and (= :linear (:encoding depth-buffer)) (#{0 0.0} (:near projection)) (not (:type projection)))
    (assoc-in [:projection :type] :orthographic)))

(defn- depth-model [{:keys [projection objects passes camera preset] :as scene}]
  (let [{:keys [near far matrix]} (merge (:projection (presets/by-name preset)) projection)]
    ;; Any default would give distances that look right and are not.
    (when-not (or (and near far) matrix (seq objects) (seq passes) (:file camera))
      (error/fail! "linearize needs the planes that made the dump, as in :projection '{:near 0.1 :far 100}'.")))
  (when (some #(some % [:projection :depth-range]) passes)
    (error/fail! "[:passes] has projections of its own, and a dump does not say which wrote a pixel. Give just one."))
  (pipeline/depth-model scene))

(defn- mappings [{:keys [^Projection projection mapping settings]}]
  (let [oblique? (.isOblique projection)
        depth-range (depth/->range (:depth-range settings))]
    (reify Linearized$Mappings
      (at [_ x y] (if oblique? (.mappingAt projection x y depth-range) mapping)))))

(defn of
  "Reads the :dump under a :scene, and a :layout and a :full-scale that may be nil. Returns the same map with the
  scene's depth model, the dump's :values, their :scale and, if they lie within it, the :linearized depths."
  [{:keys [^Dump dump scene full-scale] stated :layout :as given}]
  (let [^Layout layout (or stated (.layout dump))
        implied (when (or stated (.isBuffer dump)) (#{:unorm16 :float32} (layout-key layout)))
        {:keys [format settings] :as model} (depth-model (with-implied-keys scene dump implied))
        values (.values dump layout)
        span (.span values)
        scale (double (or full-scale (.fullScale layout format)))
        clear (-> settings :depth-buffer :clear (max 0) (min 1))]
    (assoc (merge given model)
           :layout layout
           :values values
           :scale scale
           :linearized (when-not (or (neg? (.least span)) (> (.greatest span) scale))
                         (Linearized/of values layout scale clear (mappings model) format)))))
