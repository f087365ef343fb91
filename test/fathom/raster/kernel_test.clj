(ns fathom.raster.kernel-test
  "The kernels against the reference and against each other. CI runs this again at each vector width."
  (:require
   [clojure.test :refer [deftest is testing]]
   [fathom.core :as fathom]
   [fathom.raster.reference :as reference :refer [passing-orders]]
   [fathom.scene.cache :as cache]
   [fathom.test.support :as support]
   [fathom.test.triangles :as triangles :refer [between codes-and-ids first-difference pick]])
  (:import
   (fathom.mesh Mesh Part Shapes)
   (java.util ArrayList Collections Random)))

(set! *warn-on-reflection* true)

(def ^:private kernels [:scalar :vector])

(deftest the-vector-kernel-is-the-one-under-test
  (if (.isPresent (.findModule (java.lang.ModuleLayer/boot) "jdk.incubator.vector"))
    (is (re-matches #"vector, (4|8) lanes"
                    (:kernel (fathom/render {:viewport {:width 1 :height 1}} {:kernel :vector}))))
    (support/skip! :missing-tool "The JVM has no jdk.incubator.vector, so only the scalar kernel is tested.")))

(defn- differences-from-reference
  "Where each kernel departs from the reference, on the given numbers of `threads`."
  [^Mesh mesh {:keys [threads] :as setting}]
  (let [expected (reference/draw setting (.positions mesh))
        scene (reference/scene setting [{:mesh mesh}])]
    (for [kernel kernels
          thread-count threads
          :let [options {:kernel kernel :threads thread-count}
                difference (first-difference expected (codes-and-ids (fathom/render scene options)))]
          :when difference]
      (merge options difference))))

