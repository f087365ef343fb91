(ns fathom.pipeline.viewer-test
  "A model is drawn as a viewer draws it."
  (:require
   [clojure.test :refer [are deftest is]]
   [fathom.check.gltf :as gltf]
   [fathom.core :as fathom]
   [fathom.pipeline :as pipeline]
   [fathom.test.expect :refer [color-at near? room wall]]
   [fathom.test.support :refer [with-temp-dir]]
   [fathom.test.triangles :as triangles]))

(defn- gltf!
  "Writes a file in which a square stands at z = -4, before a `camera` at the origin. Returns its path."
  [dir material camera]
  (gltf/write! dir [{:material material :translation [0 0 -4]}
                    {:camera (or camera {:type "perspective" :perspective {:yfov 1 :znear 1}})}]))

(defn- covered [scene]
  (triangles/covered (fathom/render scene {:threads 1})))

(deftest the-material-culls-unless-the-scene-does
  (with-temp-dir [dir]
    (let [one-sided (gltf! dir {} nil)
          two-sided (gltf! dir {:doubleSided true} nil)
          behind {:camera {:eye [0 0 -8] :target [0 0 0]}}
          shown? (fn [file settings object]
                   (some? (seq (covered (merge room settings {:objects [(assoc object :mesh {:file file})]})))))]
      (are [expected file settings object] (= expected (shown? file settings object))
        true one-sided {} {}
        false one-sided behind {}
        true two-sided behind {}
        true two-sided (assoc behind :preset :three-js) {}
        true one-sided (assoc behind :cull :none) {}
        true one-sided behind {:cull :none}
        false two-sided (assoc behind :passes [{:cull :back}]) {}
        true one-sided {} {:transform {:scale [-1 1 1]}}
        false one-sided {:cull :back} {:transform {:scale [-1 1 1]}}
        true one-sided {:cull :back :front-face :mesh} {:transform {:scale [-1 1 1]}}))))

(deftest a-models-camera-is-neither-cropped-nor-stretched
  (with-temp-dir [dir]
    ;; Each camera sees from -2 to 2 across and from -1 to 1 up, where the square is.
    (doseq [camera [{:type "perspective" :perspective {:yfov (* 2 (Math/atan 0.25)) :aspectRatio 2 :znear 1}}
                    {:type "orthographic" :orthographic {:xmag 2 :ymag 1 :znear 1 :zfar 9}}]
            [width height side] [[32 16 16] [16 32 8] [64 8 8]]
            :let [pixels (covered (assoc (fathom/load-scene (gltf! dir {} camera))
                                         :viewport {:width width :height height}))]]
      (is (= [side side] (map #(count (set (map % pixels))) [first second])) (pr-str camera width height)))))

(defn- pane [color distance]
  (assoc (wall color distance) :color color :opacity 0.5))

(deftest blended-objects-come-last-far-first-and-write-no-depth
  (let [objects [(pane :red 2) (pane :blue 3) (assoc (wall :wall 4) :color :lime)]
        draw #(fathom/render (merge room {:objects objects} %))]
    (is (near? [128 64 64] (color-at (draw {}) 8 8) 1))
    (is (near? 4 (fathom/eye-depth-at (draw {}) 8 8) 1e-4))
    (is (near? 2 (fathom/eye-depth-at (draw {:depth-func {:write? true}}) 8 8) 1e-4))
    (is (= [0 255 0] (color-at (draw {:order :listed}) 8 8)))))

(deftest a-blended-material-hides-nothing-unless-it-is-made-opaque
  (with-temp-dir [dir]
    (let [glass {:file (gltf! dir {:alphaMode "BLEND" :pbrMetallicRoughness {:baseColorFactor [1 1 1 0.2]}} nil)}
          draw #(fathom/render (assoc room :objects [(assoc % :mesh glass) (wall :wall 6)]))]
      (is (near? [6 4] (map #(fathom/eye-depth-at (draw %) 8 8) [{} {:opacity 1}]) 1e-4)))))

(deftest a-shared-texture-masks-a-shared-mesh
  (let [scene (assoc room
                     :meshes {:card {:shape :quad :size 8}}
                     :textures {:half {:data (gltf/png-uri 0 0xffffffff)}})
        card {:mesh {:shared :card} :texture {:shared "half"} :transform {:translate [0 0 -4]}}
        columns #(set (map first (covered (assoc scene :objects [%]))))]
    (is (= (set (range 16)) (columns card)))
    (is (= (set (range 8 16)) (columns (assoc card :alpha-cutoff 0.5))))))

(deftest a-draw-carries-the-material-of-its-file-or-the-one-that-is-stated
  (with-temp-dir [dir]
    (let [file {:mesh {:file (gltf! dir {} nil)}}
          bumpy {:mesh {:shape :cube} :color :red :material {:name "brick" :unread ["normal map"]}}
          [own painted brick same-brick plain] (->> [file (assoc file :color :red) bumpy bumpy {:mesh {:shape :cube}}]
                                                 (assoc room :objects)
                                                 pipeline/plan :objects :surfaces
                                                 (map #(.material (:draw %))))]
      (is (= [[1.0 1.0 1.0] [1.0 0.0 0.0]] (map #(vec (.baseColor %)) [own brick])))
      (is (nil? painted))
      (is (= [true false false] (map #(.looksKnown %) [own brick plain])))
      (is (.isSameAs brick same-brick)))))
