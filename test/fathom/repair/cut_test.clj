(ns fathom.repair.cut-test
  "Who wins, what is cut, and that the cut leaves no crack."
  (:require
   [clojure.test :refer [deftest is testing]]
   [fathom.core :as core]
   [fathom.repair.models :as models :refer [box flipped near? primitive rectangle regular scene turned]]
   [fathom.test.support :refer [with-temp-dir]])
  (:import
   (java.util Random)))

(defn- mend
  "Returns the report of repairing `json`, with the :areas and the :parts of the result."
  ([json] (mend json {}))
  ([json options]
   (with-temp-dir [dir]
     (let [report (models/repair! (models/gltf! dir "model.glb" json) options)]
       (assoc report :areas (models/areas (:file report)) :parts (models/triangles (:file report)))))))

(defn- areas? [expected {:keys [areas verdict]}]
  (and (= :clean verdict) (= (set (keys expected)) (set (keys areas)))
       (near? (vals expected) (map areas (keys expected)) 1e-4)))

(def ^:private wall ["wall" (primitive (rectangle 0 0 4 3) 0)])

(defn- poster
  ([] (poster 0))
  ([z] ["poster" (primitive (rectangle 1 1 2 2.5 z) 1)]))

(deftest the-smaller-wins-and-then-the-later
  (is (areas? {"wall" 10.5 "poster" 1.5} (mend (scene wall (poster)))))
  (is (areas? {"wall" 10.5 "poster" 1.5} (mend (scene (poster) wall))))
  (is (areas? {"wall" 9 "later" 12} (mend (scene wall ["later" (primitive (rectangle 3 0 7 3) 1)]))))
  (testing "three layers"
    (is (areas? {"wall" 10.25 "poster" 1.25 "stamp" 0.5}
                (mend (scene ["stamp" (primitive (rectangle 1.5 1.5 2.5 2) 2)] wall (poster))))))
  (testing "within one mesh, by the size of the surface and not of its triangles"
    (let [tiles (for [x (range 8), y (range 6)] (first (rectangle (/ x 2) (/ y 2) (/ (inc x) 2) (/ (inc y) 2))))
          decal (rectangle 1.1 1.1 2.1 2.6)
          in-decal? (set (first decal))
          result (mend (scene ["wall" (primitive (concat decal tiles) 0 {:COLOR_0 #(if (in-decal? %) [1 0 0] [1 1 1])})]))]
      (is (areas? {"wall" 12} result))
      (is (some #(near? [1.1 1.1 0] %) (apply concat (get-in result [:parts "wall"])))))))

(deftest of-two-that-lie-a-little-apart-the-one-in-front-wins
  (is (areas? {"wall" 10.5 "poster" 1.5} (mend (scene wall (poster 2e-5)))))
  (is (areas? {"wall" 12} (mend (scene wall (poster -2e-5))))))

(deftest the-user-can-overrule-a-pair-and-leave-parts-out
  (let [model (scene wall (poster) ["sign" (primitive (rectangle 2.5 0.5 3.5 2.5) 2)])]
    (is (areas? {"wall" 10 "sign" 2} (mend model {:winners [["wall" "poster"]]})))
    (doseq [ignore [["post*"] [["wall" "poster"]]]
            :let [result (mend model {:ignore ignore})]]
      (is (areas? {"wall" 10 "poster" 1.5 "sign" 2} result))
      (is (= [["poster" "wall" :ignored]] (map (juxt :front :back :reason) (:left result)))))
    (testing "three that are each to beat the next leave no hole"
      (let [result (mend (apply scene (for [i (range 3)] [(str i) (primitive (rectangle 0 0 1 1) i)]))
                         {:winners [["0" "1"] ["1" "2"] ["2" "0"]]})]
        (is (near? [1] (vals (:areas result))))))))

(deftest duplicate-faces-are-removed
  (let [cube (box [0 0 0] [1 1 1])
        result (mend (scene ["old" (primitive cube 0)] ["new" (primitive cube 1)]))]
    (is (areas? {"new" 6} result))
    (is (= {:before 24 :after 12 :added -12} (:triangles result)))
    (is (= [{:action :removed :winner "new" :loser "old" :area 6.0}] (:changes result))))
  (testing "a pile"
    (is (areas? {"card199" 1}
                (mend (apply scene (for [i (range 200)] [(str "card" i) (primitive (rectangle 0 0 1 1) (mod i 3))]))))))
  (testing "those that look the same, once there is a fight to mend"
    (let [twice ["shelf" (primitive (concat (rectangle 5 0 6 1) (rectangle 5 0 6 1)) 0)]]
      (is (areas? {"wall" 10.5 "poster" 1.5 "shelf" 1} (mend (scene wall (poster) twice))))
      (is (areas? {"wall" 12 "shelf" 2} (mend (scene wall twice))))))
  (testing "those whose corners differ by one rounding"
    (let [again (rectangle 5 0 (Math/nextUp (float 6)) 1)]
      (is (areas? {"wall" 10.5 "poster" 1.5 "shelf" 1}
                  (mend (scene wall (poster) ["shelf" (primitive (concat (rectangle 5 0 6 1) again) 0)])))))))

(deftest a-solid-with-decals-at-any-angle-stays-closed-to-the-last-bit
  (doseq [seed (range 12)
          :let [random (Random. seed)
                angle (models/rotation random)
                gap (if (odd? seed) 1e-5 0)
                decals (for [[x y] [[-0.5 -0.5] [0.5 -0.5] [0 0.5]]]
                         [(+ 3 (.nextInt random 9)) [x y] (.nextDouble random 0.05 0.45) (.nextDouble random)])
                lifted (fn [shape] (mapv (partial mapv #(assoc % 2 gap)) shape))
                node {:rotation (models/rotation random) :scale [(if (< seed 6) 1 -1) 1 1] :translation [seed 0 1]}
                result (mend (scene ["box" (cons (primitive (turned (box [-1 -1 -1] [1 1 0]) angle) 0)
                                                 (for [decal decals]
                                                   (primitive (turned (lifted (apply regular decal)) angle) 1)))
                                     node]))
                covered (reduce + (for [[sides _ radius] decals] (models/regular-area sides radius)))]]
    (testing (str "seed " seed)
      (is (= :clean (:verdict result)))
      (is (near? (- 16 covered) (get-in result [:areas "box.grey"]) 1e-4))
      (is (empty? (models/open-edges (apply concat (vals (:parts result)))))))))

(deftest a-cut-that-reaches-an-edge-splits-the-face-beyond-it
  (doseq [[label decals] {"flush with it" [(rectangle 0.25 0.5 1 0.75)]
                          "in a corner" [(rectangle 0.5 0.5 1 1)]
                          "all across" [(rectangle 0 0.25 1 0.5)]
                          "all of the face, in other triangles" [(rectangle 0 0 0.3 1) (rectangle 0.3 0 1 1)]
                          "touching each other" [(rectangle 0.25 0.25 0.5 0.5) (rectangle 0.5 0.5 0.75 0.75)]
                          "over each other" [(rectangle 0.2 0.2 0.6 0.6) (regular 5 [0.6 0.6] 0.2 0.1)]}
          angle [[0 0 0 1] (models/rotation (Random. 7))]
          :let [result (mend (apply scene ["box" (primitive (turned (box [0 0 -1] [1 1 0]) angle) 0)]
                                    (map-indexed (fn [i decal] [(str i) (primitive (turned decal angle) (inc i))]) decals)))
                all (apply concat (vals (:parts result)))]]
    (testing (str label " " angle)
      (is (= :clean (:verdict result)))
      (is (near? 6 (models/area all)))
      (is (empty? (models/open-edges all))))))

(deftest a-cut-holds-at-any-distance
  (with-temp-dir [dir]
    (let [file (models/gltf! dir "model.glb" (scene wall (poster)))
          verdict #(:verdict (core/check (core/patch (str %) {[:camera] {:eye [900 300 2000] :target [2 1.5 0]}
                                                              [:projection] {:fovy 0.1 :near 0.01 :far 1e4}
                                                              [:viewport] {:width 160 :height 120}})
                                         {:advice? false}))]
      (is (= [:z-fighting :clean] (map verdict [file (:file (models/repair! file))]))))))

(deftest faces-that-look-opposite-ways
  (testing "the bottom of a crate is cut into a floor that is seen from below"
    (is (areas? {"floor" 11 "crate" 6}
                (mend (scene ["floor" (primitive (rectangle 0 0 4 3) 3)] ["crate" (primitive (box [1 1 0] [2 2 1]) 4)])))))
  (testing "of a solid and its lining, the one that faces outward stays"
    (let [cube (box [0 0 0] [0.1 0.1 0.1])]
      (is (= #{"outside" "ground"}
             (set (keys (:areas (mend (scene ["outside" (primitive cube 4)] ["lining" (primitive (flipped cube) 5)]
                                             ["ground" (primitive (rectangle 5 5 6 6) 3)]))))))))))
