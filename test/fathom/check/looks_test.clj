(ns fathom.check.looks-test
  "A model is judged as a viewer shows it, and by its own looks."
  (:require
   [clojure.java.io :as io]
   [clojure.test :refer [are deftest is testing]]
   [fathom.check.gltf :as gltf :refer [colored textured]]
   [fathom.core :as fathom]
   [fathom.test.expect :refer [near?]]
   [fathom.test.support :refer [with-temp-dir]]))

(def ^:private red (colored 1 0 0))
(def ^:private blue (colored 0 0 1))
(def ^:private half-turn [0 1 0 0])

(def ^:private eye
  {:camera {:type "perspective" :perspective {:yfov 0.3 :znear 0.1 :zfar 100}} :translation [0 0 3]})

(defn- sized [file width height]
  (fathom/patch file {[:viewport] {:width width :height height}}))

(defn- report [file & [options]]
  (fathom/check (sized file 160 90) (merge {:advice? false} options)))

(defn- decal-verdict
  "The verdict on a small square with the material `front`, in the plane of a larger one with the material `back`."
  [dir front back & images]
  (:verdict (report (apply gltf/write! dir [{:name "back" :material back} {:name "front" :material front :scale [0.6 0.6 1]}]
                           images))))

(deftest what-a-viewer-does-not-draw-does-not-fight
  (with-temp-dir [dir]
    (are [verdict back front] (= verdict (:verdict (report (gltf/write! dir [{:material back} front]) {:orbit 4})))
      :z-fighting red {:material blue}
      :clean red {:material blue :rotation half-turn}
      :z-fighting red {:material (assoc blue :doubleSided true) :rotation half-turn}
      :clean red {:material blue :extensions {:KHR_node_visibility {:visible false}}}
      :clean red {:material (assoc (colored 0 0 1 0.2) :alphaMode "MASK")}
      :z-fighting red {:material (assoc (colored 0 0 1 0.8) :alphaMode "MASK")})))

(deftest the-depth-behind-a-culled-wall-or-a-hole-is-that-of-the-next-surface
  (with-temp-dir [dir]
    (let [depths (fn [nearer]
                   (let [file (gltf/write! dir [{:material red} (assoc nearer :translation [0 0 2]) eye]
                                           (gltf/png-uri 0 0xffffffff))
                         frame (fathom/render (sized file 16 16))]
                     (map #(fathom/eye-depth-at frame % 8) [2 13])))]
      (is (near? [1 1] (depths {:material blue}) 1e-4))
      (is (near? [3 3] (depths {:material blue :rotation half-turn}) 1e-4))
      (is (near? [3 1] (depths {:material (assoc (textured 0) :alphaMode "MASK")}) 1e-4)))))

(deftest a-fight-is-seen-by-the-models-own-looks
  (with-temp-dir [dir]
    (let [black (colored 0 0 0)
          named #(assoc %2 :name %1)]
      (are [verdict front back] (= verdict (decal-verdict dir front back (gltf/png-uri 0xffff0000) (gltf/png-uri 0xff0000ff)))
        :clean {:name "white"} {:name "white"}
        :clean {:name "white"} (colored 1 1 1)
        :clean (named "a" black) (named "b" black)
        :z-fighting (assoc black :emissiveFactor [1 1 1]) black
        :clean (textured 0) red
        :z-fighting (textured 1) red
        :z-fighting (assoc red :normalTexture {:index 1}) red))))

(deftest only-the-pixels-that-differ-are-seen
  (with-temp-dir [dir]
    (let [file (gltf/write! dir [{:material red} {:material (textured 0) :scale [0.3 0.3 1]} eye]
                            (gltf/png-uri 0xffff0000 0xff0000ff))
          [{:keys [pixels seen]}] (:fights (report file))]
      (is (< 1000 pixels))
      (is (= pixels (* 2 seen))))))

(deftest parts-whose-looks-are-unknown-are-taken-to-differ
  (with-temp-dir [dir]
    (spit (io/file dir "known.mtl") "newmtl a\nKd 1 0 0\nnewmtl b\nKd 1 0 0\n")
    (doseq [[library verdict] {"known.mtl" :clean "missing.mtl" :z-fighting}
            :let [file (io/file dir (str library ".obj"))]]
      (spit file (str "mtllib " library "\nv 0 0 0\nv 4 0 0\nv 0 4 0\nv 1 1 0\nv 2 1 0\nv 1 2 0\n"
                      "o wall\nusemtl a\nf 1 2 3\no sign\nusemtl b\nf 4 5 6\n"))
      (is (= verdict (:verdict (report (str file)))) library))))

(deftest vertex-colours-and-normals-are-looks
  (let [sheet #(merge {:positions [[-1 -1 0] [1 -1 0] [0 1 0]] :triangles [[0 1 2]]} %)
        verdict (fn [front back]
                  (:verdict (report {:objects [{:mesh (sheet back) :material {:name "paint"}}
                                               {:mesh (sheet front) :material {:name "paint"} :transform {:scale 0.5}}]})))
        white {:colors (repeat 3 [1 1 1])}]
    (is (= :clean (verdict white white)))
    (is (= :z-fighting (verdict {:colors (repeat 3 [1 0 0])} white)))
    (is (= :z-fighting (verdict (assoc white :normals (repeat 3 [0.6 0 0.8])) white)))))

(deftest glass-hides-no-fight-and-fights-only-where-it-touches
  (testing "a fight behind a pane"
    (with-temp-dir [dir]
      (let [pane {:name "pane" :material (assoc (colored 1 1 1 0.3) :alphaMode "BLEND") :translation [0 0 1]}
            {:keys [verdict fights unjudged]}
            (report (gltf/write! dir [pane {:name "wall" :material blue} {:name "sign" :material red :scale [0.2 0.2 1]} eye]))]
        (is (= [:z-fighting [["sign" "wall"]]] [verdict (map (juxt :front :back) fights)]))
        (is (re-find #"Blended .*: pane\." (first unjudged))))))
  (testing "a glass brick on an opaque one"
    (let [bricks (fn [height]
                   (report {:camera {:eye [9 7 13] :target [0 1 0]} :projection {:fovy 30 :near 2.5 :far 5000}
                            :depth-func {:compare :lequal}
                            :objects [{:id :brick :mesh {:shape :cube :size [8 2 4]} :color :red}
                                      {:id :glass :mesh {:shape :cube :size [4 2 4]} :color :sky-blue :opacity 0.5
                                       :transform {:translate [0.5 height 0]}}]}))
          [fight & others] (:fights (bricks 2))]
      (is (= [:glass :brick :coplanar nil] (conj ((juxt :front :back :cause) fight) others)))
      (is (near? 1 (second (:position fight)) 1e-4))
      (is (= [] (:fights (bricks 2.1)))))))

(deftest a-fight-at-the-side-of-a-wide-camera-shows-in-any-viewport
  (with-temp-dir [dir]
    (let [aside #(hash-map :material % :translation [1.9 0 0] :scale [0.3 0.3 1])
          file (gltf/write! dir [(aside red) (aside blue)
                                 (assoc-in eye [:camera :perspective] {:yfov 0.5 :aspectRatio 3 :znear 0.1 :zfar 10})])]
      (doseq [[width height] [[300 100] [160 90] [90 160]]]
        (is (= :z-fighting (:verdict (fathom/check (sized file width height) {:advice? false}))))))))
