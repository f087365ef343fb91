(ns fathom.pipeline.projection-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [are deftest is]]
   [fathom.core :as fathom]
   [fathom.pipeline :as pipeline]
   [fathom.test.expect :refer [ground ground-distance near? refusal room wall]]
   [fathom.test.triangles :as triangles]))

(def ^:private lenses
  "Ways to say the same view, and a parallel one."
  [{:fovy 90}
   {:type :frustum :left -2 :right 2 :bottom -2 :top 2}
   {:type :pinhole :fx 8}
   {:type :orthographic :left -2 :right 2 :bottom -2 :top 2}])

(def ^:private slope
  "A plane whose distance is 10 + x."
  {:mesh {:positions [[-7 -60 -3] [70 -60 -80] [70 60 -80] [-7 60 -3]] :triangles [[0 1 2] [0 2 3]]}})

(defn- window-depth
  "The textbook formulas, for near 2."
  [{:keys [type far reversed?]} encoding [low high] distance]
  (let [z (cond
            (= :log encoding) (/ (Math/log (/ distance 2)) (Math/log (/ far 2)))
            (or (= :linear encoding) (= :orthographic type)) (/ (- distance 2) (- far 2))
            :else (/ (- 1 (/ 2 distance)) (- 1 (/ 2 far))))]
    (+ low (* (- high low) (if reversed? (- 1 z) z)))))

