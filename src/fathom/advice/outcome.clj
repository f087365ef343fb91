(ns fathom.advice.outcome
  "Internal. What comes of applying fixes to a scene.

  An outcome has the whole :patch, the :steps that made it, and the patched scene :checked in the given views."
  {:no-doc true}
  (:require
   [fathom.advice.fights :as fights]
   [fathom.advice.fixes :as fixes]
   [fathom.advice.trial :as trial]
   [fathom.check :as check]
   [fathom.pipeline :as pipeline]
   [fathom.scene.holders :as holders]
   [fathom.scene.patch :as patch]))

(defn start [search]
  {:patch {} :steps [] :checked (:original search)})

(defn cured? [outcome]
  (= :clean (get-in outcome [:checked :verdict])))

(defn harm
  "Returns one number for how bad an outcome is. A pixel that flickers outweighs any that only might. One that is lost
  to the state or the background outweighs both, so that mending it counts even where that uncovers a fight."
  [{{[flickering contested] :harm :keys [fights]} :checked}]
  (let [lost (transduce (comp (filter #(or (= :state (:cause %)) (= :background (:back %)))) (map :wrong)) + fights)]
    (+ (* 10000 lost) (* 100 flickering) contested)))

(defn prepared
  "Returns `outcome` with what the fixes need to know about its scene."
  [{{:keys [scene]} :checked :as outcome}]
  (update outcome :checked assoc :holders (holders/of scene) :model (pipeline/depth-model scene)))

(defn- extended
  "Returns `base` with one more step, and not yet checked."
  [{:keys [scene]} base fix proposal]
  (let [whole (merge (:patch base) (:patch proposal))]
    {:base base
     :patch whole
     :scene (patch/apply-to scene whole)
     :steps (conj (:steps base) (assoc (merge {:fixes [(:fix fix)]} fix proposal) :before (:checked base)))}))

(defn- activity [{:keys [steps]}]
  (str "Trying " (name (:fix (peek steps)))))

(defn- checked [search outcome]
  (assoc outcome :checked (trial/check! search (:scene outcome) (activity outcome))))

(defn- strengthened
  "Returns `outcome` with its last step made stronger for the fights of `failing`, or nil if it cannot be."
  [search {:keys [base steps]} failing]
  (let [{:keys [stronger suits?] :as step} (peek steps)
        open (filter suits? (:fights failing))]
    (when (and stronger (seq open) (trial/affords? search 0))
      (some->> (stronger (assoc failing :fights open)) (extended search base step)))))

(def ^:private least-covered
  "The share of the covered pixels that must stay so. The rest allows for slivers at a plane."
  0.95)

(defn- loses?
  "Returns true when `outcome`, in the check `after`, cuts away something that `camera` saw in the check `before`."
  [{:keys [steps scene]} camera before after]
  (let [covered #(transduce (map (comp :covered :pixels)) + (:views %))
        moves-planes? #(some (comp #{:projection :passes} first) (keys (:patch %)))]
    (or (< (covered after) (* least-covered (covered before)))
        (and (some moves-planes? steps) (trial/cuts? before after))
        (some #(% camera scene) (keep :loses? steps)))))

(defn- spoils?
  "Returns true when `outcome` loses surfaces in the given views, or changes the picture away from the fights."
  [{:keys [original keeps-picture?] :as search} outcome]
  (trial/spend! search 2)
  (or (loses? outcome (trial/worst-camera search) original (:checked outcome))
      (not (keeps-picture? (:scene outcome)))))

(defn uproots?
  "Returns true when the last step of `outcome` removed a root cause, whatever it uncovered."
  [{:keys [base steps checked]}]
  (let [step (peek steps)]
    (or (:uproots? step)
        (and (fixes/root? step (:fights (:checked base))) (not (fixes/root? step (:fights checked)))))))

(def ^:private most-tries 7)
(def ^:private most-idle-tries 3)

(defn attempt
  "Returns the best outcome of one more `fix` after the prepared `base`, or nil if it does no good in the given views."
  [search base fix]
  (when-let [{:keys [milder] :as proposal} (and (trial/affords? search 0) ((:propose fix) search (:checked base)))]
    (let [best (loop [outcome (extended search base fix proposal), best base, tries 1, idle 0]
                 (let [outcome (checked search outcome)
                       better? (or (< (harm outcome) (harm best)) (and (identical? best base) (uproots? outcome)))
                       [best idle] (if better? [outcome 0] [best (inc idle)])]
                   (if-let [next (and (< tries most-tries) (< idle most-idle-tries)
                                      (strengthened search outcome (:checked outcome)))]
                     (recur next best (inc tries) (long idle))
                     best)))]
      (cond
        (identical? best base) nil
        (not (spoils? search best)) best
        milder (recur search base (assoc fix :propose (fn [_ _] (milder))))))))

(defn- failure
  "Returns why `outcome` does not hold in the moved `view`: its :words, and any fights that are :failing. Those between
  the pairs that it leaves `unfixed` in the given views are expected."
  [search outcome unfixed {:keys [camera words before] :as view}]
  (let [after (trial/check! search (:scene outcome) (str (activity outcome) ", " words) [camera])
        left (remove (comp unfixed fights/pair) (trial/remaining search view after))]
    (cond
      (loses? outcome camera before after) {:words (str words ", it cuts surfaces away")}
      (seq left) {:view view
                  :failing (assoc after :fights left)
                  :words (str words ", " (fights/sides-text (first left))
                              (if (pos? (::check/flickers (first left))) " fight" " could fight"))})))

(def ^:private most-strengthenings 3)

(defn settled
  "Tries `outcome` in the moved views, and makes its last step stronger where that is needed. Returns it with :holds,
  and for :these-views with the :failure."
  [search outcome]
  (let [unfixed (into #{} (map fights/pair) (:fights (:checked outcome)))
        first-failure (fn [candidate views] (some #(failure search candidate unfixed %) views))
        failed (first-failure outcome (:moved search))]
    (or (when-not failed (assoc outcome :holds :moving))
        (loop [candidate outcome, {:keys [view failing]} failed, tries 0]
          (when-let [next (and failing (< tries most-strengthenings) (strengthened search candidate failing))]
            (if-let [again (first-failure next (cons view (remove #(identical? view %) (:moved search))))]
              (recur next again (inc tries))
              (let [next (checked search next)]
                (when (and (<= (harm next) (harm outcome))
                           (not (spoils? search next)))
                  (assoc next :holds :moving))))))
        (assoc outcome :holds :these-views :failure failed))))

(defn with-moved-fights
  "Returns a settled `outcome` as a base for one more fix, which is to end the fights that a moved view showed."
  [{{:keys [failing]} :failure :as outcome}]
  (cond-> (dissoc outcome :holds :failure)
    failing (update :checked merge (select-keys failing [:fights :harm]))))
