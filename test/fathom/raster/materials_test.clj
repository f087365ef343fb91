(ns fathom.raster.materials-test
  "Masks, blending, textures and other GPUs' rounding give the same frame on the kernels as one fragment at a time."
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.core :as fathom]
   [fathom.io.html :as html]
   [fathom.test.triangles :as triangles :refer [between codes-and-ids first-difference pick]])
  (:import
   (java.awt.image BufferedImage)
   (java.util Random)))

(set! *warn-on-reflection* true)

(defn- texture
  "Random colours, which are opaque in the left third, clear in the middle one, and of any alpha in the right one."
  [^Random random]
  (let [image (BufferedImage. 96 80 BufferedImage/TYPE_INT_ARGB)]
    (doseq [x (range 96), y (range 80)]
      (.setRGB image x y (unchecked-int (+ (.nextInt random 0x1000000)
                                           (* 0x1000000 (long (case (int (quot x 32)) 0 255, 1 0, (.nextInt random 256))))))))
    {:data (html/data-uri image)
     :wrap [(pick random [:repeat :clamp :mirror]) :repeat]}))

(defn- object [random texture]
  (let [faces (concat (triangles/scatter random 120 0.03) (triangles/scatter random 8 0.6))
        for-each-corner #(vec (repeatedly (* 3 (count faces)) %))
        uvs (fn [] (let [[u v] (repeatedly 2 #(between random -1 2)), reach (pick random [0.05 1])]
                     (repeatedly 3 #(vector (+ u (between random 0 reach)) (+ v (between random 0 reach))))))]
    (merge {:mesh (cond-> {:positions (vec (apply concat faces))
                           :triangles (mapv vec (partition 3 (range (* 3 (count faces)))))
                           :uvs (vec (mapcat (fn [_] (uvs)) faces))}
                    (pick random [true false false]) (assoc :alphas (for-each-corner #(between random 0.3 1))))}
           (pick random [{} {:texture texture} {:texture texture}])
           (pick random [{} {:alpha-cutoff 0.5} {:alpha-cutoff 0.5} {:opacity 0.6} {:blend? true}]))))

(deftest the-kernels-equal-the-fragment-path
  (doseq [seed (range 24)
          :let [random (triangles/random seed)
                picture (texture random)
                scene {:viewport {:width 150 :height 90}
                       :camera triangles/from-origin
                       :projection {:near (pick random [0.3 3]) :far 70 :reversed? (pick random [false true])}
                       :depth-buffer {:format (pick random [:unorm16 :unorm24 :float32])}
                       :arithmetic {:subpixel-bits (pick random [4 6 8]) :interpolation (pick random [:exact :snapped])}
                       :shading (pick random [{} {:type :unlit}])
                       :order (pick random [:given :listed])
                       :objects (vec (repeatedly 5 #(object random picture)))}
                colors #(vec (.getRGB (fathom/image %) 0 0 150 90 nil 0 150))
                ;; A fragment function, even one that does nothing, takes the draw away from the kernels.
                expected (fathom/render (assoc scene :fragment (constantly nil)) {:threads 1})]
          kernel [:scalar :vector]
          :let [actual (fathom/render scene {:kernel kernel :threads 2})]]
    (is (< 100 (count (set (colors expected)))) (str "seed " seed))
    (is (nil? (first-difference (codes-and-ids expected) (codes-and-ids actual))) (str "seed " seed " " kernel))
    (is (true? (= (colors expected) (colors actual))) (str "seed " seed " " kernel))))
