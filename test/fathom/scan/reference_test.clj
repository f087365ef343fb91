(ns fathom.scan.reference-test
  "Scans of seeded models, against brute force and against check."
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.core :as fathom]
   [fathom.scan :as scan]
   [fathom.scan.reference :as reference]
   [fathom.scan.support :refer [confirmed? fights pair]]
   [fathom.test.expect :refer [near?]]
   [fathom.test.support :as support]))

(def ^:private seeds (range (or (some-> (System/getenv "FATHOM_SCAN_SEEDS") parse-long) 24)))

(defn- scanned-areas
  "The area of all the places of each pair, since a report's row has only those that can be seen."
  [{:keys [report overlaps]}]
  (zipmap (map pair (:overlaps report)) (for [[overlap] overlaps] (reduce + (map #(.area %) (.places overlap))))))

(deftest areas-are-those-of-brute-force
  (let [counts (for [seed seeds
                     :let [model (reference/model seed)
                           expected (reference/areas model)
                           found (scanned-areas (scan/run (reference/scene seed model) nil))]]
                 (do (is (= (set (keys expected)) (set (keys found))) (str "seed " seed))
                     (doseq [[ids area] expected]
                       (is (near? area (found ids 0) 1e-5) (str "seed " seed " " ids " " area " " (found ids))))
                     (count expected)))]
    (is (< (* 3 (count seeds)) (reduce + counts)) "the models have overlaps")))

(defn- agrees-with-check!
  "Tests that check confirms each fight, and that an orbit finds no other. Returns how many fights the orbit met."
  [label scene]
  (let [{:keys [report plan] :as result} (scan/run scene nil)
        open (set (for [overlap (:overlaps report), :when (not= :clean (:verdict overlap))
                        copy (cons overlap (:copies overlap))]
                    (pair copy)))
        extent (get-in plan [:objects :extent])
        centre [(.x (.centre extent)) (.y (.centre extent)) (.z (.centre extent))]
        met (for [direction [[0.5 0.4 0.6] [-0.6 0.3 -0.5] [-0.3 -0.5 0.6] [0.6 -0.4 -0.5]]
                  fight (:fights (fathom/check (assoc scene
                                                 :viewport {:width 200 :height 150}
                                                 :camera {:eye (mapv #(+ %1 (* (.size extent) %2)) centre direction)
                                                          :target centre})
                                               {:advice? false}))
                  :when (and (= :coplanar (:cause fight)) (:visible? fight) (< 2 (:seen fight)))]
              (pair fight))]
    (doseq [overlap (fights report)]
      (is (confirmed? result overlap) (str label " " (pr-str overlap))))
    (is (empty? (remove open met)) label)
    (count met)))

(deftest check-and-scan-agree-on-seeded-models
  (is (< 10 (reduce + (for [seed (take (quot (count seeds) 4) seeds)]
                        (agrees-with-check! (str "seed " seed) (reference/scene seed (reference/model seed))))))))

(deftest real-models
  (doseq [[file verdict parts] [["racing/vehicle-truck-yellow.glb" :z-fighting #{"body"}]
                                ["racing/track-corner.glb" :z-fighting #{"track-corner"}]
                                ["racing/decoration-tents.glb" :z-fighting #{"decoration-tents"}]
                                ["living_room.glb" :z-fighting #{"Cube.wall" "Cube.exterior_wall"}]
                                ["racing/track-straight.glb" :clean]
                                ["platformer/platform-large.glb" :clean]
                                ["spot.obj" :clean]]]
    (if-let [model (support/shared-model file)]
      (let [report (scan/scan model nil)]
        (is (= [verdict parts] [(:verdict report) (some-> (first (fights report)) pair)]) file)
        (agrees-with-check! file (fathom/load-scene model)))
      (support/skip! (str file " is not in the folder that FATHOM_MODELS names")))))
