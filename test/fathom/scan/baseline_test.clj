(ns fathom.scan.baseline-test
  (:require
   [clojure.test :refer [are deftest is]]
   [fathom.scan :as scan]
   [fathom.scan.baseline :as baseline]
   [fathom.scan.support :refer [poster quad report wall]]))

(deftest a-baseline-knows-an-overlap-again-but-no-worse-one
  (let [accepted (baseline/of (report [wall poster]))
        shift #(update % :transform vector {:translate [7 0 0]})]
    (are [verdict objects] (= verdict (:verdict (scan/scan {:objects objects} {:baseline accepted})))
      :clean [poster wall]
      :clean [(assoc wall :id "Mesh_1") (assoc poster :id "Mesh_2")]
      :clean [(shift (assoc wall :id "wall.001")) (shift (assoc poster :id "poster.001"))]
      :clean [wall (assoc-in poster [:transform :scale] [0.5 0.5 1])]
      :z-fighting [wall (assoc-in poster [:transform :scale] [1.2 0.75 1])]
      :z-fighting [wall poster (quad "poster.001" [-1 0 0] 1 0.75)]
      :z-fighting [wall (quad :clock [-1 0 0] 1 0.75)])))

(deftest an-accepted-gap-that-closes-is-new
  (let [scene #(hash-map :objects [wall (assoc-in poster [:transform :translate 2] %)] :projection {:near 0.001})
        accepted (scan/scan (scene 1e-3) nil)]
    (is (= [:z-fighting :clean :z-fighting]
           (map :verdict [accepted (scan/scan (scene 1e-3) {:baseline accepted}) (scan/scan (scene 0) {:baseline accepted})])))))

(deftest a-file-is-known-by-the-end-of-its-path
  (let [listed {:overlaps (for [file ["assets/a/door.obj" "assets/b/door.obj" "wall.glb"]] {:file file})}]
    (are [file found] (= found (map :file (:overlaps (baseline/for-file listed file))))
      "assets/a/door.obj" ["assets/a/door.obj"]
      "/ci/job/assets/b/door.glb" ["assets/b/door.obj"]
      "assets/c/door.obj" []
      "roof.glb" [])))

(deftest ignore-takes-patterns-and-pairs
  (are [verdict patterns] (= verdict (:verdict (scan/scan {:objects [(assoc wall :id "house/wall (1)") poster]} {:ignore patterns})))
    :clean "post*"
    :clean :poster
    :clean ["rug" "p?ster"]
    :clean "house"
    :clean "wall (1)"
    :clean #"p.*r"
    :clean [["wall*" "poster"]]
    :z-fighting "post"
    :z-fighting "p.ster"
    :z-fighting [["poster" "floor"]]))
