(ns fathom.repair.obj-test
  "What a repair keeps of an OBJ file, and the formats that become GLB."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.io.model.fixtures :as fixtures :refer [lines]]
   [fathom.repair.models :as models :refer [near?]]
   [fathom.test.support :refer [with-temp-dir]]))

(def ^:private room
  (lines "# A room" "mtllib ../materials/room.mtl"
         "o wall" "v 0 0 0 0 0 1" "v 4 0 0 1 0 1" "v 4 3 0 1 1 1" "v 0 3 0 0 1 1"
         "vt 0 0" "vt 1 0" "vt 1 1" "vt 0 1" "vn 0 0 1"
         "usemtl bricks" "s 1" "f 1/1/1 2/2/1 \\" "  3/3/1 4/4/1 # the wall"
         "o poster" "v 1 1 0" "v 2 1 0" "v 2 2.5 0" "v 1 2.5 0" "usemtl red" "f -4 -3 -2 -1"
         "o shelf" "v 0 0 2" "v 1 0 2" "v 1 1 2" "v 0 1 2" "f 9/1 10/2 11/3 12/4" "l 9 1" "f -4 -1 -11"))

(defn- room! [dir text]
  (fixtures/write! dir "materials/room.mtl"
                   (lines "newmtl bricks" "map_Kd -s 1 1 1 maps\\old bricks.png" "bump -bm 2 bumps.png" "newmtl red" "Kd 1 0 0"))
  (run! #(fixtures/write! dir % fixtures/red-over-blue) ["materials/maps/old bricks.png" "materials/bumps.png"])
  (fixtures/write! dir "in/room.obj" text))

(defn- parts [file]
  (into {} (map (juxt :name identity)) (:parts (fixtures/read-file file))))

(deftest only-the-edited-faces-change
  (with-temp-dir [dir]
    (let [input (room! dir room)
          {:keys [file verdict]} (models/repair! input {:out (io/file dir "far" "away")})
          text (str/split-lines (slurp file))
          {:strs [wall shelf]} (parts file)
          corners (apply concat (:triangles wall))]
      (is (= :clean verdict))
      (is (near? [10.5 1.5] (map (models/areas file) ["wall" "poster"])))
      (is (near? (for [[x y] corners] [(/ x 4) (/ y 3)]) (:uvs wall)))
      (is (near? (for [[x y] corners] [(/ x 4) (/ y 3) 1]) (:colors wall)))
      (is (= (select-keys ((parts input) "shelf") [:triangles :uvs]) (select-keys shelf [:triangles :uvs])))
      (is (= ["# A room" "mtllib room.mtl" "o wall" "usemtl bricks" "s 1" "o poster" "usemtl red" "o shelf"]
             (remove #(re-find #"^(v|vt|vn|f|l) " %) text)))
      (is (some #(str/ends-with? % "# the wall") text))
      (testing "a quad that was not edited stays a quad, and a line keeps its ends"
        (is (some #(re-matches #"f( \d+/\d+){4}" %) text))
        (let [vertices (filterv #(str/starts-with? % "v ") text)
              ends (rest (str/split (first (filter #(str/starts-with? % "l ") text)) #" "))]
          (is (= ["v 0 0 2" "v 0 0 0 0 0 1"] (map #(vertices (dec (parse-long %))) ends)))))
      (testing "its textures are found from the new folder"
        (is (some? (:texture wall)))
        (is (= ["map_Kd -s 1 1 1 old bricks.png" "bump -bm 2 bumps.png"]
               (subvec (str/split-lines (slurp (io/file dir "far/away/room.mtl"))) 1 3)))
        (is (.isFile (io/file dir "far/away/bumps.png")))))))

(deftest a-file-as-people-save-it-is-mended-alike
  (doseq [[form text] (fixtures/saved-forms (str/replace room "\\\n" ""))]
    (with-temp-dir [dir]
      (is (near? [10.5 1.5] (map (models/areas (:file (models/repair! (room! dir text)))) ["wall" "poster"])) (str form)))))

(deftest survey-coordinates-keep-their-digits
  (with-temp-dir [dir]
    (let [far (fn [shape] (mapv (partial mapv #(mapv + % [512345.125 5432109.5 300])) shape))
          input (models/obj! dir "site.obj" [["road" (far (models/rectangle 0 0 4 3)) "grey"]
                                             ["mark" (far (models/rectangle 1.01 1.02 1.11 2.52)) "red"]])]
      (is (near? [11.85 0.15] (map (models/areas (:file (models/repair! input))) ["road" "mark"]))))))

(deftest other-formats-become-glb
  (with-temp-dir [dir]
    (let [input (fixtures/write! dir "wall.ply"
                                 (str (fixtures/ply-header "ascii" "element vertex 8" "property float x" "property float y"
                                                           "property float z" "property uchar red" "property uchar green"
                                                           "property uchar blue" "element face 2"
                                                           "property list uchar int vertex_indices")
                                      (lines "0 0 0 128 128 128" "4 0 0 128 128 128" "4 3 0 128 128 128" "0 3 0 128 128 128"
                                             "1 1 0 255 0 0" "2 1 0 255 0 0" "2 2 0 255 0 0" "1 2 0 255 0 0"
                                             "4 0 1 2 3" "4 4 5 6 7")))
          {:keys [file verdict printed]} (models/repair! input)
          {:keys [triangles colors]} ((parts file) "wall")
          area-of (fn [color] (models/area (keep identity (map #(when (near? color (first %2) 1e-3) %1) triangles colors))))]
      (is (= [:clean "wall.glb"] [verdict (.getName file)]))
      (is (near? [11 1] (map area-of [(repeat 3 (/ 128 255)) [1 0 0]])))
      (is (str/includes? printed "written as GLB")))))
