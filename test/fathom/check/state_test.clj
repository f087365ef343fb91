(ns fathom.check.state-test
  "Faults that people have reported, and what a verdict says of its own reach."
  (:require
   [clojure.test :refer [are deftest is testing]]
   [fathom.advice.scenes :as scenes]
   [fathom.core :as fathom]
   [fathom.report.words :as words]
   [fathom.shader :refer [shader]]
   [fathom.sweep :as sweep]
   [fathom.test.expect :refer [room wall]]))

(defn- reported [file-name]
  (fathom/load-scene (str "test/fathom/check/verdicts/" file-name)))

(deftest a-reported-fault-is-named-and-cured
  (are [file-name headline fight fixes]
       (let [{:keys [fights advice] :as report} (fathom/check (reported file-name))]
         (= [headline [fight] fixes #{:clean}]
            [(words/headline report) (map (juxt :front :back :detail) fights) (map :fix advice) (set (map :verdict advice))]))
       "clamped.edn" "Depth is clamped" [:box :ball :clamped] [:near-plane]
       "flat-layer.json" "Z-fighting" [:layer :layer nil] [:depth-state]
       "hull-outline.json" "Depth writes are off" [:outline :sky nil] [:stencil]
       "mixed-log.edn" "The encodings differ" [:label :wall :mixed-encoding] [:encoding]
       "sprite-opaque-sign.json" "Transparency writes depth" [:sign :tree :transparent-writes-depth] [:alpha-cutoff]
       "sprite-writes-depth.json" "Transparency writes depth" [:sign :tree :transparent-writes-depth] [:alpha-cutoff])
  (is (= 3973 (:seen (first (:fights (fathom/check (reported "sprite-opaque-sign.json") {:advice? false}))))))
  (is (re-find #"^The depth test is off: sign and wall" (:summary (fathom/check scenes/untested {:advice? false})))))

(defn- verdict [scene]
  (:verdict (fathom/check scene {:advice? false})))

(defn- two-walls [near-state]
  (assoc room :objects [(assoc (wall :far 5) :color :blue) (merge (wall :near 3) {:color :red} near-state)]))

(deftest depth-is-not-blamed-for-what-another-test-dropped
  (are [state outcome] (= [:clean [:passed outcome]]
                          [(verdict (two-walls state)) (map :outcome (fathom/explain (two-walls state) 12 3))])
    {:scissor {:width 8}} :outside-scissor
    {:stencil {:compare :equal :ref 1}} :failed-stencil
    {:depth-bounds {:max 0.1}} :outside-bounds
    {:fragment (shader [{:keys [x]}] {:discard? (< 8 x)})} :discarded)
  (testing "but what they let through is judged"
    (is (= 128 (get-in (fathom/check (two-walls {:scissor {:width 8} :depth-func {:compare :greater}}) {:advice? false})
                       [:pixels :wrong])))))

(deftest written-depth-is-the-truth
  (let [writing #(two-walls {:fragment (shader [_] {:depth %})})
        far-depth (* 100/99 (- 1 1/5))]
    (are [expected depth] (= expected (verdict (assoc (writing (double depth)) :depth-buffer {:format :unorm8})))
      :clean 0.99
      :clean 0.1
      :z-fighting (- far-depth 1e-4)))
  (is (= :z-fighting (verdict (assoc scenes/distant-sign :fragment {:writes-depth? true :fn (fn [{:keys [z]}] {:depth z})})))))

(deftest a-multisampled-scene-is-judged-by-its-samples
  ;; The strip lies between the centres of the pixels, where only sample 1 of four sees it.
  (let [strip {:id :strip :color :red
               :mesh {:positions [[0.28 -9 -3] [0.36 -9 -3] [0.36 9 -3] [0.28 9 -3]] :triangles [[0 1 2] [0 2 3]]}}
        scene (assoc room :objects [strip (assoc (wall :wall 5) :color :blue :depth-func {:compare :always})])]
    (is (= [:clean :z-fighting] (map #(verdict (assoc scene :depth-buffer {:samples % :resolve :average})) [1 4]))))
  (is (= :clean (verdict (assoc (two-walls {:transform {:translate [0 0 -3] :rotate [0 0 20]}})
                                :depth-buffer {:samples 8 :resolve :average})))))

(deftest a-verdict-says-how-much-it-covers
  (are [judged headline state] (= [judged headline] ((juxt :judged words/headline) (fathom/check (two-walls state))))
    1.0 "Clean" {}
    0.5 "Partly judged" {:check? false :scissor {:width 8}}
    0.0 "Not judged" {:check? false})
  (is (= [nil 0.0] (map :judged (sweep/rows (two-walls {}) {:vary {[:objects :near :check?] [true false]}})))))
