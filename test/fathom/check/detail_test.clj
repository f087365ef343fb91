(ns fathom.check.detail-test
  "Fights that come of how GPUs differ, and what the report says of a picture that is broken in another way."
  (:require
   [clojure.test :refer [are deftest is testing]]
   [fathom.core :as fathom]
   [fathom.test.expect :refer [near? room wall]]
   [fathom.test.support :refer [shared-model skip!]]))

(defn- report [scene & [patch]]
  (fathom/check (fathom/patch scene (or patch {})) {:advice? false}))

(defn- outcome [scene & [patch]]
  (let [{:keys [verdict fights]} (report scene patch)]
    (into [verdict] (comp (filter :visible?) (map (juxt :front :back :cause :detail))) fights)))

(def ^:private yard
  {:viewport {:width 240 :height 135}
   :camera {:eye [-7 2.5 6] :target [0 0 0]}
   :projection {:fovy 50 :near 0.1 :far 10000}
   :depth-func {:compare :lequal}
   :objects [{:id :slab :mesh {:shape :plane :size 8} :color :silver}
             {:id :mark :mesh {:shape :plane :size 3} :color :red :transform {:rotate [0 20 0]}}]})

(deftest a-close-up-does-not-turn-one-rounding-into-a-gap
  ;; The truck's lamp is one float32 step off its bar, and this eye is far nearer to it than the origin is.
  (if-let [truck (shared-model "racing/vehicle-truck-yellow.glb")]
    (is (= [:z-fighting ["body" "body" :coplanar nil]]
           (outcome (assoc (fathom/load-scene truck)
                           :viewport {:width 400 :height 300}
                           :camera {:eye [-0.27 1.44 -0.567] :target [-0.3 1.39 -0.4]}
                           :projection {:near 0.035 :far 22}))))
    (skip! "the real models are not in FATHOM_MODELS")))

(deftest the-margin-covers-snapping-whatever-the-interpolation
  ;; A pixel is 0.066 wide at the mark, so a sixteenth of one is over the gap, and a 256th is well under it.
  (let [lifted (fathom/patch yard {[:objects :mark :transform :translate] [0 6e-4 0]})]
    (are [expected arithmetic] (= expected (outcome lifted {[:arithmetic] arithmetic}))
      [:clean] {}
      [:clean] {:interpolation :snapped}
      [:at-risk [:mark :slab :arithmetic :snapping]] {:subpixel-bits 4})
    (testing "and snapped corners lose the gap, at those angles where they happen to round against it"
      (is (= #{:at-risk :z-fighting}
             (set (for [angle (range 0 90 10)]
                    (first (outcome lifted {[:objects :mark :transform :rotate] [0 angle 0]
                                            [:arithmetic] {:subpixel-bits 4 :interpolation :snapped}})))))))))

(deftest depth-from-a-shader-ignores-polygon-offset
  (let [offset (fathom/patch yard {[:objects :mark :polygon-offset] {:factor -1 :units -4}})]
    (are [expected buffer] (= expected (outcome offset {[:depth-buffer] buffer}))
      [:clean] {}
      [:z-fighting [:mark :slab :coplanar :offset-ignored]] {:encoding :log}
      [:z-fighting [:mark :slab :coplanar :offset-ignored]] {:encoding :linear}
      [:clean] {:encoding :log :offset-in-shader? true})))

(deftest a-coplanar-pair-whose-order-the-state-settles-is-no-fight
  (are [verdict patch] (= verdict (first (outcome yard patch)))
    :z-fighting {}
    :clean {[:objects :mark :depth-func :enabled?] false}
    :clean {[:objects :slab :depth-func :write?] false}
    :z-fighting {[:objects :mark :depth-func :write?] false}))

(def ^:private ball {:id :ball :mesh {:shape :sphere :size 6 :segments 16} :color :gold
                     :transform {:rotate [10 25 5] :translate [0.1 0.2 0.3]}})

