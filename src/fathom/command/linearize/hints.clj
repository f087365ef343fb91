(ns fathom.command.linearize.hints
  "Internal. Notices a reading that cannot be right, and looks for the keys under which the dump makes sense."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.command.linearize.reading :as reading]
   [fathom.number :as number])
  (:import
   (fathom.buffer DepthMapping)
   (fathom.io.depth Dump Layout Linearized Plausibility)))

(set! *warn-on-reflection* true)

(defn- at-near-plane?
  "Returns true when nearly everything lies at the near plane of a deep perspective view."
  [{:keys [^DepthMapping mapping ^Linearized linearized]}]
  (and (.perspective mapping)
       (< (* 20 (.near mapping)) (.far mapping))
       (< 0.95 (Plausibility/shareNearer (.eyeDepths linearized) (* 1.5 (.near mapping))))))

(defn- float-bits? [{:keys [^Dump dump layout]}]
  (and (not= Layout/FLOAT32 layout)
       (some #{Layout/FLOAT32} (.layouts dump))
       (Plausibility/areFloatBits (.words dump))))

(defn- plausible? [{:keys [^Linearized linearized] :as reading}]
  (and linearized (pos? (.count (.span (.eyeDepths linearized))))
       (not (at-near-plane? reading))
       (not (float-bits? reading))))

(defn- roughness [{:keys [values]}]
  (Plausibility/roughness values))

(defn- other-layouts [{:keys [^Dump dump layout]}]
  (remove #{layout} (.layouts dump)))

(defn- alternatives
  "Returns the :keys and :roughness of each plausible reading of `given` under other `layouts`, smoothest first."
  [given layouts reverse?]
  (->> (for [layout layouts
             :let [reversed? (when reverse? (not (.reversed ^DepthMapping (:mapping given))))
                   other (reading/of (cond-> (select-keys given [:dump :scene :full-scale :layout])
                                       layout (assoc :layout layout :full-scale nil)
                                       reverse? (assoc-in [:scene :projection :reversed?] reversed?)))]
             :when (plausible? other)]
         {:roughness (roughness other)
          :keys (str/join " with " (cond-> []
                                     layout (conj (str ":layout " (reading/layout-key layout)))
                                     reverse? (conj (str ":reversed? " reversed? " in the :projection"))))})
       (sort-by :roughness)))

(defn likely-keys
  "Returns a sentence that names the keys under which the dump of `reading` makes sense, or nil."
  [{:keys [scene] :as reading}]
  (let [layouts (if (float-bits? reading) [Layout/FLOAT32] (other-layouts reading))
        reversible? (not (get-in scene [:projection :matrix]))
        smoothest (fn [found] (first (sort-by :roughness found)))
        by-layout (smoothest (alternatives reading layouts false))
        by-direction (when reversible? (smoothest (alternatives reading [nil] true)))
        by-both (when reversible? (smoothest (alternatives reading layouts true)))
        least (:roughness (smoothest (remove nil? [by-layout by-direction by-both])))
        [one-key two-keys] (for [found [[by-layout by-direction] [by-both]]]
                             (seq (filter #(and % (<= (:roughness %) (* 1.5 least))) found)))]
    (when-let [found (or one-key two-keys)]
      (str "It makes sense with " (str/join ", or with " (map :keys found)) "."))))

(defn- noise?
  "Returns true when another layout gives a far smoother picture."
  [reading]
  (let [own (roughness reading)]
    (when-let [other (:roughness (first (alternatives reading (other-layouts reading) false)))]
      (and (< 0.02 own) (< (* (if (< 0.3 own) 3 10) other) own)))))

(defn warning
  "Returns a sentence on what is implausible in `reading`, or nil."
  [{:keys [^DepthMapping mapping] :as reading}]
  (when-let [problem (cond
                       (float-bits? reading) "The dump's integers look like the bits of floats."
                       (at-near-plane? reading) (str "Nearly all of it lies at the near plane, within "
                                                     (number/text (* 1.5 (.near mapping))) " of the eye.")
                       (noise? reading) "The depths jump from pixel to pixel, as when bytes are in the wrong order.")]
    (str "This is probably misread. " problem " "
         (or (likely-keys reading) "Check :reversed? and :near in the :projection, and :layout."))))
