(ns fathom.pipeline.depth-test
  "Depth state, passes, slices and the painter's order, with outcomes that can be worked out on paper."
  (:require
   [clojure.string :as str]
   [clojure.test :refer [are deftest is]]
   [fathom.core :as fathom]
   [fathom.test.expect :refer [ground ground-distance near? refusal room wall]]
   [fathom.test.triangles :as triangles]))

(defn- at-centre [scene]
  (let [frame (fathom/render (merge room scene))]
    [(fathom/id-at frame 8 8) (Math/round (double (fathom/eye-depth-at frame 8 8)))]))

(deftest the-incoming-depth-is-on-the-left
  (doseq [format [:unorm24 :unorm32 :float32]
          [compare passing] {:never [] :less [1.5] :equal [2] :lequal [1.5 2] :greater [3] :notequal [1.5 3]
                             :gequal [2 3] :always [1.5 2 3]}
          :let [objects #(vector (wall :old 2) (assoc (wall :new %) :depth-func {:compare compare}))
                passes? #(= :new (first (at-centre {:depth-buffer {:format format} :objects (objects %)})))]]
    (is (= passing (filter passes? [1.5 2 3])) (str format compare))))

(deftest what-is-written
  (are [state expected] (= expected (at-centre {:objects [(wall :old 5) (merge (wall :new 3) state)]}))
    {} [:new 3]
    {:depth-func {:write? false}} [:new 5]
    {:depth-func {:enabled? false :compare :never}} [:new 5]
    {:shading {:type :none}} [:old 3]
    {:depth-range {:near 0 :far 0.1}} [:new 3]
    {:depth-range {:near 0.9 :far 1}} [:old 5]
    {:cull :front} [:old 5]))

(deftest planes-clip-unless-depth-is-clamped
  (are [distance clamp? expected] (= expected (at-centre {:projection {:near 2 :far 10 :clamp? clamp?}
                                                          :depth-func {:compare :lequal}
                                                          :objects [(wall :wall distance)]}))
    1 false [nil 0]
    11 false [nil 0]
    1 true [:wall 2]
    11 true [:wall 10]
    -1 true [nil 0]))

(deftest polygon-offset-is-factor-times-slope-plus-units-times-step
  (doseq [[format encoding step per-row] [[:unorm16 :projective (/ 65535.0) (/ 100 99 8.0)]
                                          [:float32 :projective (Math/pow 2 -24) (/ 100 99 8.0)]
                                          ;; The distance in row 5 is 3.2, and grows by its square over 8 a row.
                                          [:unorm24 :linear (/ 16777215.0) (/ (* 3.2 3.2) 8 99)]]
          :let [depth #(-> (assoc room :objects [{:mesh {:shape :plane :size [9 1 2]}
                                                  :transform {:translate [0 -1 -3.5]}}]
                                  :depth-buffer {:format format :encoding encoding :offset-in-shader? true}
                                  :polygon-offset %)
                           fathom/render
                           (fathom/depth-at 8 5))]]
    (is (near? (* -300 step) (- (depth {:units -300}) (depth {})) (* 1.5 step)) (str format))
    (is (near? (* 0.5 per-row) (- (depth {:factor 0.5}) (depth {})) (+ step 2e-7)) (str format))))

(def ^:private heap
  (let [random (triangles/random 5)]
    (assoc room :viewport {:width 90 :height 70}
           :objects (vec (for [id (range 3)] {:id id :mesh (triangles/mesh (triangles/scatter random 30 0.4))})))))

(defn- picture [scene]
  (let [frame (fathom/render scene)]
    (for [y (range 0 70 2), x (range 0 90 2)] [(fathom/id-at frame x y) (fathom/depth-at frame x y)])))

(deftest a-second-pass-meets-the-same-depths
  (doseq [settings [{} {:depth-buffer {:format :float32 :encoding :log}} {:arithmetic {:precision :float64}}]
          compare [:equal :lequal]
          :let [scene (merge heap settings)]]
    (is (true? (= (picture scene)
                  (picture (assoc scene :passes [{:shading {:type :none}}
                                                 {:depth-func {:compare compare :write? false}}])))))))

(deftest passes-share-a-buffer-until-it-is-cleared
  (are [passes expected] (= expected (at-centre {:objects [(wall :near 2)] :passes passes}))
    [{:objects [(wall :far 9)]}] [:near 2]
    [{:objects [(wall :far 9)] :clear-depth? true}] [:far 9]
    [{} {:objects [] :clear-depth? true}] [:near 2]
    [{:objects [(wall :far 9)] :clear-depth? true :projection {:near 5 :reversed? true}}] [:far 9]))

(deftest slices-order-a-scene-too-deep-for-one-buffer
  (let [scene (assoc room :projection {:near 0.1 :far 1e11} :objects [(wall :planet 2.01e9) (wall :moon 2e9)])
        sliced (fathom/slice scene)]
    (is (not= :moon (first (at-centre scene))))
    (is (= 4 (count (:passes sliced))))
    (is (= :moon (first (at-centre sliced))))
    (is (near? 2e9 (second (at-centre sliced)) 2e4))
    (is (= :moon (first (at-centre (fathom/slice (assoc-in scene [:projection :far] ##Inf))))))
    (is (str/includes? (refusal (fathom/slice scene 1)) "2 or more"))))

(deftest slices-leave-no-crack
  (doseq [settings [{:depth-buffer {:format :unorm16}}
                    {:depth-buffer {:format :unorm16} :depth-range {:near 0.75}}
                    {:depth-buffer {:format :unorm16} :projection {:near 1 :far 1e6 :reversed? true}}
                    {:projection {:type :frustum :left -1 :right 1 :bottom -1 :top 1 :near 1 :far 1e6}}]
          distance [980 995 999.9 1000 1000.5 1010]
          :let [scene (merge room {:projection {:near 1 :far 1e6} :objects [(wall :wall distance)]} settings)]]
    (is (= :wall (first (at-centre (fathom/slice scene)))) (pr-str settings distance))))

(deftest a-sliced-frustum-keeps-its-field-of-view
  (let [frame (fathom/render (fathom/slice (assoc room :objects [ground]
                                                  :projection {:type :frustum :left -1 :right 1 :bottom -1 :top 1
                                                               :near 1 :far 100})
                                           3))]
    (is (near? (map #(ground-distance 16 %) (range 8)) (map #(fathom/eye-depth-at frame 8 %) (range 8)) 1e-3))))

(deftest the-painter-sorts-by-centres-and-so-cannot-draw-a-crossing
  (let [leaning (fn [id left right] {:id id :mesh {:positions [[-3 -3 (- left)] [3 -3 (- right)] [0 9 -4]]
                                                   :triangles [[0 1 2]]}})
        objects [(leaning :a 3 5) (leaning :b 5.1 3) (wall :back 9)]
        shown #(let [frame (fathom/render (assoc room :order % :objects objects))]
                 [(fathom/id-at frame 6 8) (fathom/id-at frame 10 8) (fathom/id-at frame 0 15)
                  (= 1.0 (fathom/depth-at frame 6 8))])]
    (is (= [:a :b :back false] (shown :given)))
    (is (= [:a :a :back true] (shown :painter)))))
