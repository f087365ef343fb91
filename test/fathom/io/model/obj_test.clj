(ns fathom.io.model.obj-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.io.model.fixtures :as fix :refer [lines model names triangles]]))

(def vertices (lines "v 0 0 0" "v 1 0 0" "v 1 1 0" "v 0 1 0"))

(defn- obj [& statements] (model "m.obj" (apply lines vertices statements)))

(deftest every-spelling-of-a-square-is-the-square
  (are [text] (= fix/square-triangles (triangles (model "M.OBJ" text)))
    (str vertices "f -4 -3 -2 -1\nv 9 9 9")
    (str vertices "vn 0 0 1\nf 1//1 2//1 3//1 4//1")
    (str vertices "vt 0 0\nvn 0 0 1\nf 1/1/1 2/1/1 3/1/1 4/1/1 # a quad")
    (str vertices "f 1 2 \\\r\n 3 \\ \n4")
    (str "# from C:\\models\\\n" vertices "f 1 2 3\ns off\nf 1 3 4")
    (str "f 1 2 3 4\n" vertices)
    "v\t0. -0 .0 1\n  v +1 0e0 0\nv 1E0 10e-1 0\nv 0 1.000000000000000000000 0\nf 1 2 3 4"))

(deftest a-file-as-people-save-it-is-its-clean-twin
  (doseq [[form content] (fix/saved-forms fix/square-obj)]
    (testing form
      (let [result (model "m.obj" content)]
        (is (= [["Tür 1"] fix/square-triangles] ((juxt names triangles) result)))
        (is (= (when (= :windows-1252 form) ["not UTF-8"]) (seq (map #(re-find #"not UTF-8" %) (:warnings result)))))))))

(deftest numbers-are-rounded-as-the-jdk-rounds-them
  (let [random (java.util.Random. 8)
        words (into ["500000.123456789" "4000000.001" "9007199254740993"]
                    (repeatedly 8997 #(str (.nextInt random 100000) "." (.nextLong random 0 100000000000000)
                                           (when (.nextBoolean random) (str "e" (.nextInt random -30 30))))))
        text (str/join (for [corners (partition 3 (partition 3 words))]
                         (str (str/join (map #(str "v " (str/join " " %) "\n") corners)) "f -3 -2 -1\n")))]
    (is (true? (= (map parse-double words) (flatten (triangles (model "m.obj" text))))))))

(deftest nan-as-windows-prints-it-is-nan
  (doseq [word ["-nan(ind)" "nan(snan)" "-1.#IND00" "1.#QNAN0"]]
    (let [result (obj (str "v 0 0 " word) (str "vt " word " 0") "f 1 2 5" "f 1/1 2/1 3/1")]
      (is (NaN? (last (last (first (triangles result))))) word)
      (is (re-find #"NaN or infinite" (first (:warnings result))))))
  (is (= ##-Inf (last (.positions (:mesh (first (:parts (obj "v 0 0 -1.#INF00" "f 1 2 5")))))))))

(deftest a-concave-face-is-covered-exactly-and-keeps-its-front
  ;; A U of area 7, from each of its corners, both ways round, on each axis, at survey coordinates.
  (let [outline [[0 0] [3 0] [3 3] [2 3] [2 1] [1 1] [1 3] [0 3]]]
    (doseq [start (range 8) sign [1 -1] axis (range 3)]
      (let [corners (cond-> (take 8 (drop start (cycle outline))) (neg? sign) reverse)
            place (fn [[a b]] (take 3 (drop (- 3 axis) (cycle [7 (+ 500000 a) (+ 4000000 b)]))))
            text (str (str/join (map #(str "v " (str/join " " (place %)) "\n") corners)) "f 1 2 3 4 5 6 7 8")
            areas (map #(* sign (nth (fix/area-vector %) axis)) (triangles (model "m.obj" text)))]
        (is (= [7.0 true] [(reduce + areas) (not-any? neg? areas)]))))))

(deftest texture-coordinates-follow-their-corners-when-a-face-is-cut
  (let [{:keys [triangles uvs]} (first (:parts (model "m.obj" (lines "v 0 0 0" "v 2 1 0" "v 4 0 0" "v 2 4 0" "vt 2 4"
                                                                     "vt 4 0" "vt 2 1" "vt 0 0" "f 1/4 2/3 3/2 4/1"))))]
    (is (= (map butlast (apply concat triangles)) uvs))))

(deftest parts-take-the-names-of-objects-groups-and-materials
  (are [expected statements] (= expected (names (apply obj (replace {:f "f 1 2 3"} statements))))
    ["m"] [:f]
    ["wall" "old sign #2"] ["g wall" :f "g old sign #2" :f "g wall" :f]
    ["Cube" "Lamp"] ["o Cube" "g Cube_Mesh" :f "o Lamp" :f]
    ["roof" "door" "Shed"] ["o House" "g roof" :f "g door" :f "o Shed" :f]
    ["Cube.red" "Cube.blue"] ["o Cube" "usemtl red" :f "usemtl blue" :f]
    ["red" "blue"] ["usemtl red" :f "usemtl blue" :f]
    ["bolt" "bolt-3" "bolt-2"] ["o bolt" :f "o bolt" :f "o bolt-2" :f]))

(deftest vertex-colours-run-to-1-or-to-255
  (doseq [top [1 255]]
    (is (= (fix/doubled [[[1 0 0] [1 1 1] [0 0 1]]])
           (-> (model "m.obj" (lines (str "v 0 0 0 " top " 0 0") "v 1 0 0" (str "v 0 1 0 0 0 " top) "f 1 2 3"))
               :parts first :colors)))))

(deftest materials-give-colours-and-textures
  (let [{[grey wood] :parts :keys [warnings sources]}
        (model "m.obj"
               (lines "mtllib my paints.mtl b.mtl" vertices "vt 1 1" "usemtl dull grey" "f 1 2 3" "usemtl wood" "f 1/1 3/1 4/1")
               {"my paints.mtl" (:utf-16le (fix/saved-forms "newmtl dull grey\nKd 0.5\n"))
                "b.mtl" (lines "newmtl wood" "Kd 0 0 0" "map_Kd -clamp on -s 2 3 1 -o 0.5 C:\\Art\\1 Wood.PNG")
                "1 wood.png" fix/red-over-blue})]
    (is (= [] warnings))
    (is (= ["m.obj" "my paints.mtl" "b.mtl" "1 wood.png"] sources))
    (is (= [[0.5 0.5 0.5] nil] [(:color grey) (:color wood)]))
    (is (= [2.5 3.0] (first (:uvs wood))))
    (is (= [0xff0000 0xff] (map #(.sample (:texture wood) 0.5 %) [0.75 0.25])))))

(deftest what-is-missing-is-a-warning
  (are [warning statement files] (let [result (model "m.obj" (lines vertices statement "f 1 2 3 4") files)]
                                   (and (= fix/square-triangles (triangles result))
                                        (= 1 (count (:warnings result)))
                                        (re-find warning (first (:warnings result)))))
    #"material file gone.mtl" "mtllib gone.mtl\nusemtl a" {}
    #"material b is in no" "mtllib a.mtl\nusemtl b" {"a.mtl" ""}
    #"texture gone.png" "mtllib a.mtl\nusemtl a" {"a.mtl" "newmtl a\nmap_Kd gone.png"}
    #"t.png is a truncated" "mtllib a.mtl\nusemtl a" {"a.mtl" "newmtl a\nmap_Kd t.png" "t.png" (take 40 fix/red-over-blue)}
    #"a.mtl, line 2" "mtllib a.mtl\nusemtl a" {"a.mtl" "newmtl a\nKd red"}
    #"line 6 has a face of fewer than 3" "f 1 2" {}
    #"lines and curves" "l 1 2" {}
    #"line 6 starts with \"vv\"" "vv 1 2 3" {}))

(deftest a-mistake-is-refused-with-its-line
  (are [message statement] (re-find message (fix/refusal (obj statement)))
    #"m.obj, line 6: the face uses vertex 5, but the file has only 4" "f 1 2 5"
    #"line 6: the face uses vertex 4294967297" "f 1 2 4294967297"
    #"line 6: .*\"0\" is no vertex" "f 0 1 2"
    #"line 6: .*\"-5\" is no vertex" "f -5 1 2"
    #"line 6: expected a number .* found nothing" "v 1 2"
    #"line 6: expected a number .* found \"1,5\"" "v 1,5 2 3"
    #"m.obj has no faces" "p 1"))