(defn- mixture
  "Tiny, middling and large triangles in no order, with walls that fill whole tiles, and with exact ties."
  [^Random random]
  (let [wall (fn [depth]
               (mapv (fn [[x y]] [(* x depth) (* y depth) (* depth (between random -1.1 -0.9))])
                     [[-4 -2] [4 -2] [0 5]]))
        all (concat (triangles/scatter random 250 0.01)
                    (triangles/scatter random 30 0.1)
                    (triangles/scatter random 6 0.7)
                    (repeatedly 2 #(wall (between random 6 20))))]
    (triangles/mesh (doto (ArrayList. ^java.util.Collection (concat all (take-nth 3 all)))
                      (Collections/shuffle random)))))

(deftest kernels-equal-the-reference
  (doseq [compare (keys passing-orders)
          bits [16 24 0 5]
          :let [random (triangles/random [compare bits])
                setting {:width (long (between random 1 140)) :height (long (between random 1 100))
                         :bits bits :compare compare :threads [(pick random [1 2 3 7])]
                         :clear (pick random (if (#{:greater :gequal} compare) [0.0 0.9375] [1.0 0.9375]))}]]
    (is (empty? (differences-from-reference (mixture random) setting)) (pr-str setting))))

(deftest draw-order-settles-ties-across-many-clusters
  (let [random (triangles/random 1)
        pattern (.positions (triangles/mesh (triangles/scatter random 3001 0.06)))
        positions (double-array (* 70 (alength pattern)))
        mesh (Mesh/of positions (int-array (range (quot (alength positions) 3))))]
    ;; Every copy ties with the one before, so only order decides which shows.
    (dotimes [copy 70]
      (System/arraycopy pattern 0 positions (* copy (alength pattern)) (alength pattern)))
    (is (empty? (differences-from-reference mesh {:width 131 :height 67 :bits 24 :compare :lequal :clear 1.0
                                                  :threads [1 2]})))))

(defn- random-state [random]
  {:depth-func {:compare (pick random [:less :less :lequal :greater :gequal :notequal :always])
                :write? (pick random [true true false])}
   :depth-range (pick random [{} {:near 0.25 :far 0.75} {:near 1 :far 0}])
   :polygon-offset (pick random [{} {:factor -1.5 :units 40}])
   :cull (pick random [:none :back :front])
   :wireframe? (pick random [false false false true])})

(deftest kernels-equal-the-fragment-path-through-clipping-and-every-state
  (doseq [seed (range 24)
          :let [random (triangles/random seed)
                object #(merge {:mesh (mixture random) :transform {:rotate [0 (between random -20 20) 0]}}
                               (when (odd? seed) (random-state random)))
                scene {:viewport {:x (pick random [0 -9 70]) :y (pick random [0 -5 33]) :width 97 :height 71}
                       :camera {:eye [0 0 (between random -6 0)] :target [0 0 -30]}
                       :projection {:near 0.3 :far (pick random [9 ##Inf])
                                    :reversed? (pick random [false true]) :clamp? (pick random [false true])}
                       :depth-buffer {:format (pick random [:unorm16 :unorm24 :float32])}
                       :arithmetic {:matrices (pick random [:precomposed :separate :camera-relative])}
                       :objects [(object) (object)]}
                ;; A fragment function, even one that does nothing, takes the draw away from the kernels.
                expected (codes-and-ids (fathom/render (assoc scene :fragment (constantly nil)) {:threads 1}))]
          kernel kernels]
    (is (nil? (first-difference expected (codes-and-ids (fathom/render scene {:kernel kernel :threads 3}))))
        (str "seed " seed " " kernel))))

(deftest shortcuts-change-no-bit
  ;; A pass with one state throughout is drawn out of turn, nearest first.
  (doseq [compare (keys passing-orders)
          shading [:none :unlit]
          write? [true false]
          :let [random (triangles/random [compare shading write?])
                deep (fn [] {:mesh (triangles/mesh (triangles/scatter random 60 0.7))})
                objects [{:mesh (mixture random)} (deep)]
                scene {:viewport {:width 150 :height 70}
                       :camera triangles/from-origin
                       :projection {:near 0.3 :far 70 :reversed? (pick random [false true])}
                       :depth-buffer {:format (pick random [:unorm8 :unorm24 :float32])}
                       :shading {:type :unlit}
                       :passes [{:objects objects}
                                {:objects (conj objects (deep) (peek objects))
                                 :shading {:type shading}
                                 :depth-func {:compare compare :write? write?}}]}
                pixels #(assoc (codes-and-ids %) :colors (vec (.getRGB (fathom/image %) 0 0 150 70 nil 0 150)))
                expected (pixels (fathom/render (assoc scene :fragment (constantly nil)) {:threads 1}))]
          kernel kernels
          :let [actual (pixels (fathom/render scene {:kernel kernel :threads 2}))]]
    (testing [compare shading write? kernel]
      (is (nil? (first-difference expected actual)))
      (is (true? (= (:colors expected) (:colors actual)))))))

(defn- covers-each-pixel-once?
  "Returns true when every pixel shows the same one of the `faces`, whether the first or the last to cover it wins."
  [scene faces kernel]
  (let [ids #(-> (assoc scene :depth-func {:compare :always} :objects [{:mesh (triangles/mesh %)}])
                 (fathom/render {:kernel kernel})
                 codes-and-ids
                 :ids)]
    (every? #{(dec (count faces))} (map + (ids faces) (ids (rseq faces))))))

(deftest triangles-that-share-edges-cover-each-pixel-once
  (testing "with corners on pixel centres, so that edges run through them"
    (doseq [seed (range 6)
            :let [random (triangles/random seed)
                  nudge #(+ % (pick random [-1.5 -0.5 0 0.5 0.5 1.5]))
                  corner (memoize (fn [column row]
                                    [(nudge (* 8 column)) (nudge (* 8 row)) -0.5]))
                  faces (vec (for [column (range -1 17), row (range -1 9), [dx dy] [[1 0] [0 1]]]
                               (mapv corner [column (+ column dx) (inc column)] [row (+ row dy) (inc row)])))]
            kernel kernels]
      (is (covers-each-pixel-once? (triangles/in-pixels 128 64 nil) faces kernel) (str "seed " seed))))
  (testing "from inside a ball, whose faces the near plane and the guard band cut"
    (doseq [seed (range 12)
            :let [random (triangles/random seed)
                  ball (Shapes/sphere (pick random [4 5 12]))
                  points (mapv vec (partition 3 (.positions ball)))
                  faces (mapv #(mapv points %) (partition 3 (.triangles ball)))
                  point #(vec (repeatedly 3 (fn [] (between random (- %) %))))
                  scene {:viewport {:width 101 :height 67}
                         :camera {:eye (point 0.15) :target (point 9)}
                         :projection {:fovy (pick random [0.5 60 150]) :near (pick random [1e-5 0.001]) :far ##Inf}}]
            kernel kernels]
      (is (covers-each-pixel-once? scene faces kernel) (str "seed " seed)))))

(deftest no-pixel-leaks-through-a-closed-model
  (if-let [file (support/shared-model "spot.obj")]
    (doseq [eye [[2 0.5 1] [-0.3 2 -1.2] [0.1 -0.4 -2.2]]
            kernel kernels
            :let [scene {:viewport {:width 201 :height 151}
                         :camera {:eye eye}
                         :objects [{:mesh (Part/.mesh (first (.parts (cache/model (str file)))))}]}
                  [fronts backs] (for [cull [:back :front]] (fathom/render (assoc scene :cull cull) {:kernel kernel}))]]
      ;; A ray leaves a closed surface as often as it enters.
      (is (< 2000 (count (triangles/covered fronts))))
      (is (true? (= (triangles/covered fronts) (triangles/covered backs))))
      (is (= (:tested (fathom/fragment-counts fronts)) (:tested (fathom/fragment-counts backs)))))
    (support/skip! "spot.obj is not in the folder that FATHOM_MODELS names.")))

(defn- broken
  "`triangle` with no area, or with a coordinate that is no finite number."
  [random [a b _ :as triangle]]
  (pick random [[a a a] [a b b] [a b a]
                (assoc-in triangle [(pick random [0 1 2]) (pick random [0 1 2])] (pick random [##NaN ##Inf ##-Inf]))
                (assoc triangle (pick random [0 1 2]) (vec (repeatedly 3 #(pick random [##NaN ##Inf ##-Inf]))))]))

(deftest degenerate-and-non-finite-triangles-draw-nothing
  (doseq [projection [{:near 1 :far 30} {:near 1 :far ##Inf :reversed? true :clamp? true}
                      {:type :orthographic :left -9 :right 9 :bottom -7 :top 7 :near 1 :far 30 :clamp? true}]
          arithmetic [{} {:matrices :separate} {:precision :float64}]
          kernel kernels
          :let [random (triangles/random projection)
                good (triangles/scatter random 100 0.2)
                draw #(-> {:viewport {:width 67 :height 45} :camera triangles/from-origin :projection projection
                           :arithmetic arithmetic :objects [{:mesh (triangles/mesh (interleave % good))}]}
                          (fathom/render {:kernel kernel})
                          codes-and-ids)]]
    (is (nil? (first-difference (draw (repeat (repeat 3 [0 0 9]))) (draw (map #(broken random %) good))))
        (pr-str projection arithmetic kernel))))

(deftest huge-triangles-cover-just-their-own-pixels
  (doseq [reach [1e5 1e7 1e12 1e20 1e30 3e37]
          [run rise] [[1 0] [1 1] [2 -1]]
          kernel kernels
          ;; Its far corner is so far away that in view it is a strip, from the edge at x = 8.25 on.
          :let [strip [[8.25 20.0625 -0.5] [8.25 30.0625 -0.5] [(* run reach) (* rise reach) -0.5]]
                frame (fathom/render (triangles/in-pixels 32 64 (triangles/mesh [strip])) {:kernel kernel})
                inside? (fn [[x y]] (and (<= 8 x) (< 20.0625 (- (+ y 0.5) (* (/ rise run) (- x 7.75))) 30.0625)))]]
    (is (true? (= (set (filter inside? (for [x (range 32), y (range 64)] [x y]))) (triangles/covered frame)))
        (pr-str reach run rise kernel)))
  (doseq [reach [1e5 1e15 1e35]
          kernel kernels
          :let [sheet [[(- reach) (- reach) -0.25] [reach (- reach) -0.25] [0 reach -0.25]]
                frame (fathom/render (triangles/in-pixels 70 9 (triangles/mesh [sheet])) {:kernel kernel})]]
    (is (= #{0x400000} (set (:codes (codes-and-ids frame)))) (pr-str reach kernel))))
