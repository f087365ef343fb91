(ns fathom.raster.culling-test
  "Skipping the clusters that are out of view or hidden changes no bit of a frame."
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.core :as fathom]
   [fathom.raster.reference :as reference :refer [passing-orders]]
   [fathom.test.triangles :as triangles :refer [between codes-and-ids first-difference pick]])
  (:import
   (fathom.mesh Shapes)))

(set! *warn-on-reflection* true)

(defn- on-grid
  "`x` as a multiple of 1/256. Sums and doublings of those are exact in float32."
  [x]
  (/ (Math/rint (* 256.0 x)) 256))

(def ^:private ball
  "The triangles of a ball that fills several clusters."
  (let [mesh (Shapes/sphere 16)
        points (mapv #(mapv on-grid %) (partition 3 (.positions mesh)))]
    (mapv #(mapv points %) (partition 3 (.triangles mesh)))))

(def ^:private wall [[[-1 -1 0] [1 -1 0] [1 1 0]] [[-1 -1 0] [1 1 0] [-1 1 0]]])

(defn- scattered
  "Balls and walls that hide one another, in view and out of it, from `nearest` to 30 away. Some are mirrored."
  [random nearest]
  (vec (for [_ (range 14)
             :let [distance (between random nearest 30)
                   aside #(on-grid (* (max 2 distance) (between random -1.1 1.1)))]]
         {:faces (pick random [ball ball wall])
          :transform {:scale (vec (repeatedly 3 #(pick random [0.5 1 4 4 -2])))
                      :translate [(aside) (aside) (on-grid (- distance))]}})))

(defn- as-meshes [objects]
  (let [mesh (memoize triangles/mesh)]
    (mapv #(assoc (dissoc % :faces) :mesh (mesh (:faces %))) objects)))

(defn- differences [expected scene]
  (for [kernel [:scalar :vector]
        :let [difference (first-difference expected (codes-and-ids (fathom/render scene {:kernel kernel :threads 3})))]
        :when difference]
    (assoc difference :kernel kernel)))

(deftest scaled-and-mirrored-objects-equal-the-reference
  (doseq [compare (keys passing-orders)
          bits [16 24 0]
          :let [random (triangles/random [compare bits])
                objects (scattered random 6)
                setting {:width 190 :height 110 :bits bits :compare compare
                         :clear (if (#{:greater :gequal} compare) 0.0 1.0)}
                corners (for [{:keys [faces] {:keys [scale translate]} :transform} objects, face faces, corner face]
                          (map #(+ (* %1 %2) %3) corner scale translate))]]
    (is (empty? (differences (reference/draw setting (double-array (apply concat corners)))
                             (assoc (reference/scene setting (as-meshes objects)) :arithmetic {:matrices :separate})))
        (pr-str compare bits))))

(defn- drawn-without-culling
  "The codes and ids of `scene` with nothing left out. Each cluster gets a box around the whole world, from a triangle
  with no area. A fragment function, even one that does nothing, sees every fragment in turn."
  [scene objects]
  (let [everywhere [[-1e4 -1e4 -1e4] [1e4 1e4 1e4] [1e4 1e4 1e4]]
        pieces (for [object objects, faces (partition-all 40 (:faces object))]
                 (assoc object :faces (conj (vec faces) everywhere)))
        ;; An id counts the triangles before it, and so those with no area too.
        added-before (vec (mapcat #(repeat (count (:faces %1)) %2) pieces (range)))]
    (-> (fathom/render (assoc scene :objects (as-meshes pieces) :fragment (constantly nil)) {:threads 1})
        codes-and-ids
        (update :ids (fn [ids] (int-array (map #(- % (get added-before % 0)) ids)))))))

(def ^:private depth-ranges
  "Whole, partial and backward ones, then some with no width or hardly any."
  (for [[near far] [[0 1] [0.2 0.7] [1 0] [0.9 0.1] [0.3 0.3] [0.7 0.7] [0 0] [1 1] [0.3 0.3000000001] [0 1e-30]]]
    {:near near :far far}))

(deftest culling-changes-no-bit-with-any-state-and-an-eye-inside-the-geometry
  (doseq [compare (keys passing-orders)
          reversed? [false true]
          seed (range (if (#{:less :lequal :greater :gequal} compare) 6 2))
          :let [random (triangles/random [compare reversed? seed])
                room {:faces ball :transform {:scale (pick random [50 -50]) :translate [3 0 0]}}
                shift (partial mapv + (pick random [[0 0 0] [10.1 0.4 21.5] [-731.3 52.9 204.7]]))
                ranges (repeatedly (pick random [1 1 3]) #(pick random depth-ranges))
                objects (for [object (conj (scattered random -3) room)]
                          (assoc (-> (update-in object [:transform :translate] shift)
                                     (assoc-in [:transform :rotate] [(between random 0 40) (between random 0 40) 0]))
                                 :depth-range (pick random ranges)
                                 :cull (pick random [:none :back :front])
                                 :polygon-offset (pick random [{} {} {:factor -3 :units -900} {:factor 2 :units 5000}])))
                scene {:viewport {:width 190 :height 110}
                       :camera {:eye (shift [(between random -1 1) 0 0]) :target (shift [0 (between random -2 2) -9])}
                       :projection {:near 0.3 :far (pick random [20 ##Inf])
                                    :reversed? reversed? :clamp? (pick random [false false true])}
                       :arithmetic {:matrices (pick random [:precomposed :separate :camera-relative])}
                       :depth-buffer {:format (pick random [:unorm16 :unorm24 :float32])
                                      :clear (if (#{:greater :gequal} compare) 0.0 1.0)}
                       :depth-func {:compare compare}}]]
    (is (empty? (differences (drawn-without-culling scene objects) (assoc scene :objects (as-meshes objects))))
        (pr-str compare reversed? seed))))

(deftest the-depth-range-never-changes-what-is-covered
  (doseq [seed (range 12)
          :let [random (triangles/random seed)
                place (vec (repeatedly 3 #(between random -30 30)))
                covered #(triangles/covered
                           (fathom/render {:viewport {:width 32 :height 24}
                                           :camera {:eye (mapv + place [0 0.4 1.3]) :target place}
                                           :projection {:near 0.1 :far 100}
                                           :depth-func {:compare :lequal}
                                           :objects [{:mesh {:shape :cube} :transform {:translate place} :depth-range %}]}))
                whole (covered nil)]]
    (is (< 400 (count whole)))
    (is (empty? (remove #(= whole (covered %)) depth-ranges)) (str seed))))