(deftest depth-follows-the-formulas-and-eye-depth-inverts-every-combination
  (let [frame (fathom/render room {:threads 1 :kernel :scalar})
        objects [slope]
        failures
        (for [lens lenses
              [encoding far] [[:projective 100.0] [:projective ##Inf] [:linear 100.0] [:log 100.0]]
              :when (not (and (infinite? far) (= :orthographic (:type lens))))
              reversed? [false true]
              clip-range [:minus-one-to-one :zero-to-one]
              depth-range [[0 1] [0.9 0.25]]
              [format step] [[:unorm11 (/ 2047.0)] [:unorm16 (/ 65535.0)] [:unorm24 6e-8]
                             [:unorm32 2.4e-10] [:float32 6e-8]]
              [arithmetic noise] [[{} 5e-7] [{:matrices :separate} 5e-7] [{:precision :float64} 1e-13]]
              :let [projection (assoc lens :near 2 :far far :reversed? reversed? :clip-range clip-range)
                    scene (assoc room :projection projection :objects objects :arithmetic arithmetic
                                 :depth-func {:compare :always} :depth-range (zipmap [:near :far] depth-range)
                                 :depth-buffer {:format format :encoding encoding})
                    ;; The centre of column 11 is 7/16 of the way from the middle to the side.
                    distance (if (= :orthographic (:type lens)) (+ 10 (* 2 7/16)) (/ 10 (- 1 7/16)))
                    depth-of #(window-depth projection encoding depth-range (double %))
                    stored (fathom/depth-at (fathom/render! frame scene) 11 5)]
              :when (not (and (near? (depth-of distance) stored (+ (/ step 2) noise))
                              (near? stored (depth-of (fathom/eye-depth-at frame 11 5)) 1e-13)))]
          [(dissoc scene :objects) (depth-of distance) stored])]
    (is (empty? (take 3 failures)))))

(deftest linear-and-log-depth-are-per-fragment-on-a-triangle-that-passes-behind-the-eye
  (doseq [encoding [:projective :linear :log]
          :let [frame (fathom/render (assoc room :objects [ground] :depth-buffer {:encoding encoding}))]]
    (is (near? (map #(ground-distance 16 %) (range 8)) (map #(fathom/eye-depth-at frame 3 %) (range 8)) 2e-3)
        encoding)))

(deftest a-reversed-range-loses-no-digits-near-zero
  (let [{:keys [mapping]} (pipeline/depth-model {:projection {:near 1e-3 :far 1e9} :depth-range {:near 1 :far 0}})]
    (is (near? (double (/ (* 1/1000 (- 1000000000 100000000)) (* 100000000 (- 1000000000 1/1000))))
               (.windowDepth mapping 1e8)
               1e-25))))

(deftest a-matrix-gives-its-own-planes
  (are [projection] (near? 7 (-> (assoc room :projection projection :objects [(wall :wall 7)]
                                        :depth-func {:compare :always})
                                 fathom/render
                                 (fathom/eye-depth-at 3 12))
                           1e-4)
    {:matrix [[1 0 0 0] [0 1 0 0] [0 0 -11/9 -20/9] [0 0 -1 0]]}
    {:matrix [[1 0 0 0] [0 1 0 0] [0 0 -1 -2] [0 0 -1 0]]}
    {:matrix [[1 0 0 0] [0 1 0 0] [0 0 -0.5 -2] [0 0 -1 0]]}
    {:matrix [[2 0 0 0] [0 2 0 0] [0 0 -22/9 -40/9] [0 0 -2 0]]}
    {:matrix [[1 0 0 0] [0 1 0 0] [0 0 0 0.5] [0 0 -1 0]] :reversed? true}
    {:matrix [[1 0 0 0] [0 1 0 0] [0 0 10/9 -10/9] [0 0 1 0]] :clip-range :zero-to-one}
    {:matrix [[1 0 0 0] [0 1 0 0] [0 0 -0.2 -1] [0 0 0 1]]}
    {:matrix [[1 0 0 0] [0 1 0 0] [0.1 0.05 -1.1 -2] [0 0 -1 0]]}))

(deftest a-near-plane-may-cut-the-whole-view-axis-away
  ;; Clip z + w is y - 2, so this is a mirror's view of all that is above y = 2: at distance 8, the top six rows.
  (doseq [[z-row reversed?] [[[0 1 1 -2] false] [[0 -1/2 -1 1] true]]
          :let [frame (fathom/render (assoc room
                                            :projection {:matrix [[1 0 0 0] [0 1 0 0] z-row [0 0 -1 0]]
                                                         :reversed? reversed?}
                                            :objects [(wall :wall 8)]))]]
    (is (= (set (for [x (range 16) y (range 10 16)] [x y])) (triangles/covered frame)))
    (is (near? (repeat 6 8) (map #(fathom/eye-depth-at frame 3 %) (range 10 16)) 1e-4))))

(deftest a-transposed-matrix-is-refused
  (doseq [rows [[[1.3 0 0 0] [0 1.7 0 0] [0 0 -1.002 -0.2002] [0 0 -1 0]]
                [[1.3 0 0.2 0] [0 1.7 0.1 0] [0 0 -1.2 -22] [0 0 -1 0]]
                [[1.3 0 0 0] [0 1.7 0 0] [0 0 1.001 -0.1001] [0 0 1 0]]
                [[1.3 0 0 0] [0 1.7 0 0] [0 0 0 0.1] [0 0 -1 0]]
                [[0.5 0 0 0.1] [0 0.5 0 0] [0 0 -0.2 -1.2] [0 0 0 1]]]
          :let [message #(refusal (fathom/render (assoc room :projection {:matrix %})))
                columns (apply mapv vector rows)]]
    (is (= "accepted" (message rows) (message (flatten columns))))
    (is (str/includes? (message columns) "looks transposed. Nested"))
    (is (str/includes? (message (flatten rows)) "looks transposed. Sixteen")))
  (is (str/includes? (refusal (fathom/render {:camera {:matrix [1 0 0 5, 0 1 0 0, 0 0 1 0, 0 0 0 1]}})) "transposed")))

(deftest vulkans-flipped-y-is-upright-and-keeps-its-front-faces
  (let [covered (fn [preset y-scale]
                  (triangles/covered
                    (fathom/render (assoc room :preset preset :cull :back
                                          :projection {:matrix [[1 0 0 0] [0 y-scale 0 0] [0 0 -1.01 -1.01] [0 0 -1 0]]}
                                          :objects [{:mesh {:shape :quad} :transform {:translate [0 2 -4]}}]))))]
    (is (= #{[7 11] [8 11] [7 12] [8 12]} (covered :vulkan -1) (covered :vulkan 1)))
    (is (empty? (covered :direct3d -1)))))

(deftest each-log-curve-follows-its-formula
  (doseq [[curve formula] {:ratio #(/ (Math/log (/ % 0.5)) (Math/log 200))
                           :from-eye #(/ (Math/log (+ 1 %)) (Math/log 101))
                           :from-near #(/ (Math/log (+ % 0.5)) (Math/log 100.5))}
          :let [scene (assoc room :projection {:near 0.5 :far 100} :objects [(wall :wall 3)]
                             :depth-buffer {:encoding :log :log-curve curve})
                frame (fathom/render scene)
                {:keys [mapping format]} (pipeline/depth-model scene)]]
    (is (near? (formula 3.0) (fathom/depth-at frame 8 8) 2e-7))
    (is (near? 3 (fathom/eye-depth-at frame 8 8) 1e-5))
    (is (near? (/ 16777215.0) (- (formula 3.0) (formula (- 3.0 (.resolution mapping 3.0 format)))) 1e-13))))

(deftest a-pinhole-puts-a-point-where-opencv-does
  ;; u = 40 * 0.5 / 4 + 6 = 11, and v = 20 * -0.4 / 4 + 5 = 3 rows from the top.
  (is (= #{[11 12]}
         (triangles/covered
           (fathom/render (assoc room
                                 :projection {:fx 40 :fy 20 :cx 6 :cy 5 :near 1 :far 9}
                                 :objects [{:mesh {:shape :quad :size 0.01} :transform {:translate [0.5 0.4 -4]}}]))))))

(deftest a-short-range-camera-reads-back-its-distances
  (doseq [[distance stored] [[0.45 0.975057] [0.5 0.979592]]
          :let [frame (fathom/render (assoc room :projection {:near 0.02 :far 1} :objects [(wall :wall distance)]))]]
    (is (near? stored (fathom/depth-at frame 8 8) 1e-6))
    (is (near? distance (fathom/eye-depth-at frame 8 8) 1e-5))))

(deftest a-depth-that-stands-for-no-distance
  (let [eye-depth #(-> (merge room {:objects [(wall :sky 1e9)] :depth-func {:compare :always}} %)
                       fathom/render
                       (fathom/eye-depth-at 8 8))]
    (is (= 0.0 (eye-depth {:projection {:near 1 :far 1e10} :depth-range {:near 1 :far 1}})))
    (is (= ##Inf (eye-depth {:projection {:near 1 :far ##Inf} :depth-range {:far 0.5} :polygon-offset {:units 9}})))))
