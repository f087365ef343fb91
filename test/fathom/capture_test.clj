(ns fathom.capture-test
  "examples/three/capture.js, in real three.js."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is]]
   [fathom.core :as fathom]
   [fathom.stored-test :refer [checksum]]
   [fathom.test.browser :as browser]
   [fathom.test.expect :refer [near?]]
   [fathom.test.support :refer [shared-model skip! with-temp-dir]])
  (:import
   (java.awt.image BufferedImage)
   (java.io ByteArrayInputStream)
   (java.util Base64)
   (javax.imageio ImageIO)))

(defn captures
  "Returns a map from each name to its :scene, as fathom loads the capture, and the browser's :picture."
  [input folder]
  (with-temp-dir [dir]
    (into {} (for [[label {:keys [captured picture]}] (browser/run "capture/run.js" input folder)
                   :let [png (.decode (Base64/getDecoder) ^String (second (str/split picture #",")))]]
               [label {:scene (fathom/load-scene (doto (io/file dir "scene.json") (spit captured)))
                       :picture (ImageIO/read (ByteArrayInputStream. png))}]))))

(def ^:private small-scenes (delay (captures {} nil)))

(defn- colors [^BufferedImage image]
  (let [width (.getWidth image)]
    (mapv (fn [rgb] (mapv #(bit-and 255 (bit-shift-right rgb %)) [16 8 0]))
          (.getRGB image 0 0 width (.getHeight image) nil 0 width))))

(defn agreement
  "Returns how many pixels the browser :covered, and in how many fathom's colour is :different."
  [{:keys [scene picture]}]
  (let [expected (colors picture)
        actual (colors (fathom/image (fathom/render scene) :color))]
    {:covered (count (remove #{(first expected)} expected))
     :different (count (remove true? (map #(near? %1 %2 3) expected actual)))}))

(deftest a-capture-draws-the-browsers-picture
  (browser/with-browser
    (doseq [[label result] (dissoc @small-scenes "unsupported" "lit" "decalWithNothing")
            :let [{:keys [covered different]} (agreement result)]]
      (is (< 300 covered) label)
      ;; OpenGL leaves a line's pixels to the implementation, within one pixel.
      (is (<= different (* covered (if (= "lines" label) 0.1 0.002))) label)
      (is (empty? (:warnings (:scene result))) label))))

(deftest a-captured-model-draws-the-browsers-picture
  (browser/with-browser
    (if-let [room (shared-model "living_room.glb")]
      (doseq [[label result] (captures {:files ["racing/vehicle-truck-purple.glb" "city/building_A.gltf"]}
                                       (.getParent (io/file room)))
              :let [{:keys [covered different]} (agreement result)]]
        (is (< 5000 covered) label)
        (is (<= different (* 0.005 covered)) label))
      (skip! "FATHOM_MODELS has no glTF models"))))

(deftest a-stored-capture-opens-whole-and-is-judged-as-its-release-judged-it
  (let [scene (fathom/load-scene "test/fathom/stored/capture/scene.json")
        {:keys [verdict pixels fights]} (fathom/check scene {:advice? false})]
    (is (= [:wall :sign :decal :leaf "tiles[0]" "tiles[1]" :rope :glass] (map :id (:objects scene))))
    (is (= [15 2] ((juxt :triangles (comp count :warnings)) (fathom/render scene))))
    (is (= 1201931865 (checksum scene nil)))
    (is (= [:z-fighting 4442 497] [verdict (:covered pixels) (:tied pixels)]))
    (is (= [[:sign :wall :coplanar]] (map (juxt :front :back :cause) fights)))))

(defn- captured [label]
  (:scene (@small-scenes label)))

(deftest a-capture-states-the-renderers-options-and-planes-that-advice-can-move
  (browser/with-browser
    (are [label path expected] (= expected (get-in (captured label) path))
      "zoom" [:projection :near] 0.1
      "viewOffset" [:projection :type] :frustum
      "orthographic" [:projection :type] :orthographic
      "log" [:depth-buffer] {:format :unorm24 :encoding :log}
      "reversed" [:projection :reversed?] true
      "reversed" [:projection :near] 0.1
      "reversedFloat" [:depth-buffer :format] :float32
      "zoom" [:arithmetic] {:subpixel-bits 4 :interpolation :snapped}
      "unsupported" [:depth-buffer :samples] 4
      "stencil" [:objects 1 :stencil :compare] :equal
      "lit" [:objects 0 :material :emission] [1 0 0])))

(deftest ids-name-objects-instances-and-groups
  (browser/with-browser
    (let [ids #(sort (map (comp name :id) (:objects (captured %))))]
      (is (= ["cards[0]" "cards[1]" "crates[0]" "crates[1]" "crates[2]"] (ids "instances")))
      (is (= ["batch[0]" "batch[1]" "batch[3]"] (ids "batch")))
      (is (= ["#0" "#1{0}" "#1{1}"] (ids "drawRange")))
      (is (= ["ball" "behind" "box" "coarse" "seen layer"] (ids "hidden")))
      (is (= ["lamp" "pane"] (ids "lit")))
      (is (= "die#5{5}" (last (ids "sides")))))))

(deftest what-cannot-be-captured-is-named-when-the-scene-is-drawn
  (browser/with-browser
    (let [warnings (:warnings (fathom/render (captured "unsupported")))]
      (doseq [pattern [#"Points.*dust" #"shaders.*water" #"shaders.*grass" #"Textures.*screen" #"Clipping.*cut"
                       #"not finite.*lost"]]
        (is (some #(re-find pattern %) warnings) (str pattern))))))

(deftest the-usual-decal-recipes-are-clean
  (browser/with-browser
    (let [verdict #(:verdict (fathom/check (captured %) {:advice? false}))
          labels (group-by verdict (filter #(str/starts-with? % "decal") (keys @small-scenes)))]
      (is (= ["decalWithNothing"] (:z-fighting labels)))
      (is (= 7 (count (:clean labels))) (pr-str labels)))))
