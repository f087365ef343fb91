(ns fathom.advice.moving-test
  "Advice under a camera that moves. The cameras here are the tests' own, and not those that the search tries."
  (:require
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.advice.scenes :as cases]
   [fathom.check.scenes :as scenes :refer [plus quad sign-on-wall times]]
   [fathom.core :as fathom]))

(defn- moved
  "Returns `scene` seen from `share` of its distance to the target, and from `degrees` further round the y axis."
  [scene share degrees]
  (let [{:keys [eye target]} (:camera scene)
        [x y z] (times share (plus eye (times -1 target)))
        [sin cos] ((juxt #(Math/sin %) #(Math/cos %)) (Math/toRadians degrees))]
    (assoc-in scene [:camera :eye] (plus target [(+ (* cos x) (* sin z)) y (- (* cos z) (* sin x))]))))

(defn- survives! [scene {:keys [patch fixes]}]
  (doseq [[share degrees] [[0.25 0] [0.4 -20] [0.7 45] [1.5 -30] [2 15]]
          :let [[before after] (map #(fathom/check (moved % share degrees) {:advice? false})
                                    [scene (fathom/patch scene patch)])]]
    (testing [fixes share degrees]
      (is (= 0 (get-in after [:pixels :wrong])))
      (is (not= :z-fighting (:verdict after)))
      (is (<= (get-in after [:pixels :clipped]) (get-in before [:pixels :clipped]))))))

(deftest the-billboard-gets-a-first-fix-that-survives
  (let [scene (assoc (fathom/load-scene "examples/billboard.edn") :viewport {:width 480 :height 270})
        [{:keys [fix holds patch summary] :as best}] (:advice (fathom/check scene))]
    (is (= [:near-plane :moving] [fix holds]))
    (is (< 1 (patch [:projection :near]) 20))
    (is (re-find #"as close as [\d.]+ to a surface" summary))
    (survives! scene best)))

(deftest a-near-plane-moves-no-farther-than-the-cure-needs
  ;; From twice as far the pitch ends 1,100 away. A 24-bit step there is 1100^2 / (2^24 n) = 0.072 / n, against
  ;; a gap of 0.09 along the view. So n must be above 0.8, and a margin of up to twelve steps makes that 10.
  (let [scene {:viewport {:width 320 :height 180}
               :camera {:eye [0 300 390] :target [0 0 0]}
               :projection {:fovy 50 :near 0.125 :far 5000}
               :objects [(quad :terrain scenes/blue [0 0 0] [1500 0 0] [0 0 -1500])
                         (quad :pitch scenes/red [0 0.05 0] [125 0 0] [0 0 -125])]}
        [best :as advice] (:advice (fathom/check scene))]
    (is (<= 0.8 (get-in best [:patch [:projection :near]]) 10))
    (run! #(survives! scene %) (filter #(= :moving (:holds %)) advice))))

(deftest the-planes-of-a-parallel-view-keep-room
  (let [[{:keys [patch holds] :as best}] (:advice (fathom/check cases/wide-parallel))]
    (is (= :moving holds))
    (is (< -50000 (patch [:projection :near]) 0 20 (patch [:projection :far]) 50000))
    (survives! cases/wide-parallel best)))

(deftest a-fix-that-holds-only-here-comes-last-and-says-so
  ;; The post is out of the picture, until the eye comes to a quarter of its distance and all but touches it.
  (let [scene (-> (sign-on-wall {:distance 500 :gap 0.05 :slant 10})
                  (update :objects conj (quad :post [0 1 0] [0.1 0 -375.4] [0.02 0 0] [0 0.02 0])))
        advice (:advice (fathom/check scene))
        {:keys [summary holds]} (first (filter #(= :near-plane (:fix %)) advice))]
    (is (= :these-views holds))
    (is (str/includes? summary "holds only in the views that were checked"))
    (is (= [:moving :these-views] (dedupe (map :holds advice))))
    (survives! scene (first advice))))

(deftest an-offset-holds-head-on
  (let [scene (sign-on-wall {:distance 500 :gap 0.05 :slant 30})
        holding (filter #(= :moving (:holds %)) (:advice (fathom/check scene)))]
    (is (some #{:polygon-offset} (map :fix holding)))
    (doseq [{:keys [patch fixes]} holding]
      (is (= 0 (get-in (fathom/check (moved (fathom/patch scene patch) 1 30) {:advice? false}) [:pixels :wrong]))
          (str fixes)))))

(deftest a-move-suits-an-ordinary-camera-where-the-planes-were-fitted
  (let [scene (dissoc (sign-on-wall {:distance 40 :gap 0 :slant 20}) :projection)
        {:keys [patch]} (first (filter #(= :move (:fix %)) (:advice (fathom/check scene))))
        ordinary (assoc (fathom/patch scene patch) :projection {:near 0.1 :far 2000})]
    (is (= [:clean :clean] (map #(:verdict (fathom/check (moved ordinary % 0) {:advice? false})) [1 2])))))

(deftest cameras-of-every-form-are-moved-alike
  (let [scene (sign-on-wall {:distance 500 :gap 0.05 :slant 10})
        identity [[1 0 0 0] [0 1 0 0] [0 0 1 0] [0 0 0 1]]
        near #(get-in (fathom/check (assoc scene :camera %)) [:advice 0 :patch [:projection :near]])]
    (doseq [camera [{:matrix identity}
                    {:pose identity}
                    {:pose [[1 0 0 0] [0 -1 0 0] [0 0 -1 0] [0 0 0 1]] :convention :opencv}]]
      (is (<= 0.75 (/ (near camera) (near (:camera scene))) 1.34) (str camera)))))

(deftest the-search-is-bounded-and-tells-its-progress
  (let [layers (for [layer (range 12)]
                 (quad (keyword (str "layer-" layer)) [(/ layer 11) 0 (mod layer 2)]
                       [0 0 (- (* 1e-3 (mod layer 3)) 300)] [(- 400 layer) 0 30] [0 (- 400 layer) 0]))
        told (atom [])]
    (fathom/check (assoc (sign-on-wall {:distance 300 :gap 0}) :objects layers :depth-func {:compare :greater})
                  {:progress #(swap! told conj %)})
    (is (some #(str/starts-with? % "Trying") @told))
    (testing "each sentence is one check of one view, which counts for five renders or more"
      (is (<= (count @told) (/ 300 5))))))
