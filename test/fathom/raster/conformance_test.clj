(ns fathom.raster.conformance-test
  "The depth and stencil families of dEQP, the WebGPU CTS, the WebGL suite and piglit, restated as scenes.
  Expected values are those that the specifications give."
  (:require
   [clojure.test :refer [are deftest is testing]]
   [fathom.core :as fathom]
   [fathom.shader :refer [shader]]
   [fathom.test.expect :refer [color-at near? refusal]]
   [fathom.test.triangles :as triangles]))

(defn- sheet
  "Returns an object that covers the frame at a window depth, which may rise by `rise` from left to right."
  [depth & {:keys [rise back?] :or {rise 0} :as more}]
  (merge {:mesh {:positions [[0 0 (- depth)] [8 0 (- 0 depth rise)] [8 8 (- 0 depth rise)] [0 8 (- depth)]]
                 :triangles (if back? [[0 2 1] [0 3 2]] [[0 1 2] [0 2 3]])}
          :color [1 1 1]}
         (dissoc more :rise :back?)))

(defn- draw [settings & objects]
  (fathom/render (merge-with #(if (map? %1) (merge %1 %2) %2) (triangles/in-pixels 8 8 nil) settings {:objects (vec objects)})))

(def ^:private compares
  {:never (constantly false) :less < :equal == :lequal <= :greater > :notequal not= :gequal >= :always (constantly true)})

(def ^:private operations
  {:keep (fn [old _] old) :zero (constantly 0) :replace (fn [_ ref] ref) :invert (fn [old _] (- 255 old))
   :increment (fn [old _] (min 255 (inc old))) :decrement (fn [old _] (max 0 (dec old)))
   :increment-wrap (fn [old _] (mod (inc old) 256)) :decrement-wrap (fn [old _] (mod (dec old) 256))})

(deftest the-stencil-test-has-the-reference-on-the-left-and-masks-both
  (doseq [[compare passes?] compares, [ref stored mask] [[0 1 255] [1 1 255] [2 1 255] [0x15 0x25 0x0f] [0x15 0x25 0xf0]]]
    (is (= (if (passes? (bit-and ref mask) (bit-and stored mask)) 64 0)
           (get (fathom/samples-passed (draw {:clear-stencil stored}
                                             (sheet 0.5 :stencil {:compare compare :ref ref :read-mask mask})))
                0)))))

(deftest exactly-one-operation-runs
  ;; dEQP's stencil_ops: every triple of operations, in each of the three outcomes.
  (doseq [fail (keys operations), depth-fail (keys operations), pass (keys operations)
          :let [stored (nth [0 255 77] (mod (hash [fail depth-fail pass]) 3))
                strip (fn [x compare depth]
                        (sheet depth :scissor {:x x :y 0 :width 1 :height 8}
                               :stencil {:compare compare :ref 9 :fail fail :depth-fail depth-fail :pass pass}))
                frame (draw {:clear-stencil stored :depth-buffer {:clear 0.5}}
                            (strip 0 :never 0.25) (strip 1 :always 0.75) (strip 2 :always 0.25))]]
    (is (= (conj (mapv #((operations %) stored 9) [fail depth-fail pass]) stored)
           (map #(fathom/stencil-at frame % 3) (range 4))))))

(deftest stencil-details
  (are [expected object] (= expected (fathom/stencil-at (draw {:clear-stencil 0xaa} object) 3 3))
    0xa5 (sheet 0.5 :stencil {:pass :invert :write-mask 0x0f})
    0xab (sheet 0.5 :stencil {:pass :increment :back {:pass :zero}})
    0 (sheet 0.5 :back? true :stencil {:pass :increment :back {:pass :zero}})
    7 (sheet 0.5 :back? true :stencil {:pass :replace :ref 7 :back {:fail :zero}})
    0xaa (sheet 0.5 :back? true :cull :back :stencil {:pass :zero})
    0xab (sheet 0.5 :depth-func {:compare :never :enabled? false} :stencil {:pass :increment :depth-fail :zero})
    0xaa (sheet 0.5 :fragment (shader [_] {:discard? true}) :stencil {:compare :never :fail :zero})
    0xaa (sheet 0.5 :opacity 0.2 :alpha-cutoff 0.5 :stencil {:pass :zero})
    0xaa (sheet 0.5 :depth-bounds {:min 0 :max 0.9} :stencil {:pass :zero :fail :zero})
    0xab {:mesh {:positions [[0 3.5 -0.5] [8 3.5 -0.5]] :lines [[1 0]]} :stencil {:pass :increment :back {:pass :zero}}}))

(deftest a-scissor-is-a-box-of-pixels
  (are [expected box] (= expected (triangles/covered (draw {} (sheet 0.5 :scissor (zipmap [:x :y :width :height] box)))))
    #{[2 5] [3 5]} [2 5 2 1]
    #{[0 0]} [-4 -4 5 5]
    #{[7 7]} [7 7 100 100]
    #{} [2 2 0 4]
    #{} [9 0 4 4]))

(deftest depth-bounds-test-what-is-stored-with-both-ends
  (doseq [enabled? [true false], [stored passes?] {0.2 false 0.25 true 0.4 true 0.5 true 0.6 false}]
    (is (= (if passes? 64 0)
           (get (fathom/samples-passed (draw {:depth-buffer {:clear stored}}
                                             (sheet 0.1 :depth-func {:enabled? enabled?} :depth-bounds {:min 0.25 :max 0.5})))
                0)))))

(deftest one-unit-of-offset-always-changes-the-stored-depth
  (is (= [32766 32767 32768 32769 32770]
         (for [units (range -2 3)]
           (Math/round (* 65535 (fathom/depth-at (draw {:depth-buffer {:format :unorm16}}
                                                       (sheet 0.5 :polygon-offset {:units units}))
                                                 3 3))))))
  (doseq [format [:unorm8 :unorm16 :unorm24 :unorm32 :float32], precision [:float32 :float64], units [-1 1]
          :let [mesh (triangles/mesh (triangles/scatter (triangles/random 1) 40 0.3))
                depths #(fathom/window-depths
                          (fathom/render {:viewport {:width 96 :height 64} :camera triangles/from-origin
                                          :projection {:near 0.7 :far 60} :depth-buffer {:format format}
                                          :arithmetic {:precision precision}
                                          :objects [{:mesh mesh :polygon-offset {:units %}}]}))
                pairs (filter #(< (first %) 0.99) (map vector (depths 0) (depths units)))]]
    (is (< 1000 (count pairs)))
    (is (every? (fn [[plain moved]] (pos? (* units (- moved plain)))) pairs) (str format precision units))))

(deftest the-offset-clamp-limits-one-direction
  ;; The slope is 0.025 for each pixel, and the centre of column 0 lies at 0.4125.
  (are [expected factor clamp] (near? expected (fathom/depth-at (draw {} (sheet 0.4 :rise 0.2 :polygon-offset {:factor factor :clamp clamp})) 0 3) 1e-6)
    0.5125 4 0
    0.4625 4 0.05
    0.5125 4 -0.05
    0.3625 -4 -0.05
    0.3125 -4 0.05))

(deftest webgpu-holds-depth-to-the-range
  (let [settings {:preset :webgpu :depth-range {:near 0.25 :far 0.75}}]
    (are [expected written] (= expected (fathom/depth-at (draw settings (sheet 0.5 :fragment (shader [_] {:depth written}))) 3 3))
      0.25 0
      0.5 0.5
      0.75 1)
    (is (= 0.0 (fathom/depth-at (draw (assoc settings :preset :vulkan) (sheet 0.5 :fragment (shader [_] {:depth 0}))) 3 3)))
    (testing "its shader sees depth before the clamp"
      (let [seen (atom nil)
            frame (draw (assoc settings :projection {:clamp? true})
                        (sheet -1 :fragment (fn [{:keys [z]}] (reset! seen z) nil)))]
        (is (near? [-0.25 0.25] [@seen (fathom/depth-at frame 3 3)] 1e-6))))))

(deftest a-query-counts-what-passes-when-it-is-drawn
  (is (= {:covered-later 64 :unseen 64 :half 32 :hidden 0 :discarded 8}
         (fathom/samples-passed (draw {}
                                      (sheet 0.8 :id :covered-later)
                                      (sheet 0.7 :id :unseen :shading {:type :none} :depth-func {:write? false})
                                      (sheet 0.6 :id :half :rise 0.4)
                                      (sheet 0.9 :id :hidden)
                                      (sheet 0.1 :id :discarded :fragment (shader [{:keys [x]}] {:discard? (< 1 x)}))))))
  (is (= {0 256} (fathom/samples-passed (draw {:depth-buffer {:samples 4}} (sheet 0.5))))))

(def ^:private positions
  {2 [[12 12] [4 4]] 4 [[6 2] [14 6] [2 10] [10 14]] 8 [[9 5] [7 11] [13 9] [5 3] [3 13] [1 7] [11 15] [15 1]]})

(deftest samples-lie-at-the-standard-positions
  (doseq [[samples places] positions, across (range 1 16), down (range 1 16)
          :let [[x y] [(+ 3 (/ across 16.0)) (- 4 (/ down 16.0))]
                speck {:mesh {:positions [[(- x 0.02) (- y 0.02) -0.5] [(+ x 0.02) (- y 0.02) -0.5] [x (+ y 0.02) -0.5]]
                              :triangles [[0 1 2]]}}
                frame (draw {:depth-buffer {:samples samples}} speck)]]
    (is (= [(if (some #{[across down]} places) 1 0) (= [across down] (first places))]
           [(get (fathom/samples-passed frame) 0) (< (fathom/depth-at frame 3 3) 1)]))))

(deftest each-resolve-reads-the-samples-back
  ;; The edge at x = 3.5 covers the samples 0 and 2 of four, where the depths are 0.4 + 0.025 x.
  (doseq [[resolve expected] {:sample-zero 0.484375 :min 0.478125 :max 1.0 :average (/ (+ 0.484375 0.478125 2) 4)}
          :let [frame (draw {:depth-buffer {:samples 4 :resolve resolve}}
                            {:mesh {:positions [[0 -20 -0.4] [3.5 -20 -0.4875] [3.5 20 -0.4875]] :triangles [[0 1 2]]} :color [1 1 1]})]]
    (is (near? expected (fathom/depth-at frame 3 3) 1e-6) resolve)
    (is (= [128 128 128] (color-at frame 3 3)))))

(deftest memory-for-samples-is-guarded
  (is (re-find #"8 samples" (refusal (fathom/render {:viewport {:width 16384 :height 16384} :depth-buffer {:samples 8}
                                                     :objects [{:mesh {:shape :cube}}]})))))
