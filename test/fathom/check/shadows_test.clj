(ns fathom.check.shadows-test
  "The light, against formulas and against three.js."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.command.check :as command]
   [fathom.command.python :refer [quietly]]
   [fathom.core :as fathom]
   [fathom.shader :refer [stored-color]]
   [fathom.sweep :as sweep]
   [fathom.test.browser :as browser]
   [fathom.test.expect :refer [near? refusal]]
   [fathom.test.support :refer [with-font with-temp-dir]]))

(def yard
  "From above, 20 pixels to the unit. The sun is 45 degrees up, so the wall's shadow reaches from x = 0 to 2.
  Its planes are 20 apart, and a texel is 1/32 wide."
  {:viewport {:width 160 :height 160} :camera {:eye [0 10 0] :target [0 0 0] :up [0 0 -1]}
   :projection {:type :orthographic :left -4 :right 4 :bottom -4 :top 4 :near 1 :far 20}
   :objects [{:id :floor :mesh {:shape :plane :size 8} :color [1 1 1]}
             {:id :wall :mesh {:shape :quad :size [6 2 1]} :transform {:translate [0 1 0] :rotate [0 90 0]}}]
   :light {:camera {:eye [-7 7 0]} :viewport {:width 256 :height 256} :bias 0.002
           :projection {:left -4 :right 4 :bottom -4 :top 4 :near 0 :far 20}}})

(def lit (+ 0.3 (* 0.7 (Math/sqrt 0.5))))

(defn levels [patch]
  (let [frame (fathom/render (fathom/patch yard patch))]
    (for [x [-1 1 3]] (stored-color frame (+ 80 (* 20 x)) 80 0))))

