(ns fathom.repair.browser-test
  "Repairs as Khronos's validator and real three.js see them."
  (:require
   [clojure.java.io :as io]
   [clojure.test :refer [deftest is testing]]
   [fathom.repair.models :as models :refer [box primitive rectangle regular turned]]
   [fathom.repair.three :as three]
   [fathom.test.browser :as browser]
   [fathom.test.support :as support])
  (:import
   (java.util Random)))

(defn- repaired
  "Repairs `file` into `dir`. The model before is a copy with nothing mended, since three.js reads no IFC or COLLADA."
  [dir file]
  (let [folder #(io/file dir (str % "-" (.getName file)))
        report (models/repair! file {:out (folder "after")})]
    {:name (.getName file)
     :report report
     :before (:file (models/repair! file {:out (folder "before") :ignore "*"}))
     :after (:file report)}))

(defn- check-all [dir cases]
  (doseq [[{:keys [name]} errors] (let [gltf (remove #(.endsWith (:name %) ".obj") cases)]
                                    (map vector gltf (three/new-errors gltf)))]
    (is (empty? errors) name))
  (doseq [[{:keys [name report]} counts] (map vector cases (three/compare-all dir cases 4))
          :let [{:keys [flickerBefore flickerAfter holes changed covered texturesBefore texturesAfter]} counts]]
    (testing (str name " " counts)
      (when (System/getenv "FATHOM_VERBOSE") (println name counts))
      (is (not= :z-fighting (:verdict report)))
      (is (< 50 flickerBefore))
      ;; Where two surfaces meet at an edge, a pixel can tie.
      (is (< flickerAfter (max 1 (/ covered 5000))))
      (is (zero? holes))
      (is (< changed (max 1 (/ covered 5000))))
      (is (= texturesBefore texturesAfter)))))

(defn- seeded
  "A box with stickers that overlap each other and its edge, at an odd angle. `gap` is between them and the box."
  [seed gap decal-material node]
  (let [random (Random. seed)
        angle (models/rotation random)
        sticker #(for [polygon (regular (+ 3 (.nextInt random 6)) [(.nextDouble random -0.8 0.8) (.nextDouble random -0.8 0.8)]
                                        (.nextDouble random 0.2 0.5) (.nextDouble random))]
                   (mapv (fn [[x y]] [x y gap]) polygon))]
    (-> (apply models/scene ["box" (primitive (turned (box [-1 -1 -1] [1 1 0]) angle) 0) node]
               (for [i (range 4)] [(str "sticker" i) (primitive (turned (sticker) angle) (decal-material i)) node]))
        (assoc :materials (conj models/materials {:alphaMode "BLEND" :pbrMetallicRoughness {:baseColorFactor [0 1 0 0.6]}})))))

(deftest seeded-models-stop-flickering-and-open-no-hole
  (browser/with-browser
    (support/with-temp-dir [dir]
      (let [opaque #(inc (mod % 2))]
        (check-all dir (mapv #(repaired dir %)
                             [(models/gltf! dir "flush.glb" (seeded 1 0 opaque {}))
                              (models/gltf! dir "mirrored.gltf" (seeded 2 0 opaque {:scale [-1 2 1] :translation [3 1 2]}))
                              (models/gltf! dir "apart.glb" (seeded 3 1e-5 opaque {}))
                              (models/obj! dir "stickers.obj" [["wall" (rectangle -2 -1 2 1) "grey"]
                                                               ["star" (regular 7 [1.7 0.2] 0.6 0.3) "red"]])]))))))

(deftest real-models-stop-flickering-and-open-no-hole
  (let [files (map support/shared-model ["racing/vehicle-truck-yellow.glb" "racing/track-corner.glb"
                                         "racing/decoration-tents.glb" "living_room.glb" "gazebo/radio_tower.dae"])]
    (if (every? some? files)
      (browser/with-browser
        (support/with-temp-dir [dir]
          (check-all dir (mapv #(repaired dir %) files))))
      (support/skip! "the real models are not in FATHOM_MODELS"))))
