(ns fathom.test.triangles
  "Seeded random triangles, and scenes that put triangles exactly where a test wants them."
  (:require
   [fathom.pipeline.frame :as frame])
  (:import
   (fathom.mesh Mesh)
   (java.util Random)))

(set! *warn-on-reflection* true)

(defn random
  "A source of random numbers. Neighbouring seeds give unrelated numbers from the first one on."
  ^Random [seed]
  (Random. (hash seed)))

(defn between [^Random random low high]
  (.nextDouble random (double low) (double high)))

(defn pick [^Random random choices]
  (nth choices (.nextInt random (count choices))))

(defn mesh
  "The Mesh of `triangles`, each of which is three points."
  ^Mesh [triangles]
  (Mesh/of (double-array (into [] (comp cat cat) triangles)) (int-array (range (* 3 (count triangles))))))

(defn scatter
  "That many `triangles` in front of the origin, from 2 to 20 away, whose corners are within `spread`
  times that distance of their centre."
  [random triangles spread]
  (vec (for [_ (range triangles)
             :let [distance (between random 2 20)
                   near #(+ % (* distance (between random (- spread) spread)))
                   centre [(* distance (between random -0.8 0.8)) (* distance (between random -0.6 0.6)) (- distance)]]]
         [(mapv near centre) (mapv near centre) (mapv near centre)])))

(def from-origin
  "The camera whose view matrix is the identity."
  {:eye [0 0 0] :target [0 0 -1]})

(defn in-pixels
  "A scene of one `mesh` whose x and y are window coordinates, and whose -z is window depth."
  [width height mesh]
  {:viewport {:width width :height height}
   :camera from-origin
   :projection {:type :orthographic :left 0 :right width :bottom 0 :top height :near 0 :far 1}
   :shading {:type :unlit}
   :background [0 0 0]
   :objects [{:mesh mesh :color [1 1 1]}]})

(defn codes-and-ids
  "The stored :codes and the triangle :ids of `frame`, as int arrays with the bottom row first."
  [frame]
  (let [pixels (frame/pixels frame)
        width (.width pixels)
        codes (int-array (* width (.height pixels)))
        ids (int-array (alength codes))]
    (dotimes [i (alength codes)]
      (aset codes i (.code pixels (rem i width) (quot i width)))
      (aset ids i (.id pixels (rem i width) (quot i width))))
    {:codes codes :ids ids}))

(defn first-difference
  "Returns nil if two `codes-and-ids` are the same, and otherwise where they first differ."
  [expected actual]
  (first (for [k [:codes :ids]
               :let [pixel (java.util.Arrays/mismatch (ints (k expected)) (ints (k actual)))]
               :when (<= 0 pixel)]
           {:in k :pixel pixel :expected (nth (k expected) pixel) :actual (nth (k actual) pixel)})))

(defn covered
  "The set of the [x y] of `frame` that show a triangle or a line."
  [frame]
  (let [width (:width frame)]
    (into #{} (keep-indexed #(when (<= 0 %2) [(rem %1 width) (quot %1 width)])) (:ids (codes-and-ids frame)))))