(deftest a-shadow-falls-where-geometry-says
  (doseq [[patch expected] {{} [lit 0.3 lit]
                            {[:light :filter] :pcf [:light :bias] 0.004} [lit 0.3 lit]
                            {[:light :projection] nil [:light :bias] 0.01} [lit 0.3 lit]
                            {[:preset] :unity [:cull] :none} [lit 0.3 lit]
                            {[:objects :wall :depth-func] {:enabled? false}} [lit 0.3 lit]
                            {[:light :shadows?] false} [lit lit lit]
                            {[:objects :wall :casts-shadow?] false} [lit lit lit]
                            {[:objects :floor :receives-shadow?] false} [lit lit lit]
                            {[:fog] {:start 0 :end 20 :color [1 1 1]}} (map #(/ (inc %) 2) [lit 0.3 lit])
                            {[:fragment] #(hash-map :color (map (partial - 1) (:color %)))} (map #(- 1 %) [lit 0.3 lit])}]
    (is (near? expected (levels patch) 0.004) (pr-str patch))))

(deftest a-spot-lights-its-cone-from-its-own-place
  (is (near? [(+ 0.3 (* 0.7 (/ 4 (Math/hypot 4 1.025)))) 0.3 0.3]
             (levels {[:light] {:camera {:eye [-2 4 0] :target [-2 0 0]} :projection {:fovy 60} :shadows? false}}) 0.004)))

(defn shadows [patch]
  (:shadows (fathom/check (fathom/patch yard patch))))

(deftest acne-and-leaks-are-counted
  (is (= {:verdict :clean :acne 0 :leaks 0 :advice []} (select-keys (shadows {}) [:verdict :acne :leaks :advice])))
  (testing "with no bias, half of every texel lies behind its centre"
    (is (near? 0.5 (/ (:acne (shadows {[:light :bias] 0})) (- (* 160 160) (* 40 120))) 0.06)))
  (testing "a bias of 2 along the ray lights the floor for 2 cos 45 behind the wall, less the texels in doubt"
    (is (< (* 120 20 (- (Math/sqrt 2) 0.25)) (:leaks (shadows {[:light :bias] 0.1})) (* 120 20 (Math/sqrt 2))))))

(deftest advice-is-the-least-bias-that-the-slope-needs
  (let [{:keys [advice by-bias]} (shadows {[:light :bias] 0})
        found (into {} (map (juxt :fix :patch)) advice)
        half-texel (/ 64.0)]
    (is (= :normal-bias (:fix (first advice))))
    (is (<= 0.9 (/ (get-in found [:normal-bias [:light :normal-bias]]) (* half-texel (Math/sqrt 0.5))) 1.5))
    (is (<= 0.9 (/ (get-in found [:bias [:light :bias]]) (/ half-texel 20)) 1.5))
    (is (every? #(= :clean (:verdict (shadows (merge {[:light :bias] 0} (:patch %))))) advice))
    (is (apply >= (map :acne by-bias)))))

(deftest a-box-that-misses-the-shadow-is-fitted
  (let [{:keys [verdict] [best] :advice} (shadows {[:light :projection :right] 0})]
    (is (= :leaks verdict))
    (is (some #{:light-box} (:fixes best)))))

(deftest what-no-bias-cures-is-said
  (let [film {:mesh {:shape :plane :size 4} :transform {:translate [2 0.0003 0]} :shading {:type :none} :depth-func {:write? false}}
        report (fathom/check (assoc-in (update yard :objects conj film) [:light :bias] 0))]
    (is (str/includes? (:summary report) "No bias cures both"))))

(deftest the-gate-the-page-and-a-sweep-know-of-shadows
  (with-font
    (with-temp-dir [dir]
      (let [run #(quietly command/run {:scene %1 :patch %2 :out (str dir) :fail? true})]
        (is (thrown-with-msg? Exception #"acne or leaks" (run yard {[:light :bias] 0})))
        (is (every? (partial str/includes? (slurp (io/file dir "report.html"))) ["Shadow acne" "Acne and leaks over the bias"]))
        (is (= :clean (:verdict (:shadows (run (fathom/load-scene (io/file dir "fixed.edn")) {}))))))))
  (is (= [:acne :clean :leaks] (map :shadows (sweep/rows yard {:vary {[:light :bias] [0 0.002 0.1]}}))))
  (is (str/starts-with? (refusal (levels {[:light :camera :eye] [0 0 0]})) "In the :light")))

(def seeds (range (parse-long (or (System/getenv "FATHOM_SHADOW_SEEDS") "20"))))

(deftest three-js-agrees-and-is-cured
  (browser/with-browser
    (with-temp-dir [dir]
      (let [found (doall (for [{:keys [captured direct]} (browser/run "check/shadows.js" (for [seed seeds] {:seed seed}))
                               :let [scene (fathom/load-scene (doto (io/file dir "scene.json") (spit captured)))
                                     frame (fathom/render scene)
                                     ours (for [y (range 240), x (range 320)] (max 0 (/ (- (stored-color frame x y 0) 0.3) 0.7)))]]
                           (assoc (:shadows (fathom/check scene))
                                  :different (/ (count (filter #(< 0.1 (abs %)) (map #(- %1 (/ %2 255.0)) ours direct))) 76800.0))))
            results (map merge found (browser/run "check/shadows.js" (map #(hash-map :seed %1 :code (:code (first (:advice %2)) ""))
                                                                          seeds found)))
            {clean true faulty false} (group-by #(= :clean (:verdict %)) results)]
        (println (count clean) "clean, with at most" (apply max (map :before clean)) "acne;"
                 (count (filter #(< (:after %) 0.01) faulty)) "of" (count faulty) "cured; at most"
                 (apply max (map :different results)) "of the pixels differ")
        (is (every? #(< (:different %) 0.01) results) "the same picture")
        (is (<= 3 (count clean)))
        (is (every? #(< (:before %) 0.01) clean))
        (is (every? #(< 0.001 (:before %)) (filter #(= :acne (:verdict %)) faulty)) "an alarm can be seen")
        (is (<= 0.95 (/ (count (filter #(and (:holds (first (:advice %))) (< (:after %) 0.01)) faulty)) (count faulty))))))))
