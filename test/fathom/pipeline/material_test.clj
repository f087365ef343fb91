(ns fathom.pipeline.material-test
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is]]
   [fathom.core :as fathom]
   [fathom.test.expect :refer [color-at ground ground-distance near? refusal room wall]]
   [fathom.test.support :refer [with-temp-dir]])
  (:import
   (java.awt.image BufferedImage)
   (javax.imageio ImageIO)))

(defn- reds-up-the-ground
  "The red, from 0 to 1, in each of the rows that show the ground, for an object and a `height`."
  [object height]
  (let [frame (fathom/render (assoc room :viewport {:width height :height height} :objects [object]))]
    (for [y (range (/ height 2))] (/ (first (color-at frame (/ height 2) y)) 255.0))))

(def ^:private distances (map #(ground-distance 16 %) (range 8)))

(deftest textures-are-perspective-correct
  ;; Two squares a unit: the colour flips each time that twice x or twice the distance passes a whole number.
  (is (= (for [distance distances]
           (if (even? (+ (long (* 2.001 distance)) (long (* 2.001 distance 1/16)))) 1.0 0.0))
         (reds-up-the-ground (-> (assoc ground :texture {:checker 2 :colors [[1 1 1] [0 0 0]]})
                                 (update-in [:mesh :uvs] (partial mapv (partial mapv #(* 1.0005 %)))))
                             16))))

(deftest an-image-stands-upright-and-is-tinted-by-the-colour
  (with-temp-dir [dir]
    (let [file (io/file dir "four.png")
          _ (ImageIO/write (doto (BufferedImage. 2 2 BufferedImage/TYPE_INT_RGB)
                             (.setRGB 0 0 2 2 (int-array [0xff0000 0x00ff00 0x0000ff 0xffffff]) 0 2))
                           "png" file)
          frame (fathom/render (assoc room :objects [{:mesh {:shape :quad :size 4} :transform {:translate [0 0 -2]}
                                                      :texture {:file file} :color [1 1 0.2]}]))]
      (is (= [[255 0 0] [0 255 0] [0 0 51] [255 255 51]]
             (for [y [12 3], x [3 12]] (color-at frame x y)))))))

(deftest vertex-colours-are-perspective-correct
  (is (near? (map #(/ % 20) distances)
             (reds-up-the-ground {:mesh {:positions [[-30 -1 0] [30 -1 0] [0 -1 -20]] :triangles [[0 1 2]]
                                         :colors [[0 0 0] [0 0 0] [1 0 0]]}}
                                 16)
             (/ 0.51 255))))

(deftest a-line-has-the-colour-and-the-depth-of-the-point-in-its-column
  (let [frame (fathom/render (assoc room :objects [{:mesh {:positions [[-2 -1 -2] [6 3 -6]] :lines [[0 1]]
                                                           :colors [[0 0 0] [1 0 0]]}}]))]
    (doseq [x (range 1 15)
            :let [y (first (filter #(fathom/id-at frame x %) (range 16)))
                  tangent (- (/ (+ x 0.5) 8) 1)
                  share (/ (+ 2 (* 2 tangent)) (- 8 (* 4 tangent)))]]
      (is (near? (+ 2 (* 4 share)) (fathom/eye-depth-at frame x y) 1e-4))
      (is (near? (* 255 share) (first (color-at frame x y)) 0.51)))))

(deftest built-in-shading
  (let [red #(first (color-at (fathom/render (assoc room :shading {:type %1}
                                                    :objects [(-> (assoc (wall :wall 4) :color [1 1 1])
                                                                  (assoc-in [:transform :rotate] [0 %2 0]))]))
                              8 8))]
    (is (near? (* 255 100/99 3/4) (red :depth 0) 0.51))
    (is (near? (* 255 3/99) (red :linear-depth 0) 0.51))
    (is (= 0 (red :none 0)))
    (is (= (red :lambert 0) (red :lambert 180)) "Both sides are lit.")
    (is (< 0 (red :lambert -60) (red :lambert 0) (red :unlit 0)))))

(deftest each-kind-of-fog
  (let [window-depth #(* 100/99 (- 1 (/ %)))
        eye-depth #(/ 100 (- 100 (* 99 %)))]
    (are [fog visibility] (near? (map visibility distances)
                                 (reds-up-the-ground (assoc ground :color [1 1 1] :fog fog) 16)
                                 (/ 0.51 255))
      {:start 2 :end 10} #(max 0 (min 1 (/ (- 10 %) 8)))
      {:mode :exp :density 0.2} #(Math/exp (* -0.2 %))
      {:mode :exp2 :density 0.2} #(Math/exp (- (Math/pow (* 0.2 %) 2)))
      {:mode :none} (constantly 1)
      {:mode :exp :color [1 0 0]} (constantly 1)
      {:source :window-depth} #(- 1 (window-depth %))
      ;; The corners are 8 behind the eye and 200 before it.
      {:source :vertex :mode :exp :density 0.1} #(let [share (/ (+ % 8) 208)]
                                                   (+ (* (- 1 share) (Math/exp -0.8)) (* share (Math/exp -20))))
      {:source :table :table-size 4 :end 10} #(let [entry (Math/floor (* 4 (window-depth %)))]
                                                (- 1 (/ (eye-depth (/ (+ 0.5 entry) 4)) 10))))))

(deftest a-fragment-function-gets-gl-frag-coord
  (let [seen (atom {})
        frame (fathom/render (assoc room :objects [(assoc ground :color [0 1 0])]
                                    :fragment (fn [{:keys [x y] :as fragment}]
                                                (swap! seen assoc [x y] fragment)
                                                {:color [(/ x 17) 0 2]})))
        {:keys [z w eye-depth uv color]} (@seen [8.5 5.5])]
    (is (= (* 16 8) (count @seen)))
    (is (near? [(* 100/99 (- 1 (/ 3.2))) (/ 3.2) 3.2 [0.2 3.2] [0 1 0]] [z w eye-depth uv color] 1e-5))
    (is (= [128 0 255] (color-at frame 8 5)))))

(deftest a-fragment-function-may-discard-or-set-depth
  (doseq [[fragment left] [[{:fn #(hash-map :discard? (< (:x %) 8)) :discards? true} [:back 5]]
                           [{:fn #(when (< (:x %) 8) {:depth 0.99}) :writes-depth? true} [:back 5]]
                           [{:fn #(when (< (:x %) 8) {:depth -3}) :writes-depth? true} [:front 1]]]
          order [identity reverse]
          :let [objects [(assoc (wall :front 2) :fragment fragment :color [1 0 0])
                         (assoc (wall :back 5) :color [0 0 1])]
                frame (fathom/render (assoc room :objects (order objects)))]
          [x [id distance]] {3 left, 12 [:front 2]}]
    (is (= [id ({:front [255 0 0] :back [0 0 255]} id)] [(fathom/id-at frame x 8) (color-at frame x 8)]))
    (is (near? distance (fathom/eye-depth-at frame x 8) 1e-4))))

(deftest the-early-test-saves-shading
  (let [calls (atom 0)
        f (fn [_] (swap! calls inc) nil)
        scene (assoc room :objects (map #(wall % %) [5 3 9]))
        per-pixel (fn [fragment]
                    (reset! calls 0)
                    (let [frame (fathom/render (assoc scene :fragment fragment))
                          called @calls
                          {:keys [tested passed shaded]} (fathom/fragment-counts frame)]
                      (map #(/ % 256) [tested passed shaded called])))]
    (is (= [3 2 1 0] (per-pixel nil)))
    (is (= [3 2 1 1] (per-pixel f)))
    (is (= [3 2 2 2] (per-pixel {:fn f :discards? true})))
    (is (= [3 2 3 3] (per-pixel {:fn f :writes-depth? true})))))

(deftest a-fragment-function-that-breaks-the-rules-is-told-which
  (let [draw #(fathom/render (assoc room :objects [(wall :wall 2)] :fragment %))]
    (are [result words] (str/includes? (refusal (draw (constantly result))) words)
      {:depth 0.5} ":writes-depth? true"
      {:discard? true} ":discards? true"
      [1 0 0] "must be a map"
      {:colour [1 0 0]} "Did you mean :color?")
    (is (thrown? ArithmeticException (draw (fn [_] (/ 1 0)))))))
