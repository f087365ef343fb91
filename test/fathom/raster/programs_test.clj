(ns fathom.raster.programs-test
  "Stencil, scissor, offset clamp, queries, multisampling and points at infinity against Mesa, on seeded programs."
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.core :as fathom]
   [fathom.dsl :as dsl]
   [fathom.test.agreement :as agreement]
   [fathom.test.mesa :as mesa :refer [with-mesa]]
   [fathom.test.triangles :as triangles :refer [between pick]]))

(def ^:private compares [:never :less :equal :lequal :greater :notequal :gequal :always :always :always])
(def ^:private operations [:keep :zero :replace :invert :increment :decrement :increment-wrap :decrement-wrap])

(defn- side [random]
  {:compare (pick random compares) :ref (pick random [0 1 2 3 128 255])
   :read-mask (pick random [255 255 3 240]) :write-mask (pick random [255 255 15 170])
   :fail (pick random operations) :depth-fail (pick random operations) :pass (pick random operations)})

(defn- draw [random samples id]
  (let [sometimes #(< (between random 0 1) %)]
    (cond-> {:id id
             :mesh (triangles/mesh (triangles/scatter random (pick random [2 6 40]) (pick random [0.05 0.3 0.6])))
             :color (pick random [[1 0 0] [0 1 0] [0 0 1] [1 1 0] [0 1 1] [1 1 1]])
             :cull (pick random [:none :none :back :front])
             :depth-func {:compare (pick random [:less :less :lequal :greater :always :never])
                          :write? (sometimes 0.7) :enabled? (sometimes 0.9)}}
      (sometimes 0.7) (assoc :stencil (side random))
      (sometimes 0.4) (assoc-in [:stencil :back] (side random))
      (sometimes 0.15) (assoc :shading {:type :none})
      ;; The clamp decides, so the size of Mesa's unit does not matter.
      (sometimes 0.2) (assoc :polygon-offset (let [sign (pick random [-1 1])] {:units (* sign 4e6) :clamp (* sign 0.004)}))
      (and (= 1 samples) (sometimes 0.3)) (assoc :scissor (zipmap [:x :y :width :height]
                                                                  (map #(pick random (range %1 %2)) [-9 -9 0 0] [90 70 150 120]))))))

(defn program
  "Returns a scene of 24 draws with random state, in two passes."
  [seed samples]
  (let [random (triangles/random seed)
        draws #(mapv (partial draw random samples) %)]
    {:viewport {:width 161 :height 121}
     :camera triangles/from-origin
     :projection {:near 0.7 :far 30}
     :depth-buffer {:format (pick random [:unorm24 :unorm24 :unorm24]) :samples samples}
     :shading {:type :unlit}
     :background [0 0 0]
     :clear-stencil (pick random [0 1 254])
     :passes [{:objects (draws (range 16))}
              {:objects (draws (range 16 24)) :clear-stencil (pick random [nil 2]) :clear-depth? (pick random [true false])}]}))

(defn figures
  "Returns the shares of the pixels of `scene` that agree with Mesa's, and the share of its :queries' samples that do."
  [scene]
  (let [frame (fathom/render scene)
        ours (agreement/read-back frame)
        theirs (mesa/render scene)
        passed (map (fathom/samples-passed frame) (map :id (mapcat :objects (:passes scene [scene]))))]
    {:depth (:depth (agreement/measure scene ours theirs))
     :color (agreement/same-share (:colors ours) (:colors theirs) 1)
     :stencil (agreement/same-share (:stencils ours) (:stencils theirs) 0)
     :queries (- 1.0 (/ (reduce + (map (comp abs -) passed (:passed theirs))) (reduce + (:passed theirs))))}))

(defn- agrees? [scene]
  (every? #(<= 0.998 %) (vals (figures scene))))

(deftest random-programs
  (with-mesa
    (doseq [[samples seeds] {1 40 4 12}, seed (range seeds)]
      (is (agrees? (program seed samples)) (str "seed " seed " with " samples ": " (figures (program seed samples)))))))

(deftest kernels-and-threads-give-the-same-bits
  (doseq [seed (range 12)
          :let [scene (program seed (if (odd? seed) 2 1))]]
    (is (apply = (for [options [{:kernel :scalar :threads 1} {:kernel :vector :threads 3}]]
                   (update-vals (agreement/read-back (fathom/render scene options)) #(if (number? %) % (vec %))))))))

(defn volume-scene
  "Returns a floor and a ring, the ring's shadow volume counted where it fails the depth test, and the shadow."
  [light projection]
  (let [ring (update (fathom/geometry (dsl/torus 2 16)) :positions (partial mapv (fn [[x y z]] [x (+ y 1 (* 0.3 x)) z])))
        floor (select-keys (fathom/geometry (dsl/plane 9)) [:positions :triangles])]
    {:viewport {:width 200 :height 150} :camera {:eye [1 3 5] :target [0 0 0]} :projection projection
     :shading {:type :unlit} :background [0 0 0]
     :objects [{:id :floor :mesh floor :color [1 1 1]}
               {:id :volume :mesh (dsl/shadow-volume ring light) :shading {:type :none} :depth-func {:write? false}
                :stencil {:depth-fail :decrement-wrap :back {:depth-fail :increment-wrap}}}
               {:id :shadow :mesh floor :color [0 0 1] :depth-func {:compare :equal} :stencil {:compare :notequal}}]}))

(deftest shadow-volumes-reach-infinity
  (with-mesa
    (doseq [light [[1 4 0.5 1] [0.3 1 0.2 0]]
            projection [{:near 0.5 :far 50 :clamp? true} {:near 0.5 :far ##Inf :reversed? true}]
            :let [scene (volume-scene light projection)]]
      (is (< 500 (:shadow (fathom/samples-passed (fathom/render scene)))))
      (is (every? #(<= 0.998 %) (vals (select-keys (figures scene) [:color :stencil]))) (str light projection (figures scene))))))
