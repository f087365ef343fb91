(ns fathom.check.motion-test
  (:require
   [clojure.test :refer [deftest is testing]]
   [fathom.check.scenes :as scenes]
   [fathom.core :as fathom]))

(def ^:private scene
  (scenes/sign-on-wall {:distance 500 :gap 0.05 :slant 10} {:viewport {:width 160 :height 120}}))

(defn- from [z] {:eye [0 0 z] :target [0 0 -500]})

(deftest a-path-reports-its-worst-view-and-advice-for-all
  (let [path (map from [-480 0 -470])
        {:keys [verdict pixels motion advice]} (fathom/check scene {:path path})]
    (is (= [:z-fighting 1 (from 0)] [verdict (:worst-view motion) (:camera motion)]))
    (is (= [:clean :z-fighting :clean] (map :verdict (:by-view motion))))
    (is (= pixels (:pixels (fathom/check scene {:advice? false}))))
    (is (< 1 (some #(get-in % [:patch [:projection :near]]) advice) 20))
    (doseq [{:keys [patch]} advice, camera path]
      (is (= :clean (:verdict (fathom/check (assoc (fathom/patch scene patch) :camera camera) {:advice? false})))))))

(deftest views-are-spread-evenly-along-a-path
  (let [{:keys [motion]} (fathom/check scene {:path [(from -480) (from 0)] :views 5 :advice? false})
        wrong-at #(get-in (fathom/check (assoc scene :camera (from %)) {:advice? false}) [:pixels :wrong])]
    (is (= (map wrong-at [-480 -360 -240 -120 0]) (map :wrong (:by-view motion))))))

(deftest an-orbit-finds-a-fight-on-the-far-side
  (let [box {:viewport scenes/small
             :camera {:eye [0 0 4]}
             :objects [{:id :box :mesh {:shape :cube}} {:id :label :mesh {:shape :quad :size 0.5} :transform {:translate [0 0 -0.5]}}]}
        {:keys [verdict motion]} (fathom/check box {:orbit 4 :advice? false})]
    (is (= :clean (:verdict (fathom/check box))))
    (is (= [:z-fighting 2] [verdict (:worst-view motion)]))
    (is (every? #(< (abs %) 1e-12) (map - [0 0 -4] (get-in motion [:camera :eye]))))))

(deftest flips-are-the-pixels-that-change-sides
  (let [scene (scenes/sign-on-wall {:distance 500 :gap 1 :slant 10}
                                   {:viewport {:width 160 :height 120} :projection {:near 1} :depth-buffer {:format :unorm16}})
        flipped #(get-in (fathom/check %1 {:path %2 :advice? false}) [:motion :flipped])
        ;; So small a step leaves every point in its pixel, and two pictures can be compared directly.
        path [(from 0) (from -0.5)]
        [before after] (map #(fathom/render (assoc scene :camera %)) path)
        changed (count (for [x (range 160), y (range 120)
                             :when (= #{:sign :wall} (set [(fathom/id-at before x y) (fathom/id-at after x y)]))]
                         x))]
    (is (< 100 changed))
    (is (<= (* 0.99 changed) (flipped scene path) changed))
    (is (zero? (flipped scene [(from 0) (from 0)])))
    (testing "things that only move do not count"
      (is (zero? (flipped (assoc-in scene [:projection :near] 200) [(from 0) (from -100)]))))))
