(ns fathom.command.linearize.hints
  "Internal. Notices a reading that cannot be right, and looks for the keys under which the dump makes sense."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.command.linearize.reading :as reading]
   [fathom.number :as number])
  (:import
   (fathom.buffer DepthMapping)
   (fathom.draw.state Projection)
   (fathom.io.depth Dump Layout Linearized Plausibility)))

(set! *warn-on-reflection* true)

(defn- at-near-plane?
  "Returns true when nearly everything lies at the near plane of a deep perspective view."
  [{:keys [^Projection projection ^DepthMapping mapping ^Linearized linearized]}]
  (and (.perspective mapping)
       (not (.isOblique projection))
       (< (* 20 (.near mapping)) (.far mapping))
       (< 0.95 (Plausibility/shareNearer (.eyeDepths linearized) (* 1.5 (.near mapping))))))

(defn- float-bits? [{:keys [^Dump dump layout]}]
  (and (not= Layout/FLOAT32 layout)
       (some #{Layout/FLOAT32} (.layouts dump))
       (Plausibility/areFloatBits (.words dump))))

(defn- backwards? [{:keys [^Dump dump layout]}]
  (Plausibility/isBackwards (.words dump) layout))

(defn- plausible? [{:keys [^Linearized linearized] :as reading}]
  (and linearized (pos? (.count (.span (.eyeDepths linearized))))
       (not (at-near-plane? reading))
       (not (float-bits? reading))
       (not (backwards? reading))))

(defn- roughness [{:keys [values]}]
  (Plausibility/roughness values))

(defn- alternative
  "Returns the :keys and :roughness of `given` under another `layout` or direction, if that reading is plausible."
  [given layout reverse?]
  (let [reversed? (not (.reversed ^DepthMapping (:mapping given)))
        other (reading/of (cond-> (select-keys given [:dump :scene :full-scale :layout])
                            layout (assoc :layout layout :full-scale nil)
                            reverse? (assoc-in [:scene :projection :reversed?] reversed?)))]
    (when (plausible? other)
      {:roughness (roughness other)
       :keys (str/join " and " (cond-> []
                                 layout (conj (str ":layout " (reading/layout-key layout)))
                                 reverse? (conj (str ":reversed? " reversed? " in the :projection"))))})))

(defn- other-layouts
  "Returns the plausible alternatives under each other layout, the commonest first."
  [{:keys [^Dump dump layout] :as given} reverse?]
  (keep #(alternative given % reverse?)
        (if (float-bits? given) [Layout/FLOAT32] (remove (hash-set layout Layout/FLOAT32) (.layouts dump)))))

(defn likely-keys
  "Returns a sentence that names the keys under which the dump of `reading` makes sense, or nil."
  [{:keys [scene] :as reading}]
  (let [reversible? (not (get-in scene [:projection :matrix]))
        kinds [(other-layouts reading false)
               (when reversible? (some-> (alternative reading nil true) vector))
               (when reversible? (other-layouts reading true))]
        least (reduce min 1 (map :roughness (apply concat kinds)))
        [by-layout by-direction by-both] (for [found kinds]
                                           (first (filter #(<= (:roughness %) (+ 0.03 (* 1.5 least))) found)))]
    (when-let [found (seq (keep :keys (if (or by-layout by-direction) [by-layout by-direction] [by-both])))]
      (str "It makes sense with " (str/join ", or with " found) "."))))

(defn warning
  "Returns a sentence on what is implausible in `reading`, or nil."
  [{:keys [^DepthMapping mapping] :as reading}]
  (when-let [problem (cond
                       (float-bits? reading) "The dump's integers look like the bits of floats."
                       (at-near-plane? reading) (str "Nearly all of it lies at the near plane, within "
                                                     (number/text (* 1.5 (.near mapping))) " of the eye.")
                       (backwards? reading) "Its high bytes jump from pixel to pixel, as low bytes should.")]
    (str "This is probably misread. " problem " "
         (or (likely-keys reading) "Check :reversed? and :near in the :projection, and :layout."))))
