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
  (= :clean (get-in outcome [:checked :verdict])))

(defn- harm
  "One number for how bad an outcome is. A pixel that flickers outweighs any that only might. One that is lost
  to the state or the background outweighs both, so that mending it counts even where that uncovers a fight."
  [{{[flickering contested] :harm :keys [fights]} :checked}]
  (let [lost (transduce (comp (filter #(or (= :state (:cause %)) (= :background (:back %)))) (map :wrong)) + fights)]
    (+ (* 10000 lost) (* 100 flickering) contested)))

(defn- keeps-the-picture?
  "Returns false where `outcome` got rid of fights by losing what fought."
  [{:keys [original]} outcome]
  (let [covered #(transduce (map (comp :covered :pixels)) + (:views %))]
    (>= (covered (:checked outcome)) (* 0.95 (covered original)))))

(defn- attempt
  "The outcome of one more `fix` after `outcome`: its whole :patch, its :steps and its :checked. Nil if it does not apply."
  [{:keys [context scene]} {:keys [checked] :as outcome} {:keys [fix causes propose step most summary]}]
  (let [try-patch (fn [own]
                    (let [whole (merge (:patch outcome) own)]
                      {:patch whole :own own
                       :checked (views/of context (patch/apply-to scene whole) (str "Trying " (name fix)) false)}))
        done (fn [{:keys [own] :as tried} words]
               (assoc tried :steps (conj (:steps outcome)
                                         {:fix fix :patch own :summary words :before checked :after (:checked tried)})))]
    (when (some (comp causes :cause) (:fights checked))
      (if propose
        (when-let [proposal (propose checked)]
          (done (try-patch (:patch proposal)) (:summary proposal)))
        (loop [tries []]
          (let [latest (peek tries)
                own (merge (:own latest) (step (:checked latest checked)))]
            (if (and (seq own) (< (count tries) most) (not (cured? latest)) (not-any? #(= own (:own %)) tries))
              (recur (conj tries (try-patch own)))
              (when-let [best (first (sort-by harm tries))]
                (done best (summary checked (:own best)))))))))))

(defn- improvements
  "Lazily, what each fix makes of `outcome`, where that is better."
  [search outcome]
  (let [{:keys [scene]} (:checked outcome)
        outcome (update outcome :checked assoc :holders (holders/of scene) :model (pipeline/depth-model scene))]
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

(defn- describe [{:keys [context original]} {:keys [patch steps checked]}]
  (let [most #(reduce max (map (comp % :pixels) (:views checked)))
        spellings (for [{:keys [fix patch before after]} steps]
                    (spelling/of fix patch (:plan before) (pipeline/depth-model (:scene after))))]
    ;; In this order for people who read the report.
    (array-map :fix (if (next steps) :combined (:fix (first steps)))
      :fixes (mapv :fix steps)
      :summary (str/join " " (map :summary steps))
      :patch patch
      :verdict (:verdict checked)
      :wrong (most :wrong)
      :tied (most :tied)
      :clipped (views/clipped context original checked)
      :opengl (str/join "\n" (map :opengl spellings))
      :three-js (str/join "\n" (map :three-js spellings)))))

(defn for-check
  "The report's advice: every fix that makes `checked` clean, least invasive first. Where none does so alone,
  the best combination, which may fall short."
  [context checked]
  (let [search {:context context :scene (:scene checked) :original checked}
        start {:checked checked :steps []}
        singles (when-not (cured? start) (doall (improvements search start)))]
    (mapv #(describe search %)
          (or (seq (filter cured? singles))
              (when (seq singles) [(combined search (most-promising start singles))])))))
