(ns fathom.io.model.exports-test
  "Files that other programs wrote, and what other programs make of the same files."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.core :as fathom]
   [fathom.io.model.fixtures :as fix]
   [fathom.io.model.samples :as samples]
   [fathom.io.model.tools :as tools :refer [run-in! with-assimp-library with-program with-test-models]]
   [fathom.test.browser :as browser]
   [fathom.test.support :as support :refer [with-temp-dir]]))

(def wedge
  "A closed solid of volume 12, whose faces have the area 36."
  (fix/lines "mtllib paint.mtl" "v 0 0 0" "v 4 0 0" "v 0 3 0" "v 0 0 2" "v 4 0 2" "v 0 3 2"
             "o ends" "usemtl red" "f 1 3 2" "f 4 5 6"
             "o sides" "usemtl blue" "f 1 2 5 4" "f 2 3 6 5" "f 3 1 4 6"))

(defn- assert-exports
  "`formats` has for each of assimp's formats its extension, and how many metres assimp says that its unit is."
  [formats]
  (with-program "assimp"
    (with-temp-dir [dir]
      (fix/write! dir "wedge.obj" wedge)
      (fix/write! dir "paint.mtl" "newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n")
      (doseq [[format [extension metres]] formats]
        (testing format
          (let [file-name (str format "-export." extension)
                _ (run-in! dir "assimp" "export" "wedge.obj" file-name (str "-f" format) "-tri")
                result (fix/read-file (io/file dir file-name))]
            (is (= [nil []] ((juxt :error :warnings) result)))
            (is (fix/close? [12 36] (map / (fix/volume-and-area (fix/triangles result))
                                         [(* metres metres metres) (* metres metres)])))
            (when-not (#{"ply" "stl"} extension)
              (is (= {"ends" [1.0 0.0 0.0] "sides" [0.0 0.0 1.0]}
                     (into {} (map (juxt :name :color)) (:parts result)))))))))))

(deftest every-export-is-the-same-solid
  (assert-exports {"obj" ["obj" 1] "ply" ["ply" 1] "plyb" ["ply" 1] "stl" ["stl" 1] "stlb" ["stl" 1]
                   "gltf2" ["gltf" 1] "glb2" ["glb" 1]})
  ;; Assimp 5.2 writes binary FBX that it cannot read itself, so the text form stands in.
  (with-assimp-library (assert-exports {"collada" ["dae" 1] "fbxa" ["fbx" 0.01]})))

(defn- hex [rgb] (reduce #(+ (* 256 %1) (Math/round (* 255.0 %2))) 0 rgb))

(defn- assert-like-three-js [dir file-names]
  (doseq [[file-name theirs] (map vector file-names (browser/run "models.js" file-names dir))]
    (testing file-name
      (let [{:keys [parts] :as ours} (fix/read-file (io/file dir file-name))
            size (reduce max (map abs (:bounds theirs)))]
        (is (= [nil nil] (map :error [ours theirs])))
        (is (every? #(< (abs %) (* 1e-5 size)) (map - (:bounds theirs) (fix/bounds (fix/triangles ours)))))
        (is (< 0.9999 (/ (second (fix/volume-and-area (fix/triangles ours))) (:area theirs)) 1.0001))
        (is (= (set (:colors theirs)) (set (map (comp hex :color) (remove :texture parts)))))
        (is (= (:textured theirs) (boolean (some :texture parts))))
        (when-not (str/ends-with? file-name ".gltf")
          (is (= (sort (:names theirs)) (sort (fix/names ours)))))))))

(deftest three-js-sees-the-same-models
  (with-assimp-library
    (with-test-models
      (browser/with-browser
        (with-temp-dir [dir]
          (let [debian ["Collada/duck_triangulate.dae" "Collada/duckCM.tga" "FBX/phong_cube.fbx"
                        "glTF2/draco/2CylinderEngine.gltf" "glTF2/draco/2CylinderEngine.bin"]]
            (doseq [path debian]
              (io/copy (io/file tools/test-models path) (io/file dir (.getName (io/file path)))))
            (fix/write! dir "inches.dae" (samples/collada 0.0254 "Z_UP" [{:name "floor" :diffuse [0.2 0.4 0.6] :at [1 2 3]}]))
            (fix/write! dir "m.3mf" (samples/three-mf
                                      (samples/model-entry
                                        "millimeter"
                                        [[:basematerials {:id 1} [:base {:name "rust" :displaycolor "#C04020"}]]
                                         (samples/tetrahedron {:id 2 :name "tip" :pid 1 :pindex 0} {})]
                                        [{:objectid 2 :transform "0 1 0 -1 0 0 0 0 2 5 6 7"}])))
            (assert-like-three-js dir ["duck_triangulate.dae" "inches.dae" "phong_cube.fbx" "m.3mf" "2CylinderEngine.gltf"])))))))

(defn- faces
  "Returns the set of the faces of a model. meshopt may start a triangle at another of its corners."
  [{[{:keys [triangles uvs]}] :parts}]
  (set (map (fn [corners] (set (partition 2 1 (take 4 (cycle corners)))))
            (partition 3 (map vector (apply concat triangles) uvs)))))

(deftest meshopt-gives-what-gltfpack-writes-without-it
  (with-program "gltfpack"
    (with-temp-dir [dir]
      (fix/write! dir "t.png" fix/red-over-blue)
      (fix/write! dir "m.mtl" "newmtl m\nmap_Kd t.png")
      (fix/write! dir "m.obj" (str "mtllib m.mtl\nusemtl m\n" (samples/terrain 24)))
      (let [packed (fn [& flags]
                     (apply run-in! dir "gltfpack" "-i" "m.obj" "-o" "m.glb" flags)
                     (fix/read-file (io/file dir "m.glb")))
            normals #(let [mesh (:mesh (first (:parts %)))] (sort (take-nth 3 (.normals mesh))))
            plain (packed)]
        (is (= (* 2 23 23) (count (faces plain))))
        (doseq [flag ["-c" "-cc"] :let [compressed (packed flag)]]
          (is (str/includes? (slurp (io/file dir "m.glb")) "EXT_meshopt_compression"))
          (is (true? (= (faces plain) (faces compressed))) flag)
          (is (every? #(< (abs %) 0.02) (map - (normals plain) (normals compressed))) flag))
        (is (true? (= (faces (packed "-noq")) (faces (packed "-noq" "-c")))))))))

(deftest the-ifc-house-is-as-large-as-assimp-finds-it
  (with-test-models
    (with-program "assimp"
      (with-temp-dir [dir]
        (let [file (io/file tools/test-models "IFC/AC14-FZK-Haus.ifc")
              house (fix/read-file file)
              _ (run-in! dir "assimp" "export" file "house.obj" "-ptv")
              info (run-in! dir "assimp" "info" "house.obj")
              corner #(map parse-double (rest (re-find (re-pattern (str % " point +\\((\\S+) (\\S+) (\\S+)\\)")) info)))]
          (is (= [] (:warnings house)))
          (is (every? #(< (abs %) 1e-4) (map - (mapcat corner ["Minimum" "Maximum"]) (fix/bounds (fix/triangles house)))))
          (is (every? (set (fix/names house)) ["Wand-Int-ERDG-4" "Dach-1" "Bodenplatte"])))))))

(deftest the-radio-tower-overlaps-itself
  (if-let [file (support/shared-model "gazebo/radio_tower.dae")]
    (with-assimp-library
      (is (some #(and (:exposed? %) (= (:front %) (:back %))) (:overlaps (fathom/scan (fathom/load-scene (str file)))))))
    (support/skip! "the shared models are absent")))
