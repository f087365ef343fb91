(ns fathom.raster.mesa-test
  "fathom against Mesa llvmpipe. docs/opengl.md says what is compared, and where the two may differ."
  (:require
   [clojure.test :refer [deftest is testing]]
   [fathom.core :as fathom]
   [fathom.test.agreement :as agreement :refer [against-mesa]]
   [fathom.test.mesa :as mesa :refer [with-mesa]]
   [fathom.test.mesa.cases :as cases]
   [fathom.test.support :as support]
   [fathom.test.triangles :as triangles]))

(def ^:private base (memoize cases/base))

(defn- check-group [group]
  (with-mesa
    (doseq [[case-name change] (cases/groups group)
            seed cases/seeds
            :let [figures (against-mesa (change (base seed)))]]
      (is (agreement/close? figures) (str case-name ", seed " seed))
      (is (< 0.01 (:covered figures)) (str case-name " draws too little to tell, with seed " seed)))))

(deftest compares-mask-and-clear (check-group :compares))
(deftest ranges-viewports-and-clamp (check-group :ranges-and-viewports))
(deftest projections (check-group :projections))
(deftest formats-and-arithmetic (check-group :formats-and-arithmetic))
(deftest culling (check-group :culling))
(deftest polygon-offset (check-group :polygon-offset))
(deftest lines-and-wireframe (check-group :lines))
(deftest passes (check-group :passes))

(deftest a-fixed-point-unit-of-offset-is-one-step-here-and-one-or-two-in-mesa
  (with-mesa
    (doseq [format [:unorm16 :unorm24]
            :let [with-units #(assoc (base 0) :depth-buffer {:format format} :polygon-offset {:units %})]]
      (is (some #(agreement/close? (against-mesa (with-units -200) (with-units %))) [-100 -200]))
      (is (not (agreement/close? (against-mesa (with-units -200) (with-units 0))))))))

(deftest real-models
  (with-mesa
    (doseq [file-name cases/model-files]
      (if-let [file (support/shared-model file-name)]
        (doseq [figures (map against-mesa (cases/model-views file))]
          (is (agreement/close? figures) file-name)
          (is (< 0.1 (:covered figures))))
        (support/skip! (str file-name " is not in the folder that FATHOM_MODELS names."))))))

(deftest half-a-pixel-breaks-the-comparison
  (with-mesa
    (let [centred-at #(update (base 0) :projection merge {:type :pinhole :fx 170 :fy 170 :cx (+ 128 %1) :cy (+ 96 %2)})]
      (is (agreement/close? (against-mesa (centred-at 0 0))))
      (doseq [shifted [(centred-at 0.5 0) (centred-at 0 0.5)]
              :let [{:keys [coverage depth]} (against-mesa (centred-at 0 0) shifted)]]
        (is (< coverage 0.9995))
        (is (< depth 0.998))))))

(defn- covered-by-both
  "The pixels that fathom and that Mesa draw for `faces`, whose x and y are exact window coordinates."
  [faces]
  (let [scene (triangles/in-pixels 32 32 (triangles/mesh (mapv (partial mapv #(conj % -0.5)) faces)))]
    [(triangles/covered (fathom/render scene))
     (into #{} (keep-indexed #(when (pos? %2) [(rem %1 32) (- 31 (quot %1 32))])) (:colors (mesa/render scene)))]))

(defn- rectangle [left bottom right top]
  [[[left bottom] [right bottom] [right top]] [[left bottom] [right top] [left top]]])

(deftest centres-on-an-edge
  (with-mesa
    (testing "belong to left and bottom edges, with y up"
      (is (apply = #{[2 5] [3 5] [2 6] [3 6]} (covered-by-both (rectangle 2.5 5.5 4.5 7.5)))))
    (testing "go the same way for every slope and winding"
      (let [random (triangles/random 0)
            corner #(vec (repeatedly 2 (fn [] (/ (triangles/pick random (range 64)) 2.0))))]
        (dotimes [_ 60]
          (is (apply = (covered-by-both [[(corner) (corner) (corner)]]))))))))

(deftest corners-snap-to-the-nearest-256th-and-ties-to-even
  (with-mesa
    ;; The left edge passes the centres of column 2 by this many 256ths, and gets them if that rounds to 0.
    (doseq [[past columns] [[0.25 [2 3]] [0.5 [2 3]] [0.75 [3]] [1 [3]]]]
      (is (apply = (set (map #(vector % 5) columns)) (covered-by-both (rectangle (+ 2.5 (/ past 256.0)) 5 4 6)))
          (str past "/256")))))
