(ns fathom.advice
  "Internal. The search for fixes. Nothing is advised that was not applied and checked again."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.buffer :as buffer]
   [fathom.advice.objects :as objects]
   [fathom.advice.spelling :as spelling]
   [fathom.advice.state :as state]
   [fathom.check.views :as views]
   [fathom.pipeline :as pipeline]
   [fathom.scene.holders :as holders]
   [fathom.scene.patch :as patch]))

(def ^:private fixes
  "From the least invasive on. A fix either makes one proposal, or takes a :step up to :most times."
  (let [precision #{:storage :arithmetic}]
    [{:fix :depth-state :causes #{:state} :propose state/depth-state}
     {:fix :near-plane :causes precision :propose buffer/near-plane}
     {:fix :far-plane :causes precision :propose buffer/far-plane}
     {:fix :more-bits :causes #{:storage} :propose buffer/more-bits}
     {:fix :reversed-float :causes precision :propose buffer/reversed-float}
     {:fix :log-depth :causes precision :propose buffer/log-depth}
     {:fix :polygon-offset :causes (conj precision :coplanar :state)
      :step objects/offset-step :most 11 :summary objects/offset-summary}
     {:fix :move :causes (conj precision :coplanar) :step objects/move-step :most 4 :summary objects/move-summary}
     {:fix :separate-matrices :causes #{:arithmetic} :propose buffer/separate-matrices}
     {:fix :camera-relative :causes #{:arithmetic} :propose buffer/camera-relative}
     {:fix :depth-slices :causes precision :propose buffer/depth-slices}
     {:fix :float64 :causes #{:arithmetic} :propose buffer/float64}]))

(def ^:private most-combined 4)

(defn- cured? [outcome]
  (= :clean (get-in outcome [:exam :verdict])))

(defn- harm
  "One number for how bad an outcome is. A pixel that flickers outweighs any that only might. One that is lost
  to the state or the background outweighs both, so that mending it counts even where that uncovers a fight."
  [{{[flickering contested] :harm :keys [fights]} :exam}]
  (let [lost (transduce (comp (filter #(or (= :state (:cause %)) (= :background (:back %)))) (map :wrong)) + fights)]
    (+ (* 10000 lost) (* 100 flickering) contested)))

(defn- keeps-the-picture?
  "False where `outcome` got rid of fights by losing what fought."
  [{:keys [original]} outcome]
  (let [covered #(transduce (map (comp :covered :pixels)) + (:views %))]
    (>= (covered (:exam outcome)) (* 0.95 (covered original)))))

(defn- attempt
  "The outcome of one more `fix` after `outcome`: its whole :patch, its :steps and its :exam. Nil if it does not apply."
  [{:keys [bench scene]} {:keys [exam] :as outcome} {:keys [fix causes propose step most summary]}]
  (let [try-patch (fn [own]
                    (let [whole (merge (:patch outcome) own)]
                      {:patch whole :own own
                       :exam (views/of bench (patch/apply-to scene whole) (str "Trying " (name fix)) false)}))
        done (fn [{:keys [own] :as tried} words]
               (assoc tried :steps (conj (:steps outcome)
                                         {:fix fix :patch own :summary words :before exam :after (:exam tried)})))]
    (when (some (comp causes :cause) (:fights exam))
      (if propose
        (when-let [proposal (propose exam)]
          (done (try-patch (:patch proposal)) (:summary proposal)))
        (loop [tries []]
          (let [latest (peek tries)
                own (merge (:own latest) (step (:exam latest exam)))]
            (if (and (seq own) (< (count tries) most) (not (cured? latest)) (not-any? #(= own (:own %)) tries))
              (recur (conj tries (try-patch own)))
              (when-let [best (first (sort-by harm tries))]
                (done best (summary exam (:own best)))))))))))

(defn- improvements
  "Lazily, what each fix makes of `outcome`, where that is better."
  [search outcome]
  (let [{:keys [scene]} (:exam outcome)
        outcome (update outcome :exam assoc :holders (holders/of scene) :model (pipeline/depth-model scene))]
    ;; A list is not chunked, so no fix is tried before it is wanted.
    (->> (apply list fixes)
         (keep #(attempt search outcome %))
         (filter #(and (< (harm %) (harm outcome)) (keeps-the-picture? search %))))))

(defn- most-promising
  "The least invasive of `outcomes` that does nearly as much good as any."
  [before outcomes]
  (let [good #(- (harm before) (harm %))]
    (first (filter #(>= (good %) (* 0.9 (reduce max (map good outcomes)))) outcomes))))

(defn- combined
  "The best that more fixes make of `outcome`, each chosen for what the ones before it left."
  [search outcome]
  (let [further (when (< (count (:steps outcome)) most-combined) (improvements search outcome))]
    (or (first (filter cured? further))
        (if (seq further) (recur search (most-promising outcome further)) outcome))))

(defn- describe [{:keys [bench original]} {:keys [patch steps exam]}]
  (let [most #(reduce max (map (comp % :pixels) (:views exam)))
        spellings (for [{:keys [fix patch before after]} steps]
                    (spelling/of fix patch (:plan before) (pipeline/depth-model (:scene after))))]
    ;; In this order for people who read the report.
    (array-map :fix (if (next steps) :combined (:fix (first steps)))
      :fixes (mapv :fix steps)
      :summary (str/join " " (map :summary steps))
      :patch patch
      :verdict (:verdict exam)
      :wrong (most :wrong)
      :tied (most :tied)
      :clipped (views/clipped bench original exam)
      :opengl (str/join "\n" (map :opengl spellings))
      :three-js (str/join "\n" (map :three-js spellings)))))

(defn for-exam
  "The report's advice: every fix that makes `exam` clean, least invasive first. Where none does so alone,
  the best combination, which may fall short."
  [bench exam]
  (let [search {:bench bench :scene (:scene exam) :original exam}
        start {:exam exam :steps []}
        singles (when-not (cured? start) (doall (improvements search start)))]
    (mapv #(describe search %)
          (or (seq (filter cured? singles))
              (when (seq singles) [(combined search (most-promising start singles))])))))