(defn- cured [scene]
  (let [[{:keys [patch]}] (:advice (fathom/check scene))]
    (is (= [:clean] (outcome scene patch)))
    (fathom/patch scene patch)))

(deftest passes-that-multiply-in-different-orders-are-named
  (let [scene (assoc yard :objects [ball]
                     :passes [{:arithmetic {:matrices :separate} :shading {:type :none}}
                              {:arithmetic {:matrices :precomposed} :depth-func {:write? false}}])
        [verdict & fights] (outcome scene)]
    (is (= [:z-fighting #{[:arithmetic :matrix-order]}] [verdict (set (map #(subvec % 2) fights))]))
    (is (re-find #"ball and its own depth from an earlier pass" (:summary (report scene))))
    (is (= [:separate :separate] (map #(get-in % [:arithmetic :matrices]) (:passes (cured scene)))))))

(deftest lines-fight-with-the-faces-under-them
  (let [scene (assoc yard :objects [ball (assoc ball :id :edges :color :black :wireframe? true)])
        [verdict [front back _ detail]] (outcome scene)]
    (is (= [:z-fighting :edges :ball :lines] [verdict front back detail]))
    (is (pos? (get-in (cured scene) [:objects 0 :polygon-offset :factor])))))

(deftest what-a-plane-cuts-away-is-counted-and-named
  ;; The card covers 8 by 8 of the room's 16 by 16 pixels.
  (let [card {:id :card :mesh {:shape :quad :size 0.5} :transform {:translate [0 0 -0.5]}}
        scene (assoc room :objects [(wall :wall 4) card])]
    (are [patch pixels summary] (= [:clean pixels summary] ((juxt :verdict (comp :clipped :pixels) :summary) (report scene patch)))
      {} 64 "No z-fighting, but the near plane cuts card on 64 pixels."
      {[:projection] {:fovy 90 :near 0.1 :far 2}} 192 "No z-fighting, but the far plane cuts wall on 192 pixels."
      {[:projection :near] 0.1} 0 "Clean: no surfaces fight."
      {[:projection :clamp?] true} 0 "Clean: no surfaces fight.")
    (testing "and explain lists the fragment"
      (is (= [[:wall :passed nil false] [:card :clipped :near true]]
             (map (juxt :object :outcome :plane :nearest?) (fathom/explain scene 9 7)))))))

(deftest what-was-not-judged-is-listed
  (is (= [] (:unjudged (report yard))))
  (are [pattern patch] (re-find pattern (first (:unjudged (report yard patch))))
    #":check\? false: mark\." {[:objects :mark :check?] false}
    #"different cameras" {[:passes] [{} {:camera {:eye [0 9 1]}}]}))

(deftest a-fight-has-its-place-in-the-world
  (let [moved (fn [object] (assoc-in object [:transform :translate] [100 20 -30]))
        scene (assoc (update yard :objects #(mapv moved %)) :camera {:eye [93 22.5 -24] :target [100 20 -30]})
        [{[x y z] :position :keys [triangles]}] (:fights (report scene))]
    (is (near? 20 y 1e-4))
    (is (< (Math/hypot (- x 100) (+ z 30)) (* 1.5 (Math/sqrt 2))))
    (is (= [true true] (map #(contains? #{0 1} %) triangles)))))

(deftest a-few-pixels-never-fail-the-gate-at-any-resolution
  ;; The view is 8 by 8 at the wall, so one part in 25,000 of it is a square of side 0.05.
  (doseq [[side verdict] {0.03 :at-risk 0.08 :z-fighting}
          pixels [400 800 1600]
          :let [scene (assoc room :viewport {:width pixels :height pixels}
                             :objects [(wall :wall 4) {:mesh {:shape :quad :size side} :transform {:translate [0 0 -4]}}])]]
    (is (= verdict (:verdict (report scene))) (pr-str side pixels))
    (is (= :z-fighting (:verdict (fathom/check scene {:advice? false :min-pixels 1}))))))
