(ns fathom.advice
  "Internal. The search for fixes. Nothing is advised that was not applied and checked again."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.code :as code]
   [fathom.advice.fights :as fights]
   [fathom.advice.fixes :as fixes]
   [fathom.advice.outcome :as outcome :refer [cured? harm]]
   [fathom.advice.trial :as trial]
   [fathom.check.views :as views]))

(def ^:private most-combined 4)

(defn- improvements
  "Returns, lazily, what each fix makes of `base`, where that is better."
  [search base]
  (let [base (outcome/prepared base)]
    (->> (fixes/for-fights (:engine search) (:fights (:checked base)))
         (remove #(and (:redraws? %) (some :redraws? (:steps base))))
         ;; A list is not chunked, so no fix is tried before it is wanted.
         (apply list)
         (keep #(outcome/attempt search base %)))))

(defn- most-promising
  "Returns the least invasive of `outcomes` that does nearly as much good as any."
  [before outcomes]
  (let [good #(- (harm before) (harm %))]
    (first (filter #(>= (good %) (* 0.9 (reduce max (map good outcomes)))) outcomes))))

(defn- pixels-by-pair [checked]
  (update-vals (group-by fights/pair (:fights checked)) #(transduce (map :seen) + %)))

(defn- ends-a-fight?
  "Returns true when `after` is rid of whole fights that made up a tenth or more of `before`, or has a milder verdict.
  A change that only reshuffles the wrong pixels of a fight does nothing, however the count falls."
  [{before :checked} {after :checked}]
  (let [[old new] (map pixels-by-pair [before after])
        total #(reduce + (vals %))]
    (or (and (not= (:verdict before) (:verdict after)) (not= :z-fighting (:verdict after)))
        (<= (* 0.1 (total old)) (total (apply dissoc old (keys new)))))))

(defn- mends-state? [{before :checked} {after :checked}]
  (let [faults #(count (filter (comp #{:state} :cause) (:fights %)))]
    (< (faults after) (faults before))))

(defn- progress? [before after]
  (or (ends-a-fight? before after) (mends-state? before after)))

(defn- harmless?
  "Returns true when `after` starts no fight and worsens none. Mending the state may uncover fights that were there."
  [before after]
  (let [old (pixels-by-pair (:checked before))]
    (or (mends-state? before after)
        (every? (fn [[pair pixels]] (<= pixels (+ 3 (* 1.1 (old pair 0))))) (pixels-by-pair (:checked after))))))

(defn- nearly-cured?
  "Returns true when all that is left of the fights is stray pixels, which are not worth one more fix."
  [{:keys [original]} {:keys [checked]}]
  (let [all-stray? #(every? (partial trial/stray? %) (:fights %))]
    (and (all-stray? checked) (not (all-stray? original)))))

(defn- combined
  "Returns the best that more fixes make of `base`, by greedy search: each is chosen for what the ones before it left.
  `further` are the outcomes of one more fix."
  [search base further]
  (or (first (filter cured? further))
      (if-let [useful (seq (filter #(and (progress? base %) (harmless? base %)) further))]
        (let [next (most-promising base useful)]
          (recur search next (when (and (< (count (:steps next)) most-combined) (not (nearly-cured? search next)))
                               (improvements search next))))
        base)))

(defn- summary [{:keys [steps failure]}]
  (str (str/join " " (map :summary steps))
       (when failure (str " This holds only in the views that were checked: " (:words failure) "."))))

(defn- repair-note
  "Returns a sentence that points to `repair`, where `outcome` needs it or where it would do in place of `outcome`."
  [{:keys [original]} {:keys [checked]}]
  (if-let [overlapping (first (filter fights/self-overlap? (:fights checked)))]
    (str " No setting was found for the rest: " (fights/overlap-note overlapping))
    (when-let [file (some fights/model-file (:fights original))]
      (str " The overlap is in " file " itself, so `repair` can remove it from the file instead."))))

(defn- describe [{:keys [context original preset]} {:keys [patch steps checked holds] :as outcome}]
  (let [most #(reduce max (map (comp % :pixels) (:views checked)))
        names (into [] (mapcat :fixes) steps)]
    ;; In this order for people who read the report.
    (apply array-map
           :fix (if (next names) :combined (first names))
           :fixes names
           :summary (summary outcome)
           :holds holds
           :patch patch
           :verdict (:verdict checked)
           :wrong (most :wrong)
           :tied (most :tied)
           :clipped (views/clipped context original checked)
           (apply concat (code/of preset steps checked)))))

(defn- moving? [outcome]
  (= :moving (:holds outcome)))

(defn- completed
  "Returns `outcome` with the first further fix that makes it a cure for a moving camera, or nil."
  [search outcome]
  (->> (improvements search (outcome/with-moved-fights outcome))
       (filter cured?)
       (map #(outcome/settled search %))
       (take 2)
       (some #(when (moving? %) %))))

(defn- outcomes [search]
  (let [start (outcome/start search)
        settle #(cond->> % (or (cured? %) (nearly-cured? search %)) (outcome/settled search))
        singles (mapv settle (improvements search start))
        cures (or (seq (filter cured? singles)) (seq (filter :holds singles)))
        ;; A root cause leads even if it needs a second fix, and so does any cure where none holds by itself.
        leader (or (first (filter outcome/uproots? singles)) (when (not-any? moving? cures) (first cures)))
        pair (when (and leader (not (moving? leader))) (completed search leader))]
    (or (seq (sort-by (complement moving?) (cond->> cures pair (cons pair))))
        (let [best (combined search start singles)]
          (when (seq (:steps best)) [(outcome/settled search best)])))))

(defn for-check
  "Returns the report's advice: the fixes that make `checked` clean, with those that hold for a moving camera first.
  Where none does so alone, it is the best combination, which may fall short."
  [context checked]
  (if (or (= :clean (:verdict checked)) (empty? (fixes/for-fights nil (:fights checked))))
    []
    (let [search (trial/search context checked)
          [best :as all] (outcomes search)]
      (cond-> (mapv #(describe search %) all)
        best (update-in [0 :summary] str (repair-note search best))))))
