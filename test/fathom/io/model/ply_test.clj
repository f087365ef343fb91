(ns fathom.io.model.ply-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.io.model.fixtures :as fix :refer [joined lines model packed ply-header triangles]]))

(deftest text-as-people-save-it-is-its-clean-twin
  (doseq [[form content] (fix/saved-forms fix/square-ply)]
    (testing form
      (is (= [fix/square-triangles []] ((juxt triangles :warnings) (model "m.ply" content)))))))

(deftest binary-in-either-order-with-extras
  (doseq [order [:little :big] line-end ["\n" "\r\n"]]
    (let [header (ply-header (str "binary_" (name order) "_endian") "comment made by a scanner" "obj_info 1"
                             "element camera 1" "property list uint8 int16 notes"
                             "element face 1" "property char flags" "property list ushort uint vertex_index"
                             "element vertex 4" "property float confidence" "property double z" "property float64 y"
                             "property double x" "property uchar red" "property uchar green" "property uchar blue"
                             "element edge 0" "property int a")
          body (apply packed order [:i8 2] [:i16 10 13] [:i8 10] [:i16 4] [:i32 0 1 2 3]
                      (mapcat (fn [[x y z]] [[:f32 0.5] [:f64 z (+ 4000000.001 y) x] [:i8 255 0 51]]) fix/square))
          result (model "m.ply" (joined (str/replace header "\n" line-end) body))]
      (is (= (mapv (partial mapv #(update % 1 + 4000000.001)) fix/square-triangles) (triangles result)))
      (is (fix/close? (repeat 6 [1 0 0.2]) (:colors (first (:parts result))))))))

(deftest columns-may-have-64-bit-integers-and-half-floats
  (let [header (ply-header "binary_little_endian" "element vertex 4" "property int64 x" "property float16 y"
                           "property uint64 label" "property float z" "element face 1" "property list uchar int64 vertex_indices")
        vertex (fn [[x y z]] [[:i32 x 0] [:i16 (* y 0x3c00)] [:i32 -1 -1] [:f32 z]])
        body (apply packed :little (concat (mapcat vertex fix/square) [[:i8 4] [:i32 0 0 1 0 2 0 3 0]]))]
    (is (= [fix/square-triangles []] ((juxt triangles :warnings) (model "m.ply" (joined header body)))))))

(def vertex-declarations (take 4 fix/square-declarations))
(def vertex-rows (lines "0 0 0" "1 0 0" "1 1 0" "0 1 0"))

(deftest faces-may-have-colours-and-texture-coordinates
  (let [header (apply ply-header "ascii" "comment TextureFile skin 1.png"
                      (concat vertex-declarations
                              ["element face 2" "property list uchar int vertex_indices" "property list uchar float texcoord"
                               "property uchar red" "property uchar green" "property uchar blue"]))
        result (model "m.ply" (str header vertex-rows "3 0 1 2 6 0 0 1 0 1 1 255 0 0\n3 0 2 3 6 0 0 1 1 0 1 0 0 255")
                      {"skin 1.png" fix/red-over-blue})
        {:keys [colors uvs texture]} (first (:parts result))]
    (is (= fix/square-triangles (triangles result)))
    (is (= (fix/doubled [(repeat 3 [1 0 0]) (repeat 3 [0 0 1])]) colors))
    (is (= (map butlast (apply concat fix/square-triangles)) uvs))
    (is (some? texture))))

(deftest strips-keep-one-front
  (let [header (apply ply-header "ascii" (concat vertex-declarations ["element tristrips 1" "property list int int vertex_indices"]))]
    (is (fix/close? (repeat 3 [0 0 0.5])
                    (map fix/area-vector (triangles (model "m.ply" (str header vertex-rows "8 0 1 3 2 -1 0 1 2"))))))))

(deftest a-mistake-is-refused-with-its-place
  (are [message from to] (re-find message (fix/refusal (model "m.ply" (str/replace-first fix/square-ply from to))))
    #"m.ply, line 1: a PLY file starts with" "ply" "obj"
    #"line 2: the header needs a format" "ascii" "binary"
    #"line 3: the header claims 4000000000 of vertex" "vertex 4" "vertex 4000000000"
    #"line 3: expected a count" "vertex 4" "vertex -4"
    #"line 3: a vertex needs the properties x, y and z" "float z" "float w"
    #"line 4: expected char, .* found \"real\"" "float x" "real x"
    #"line 11: .*more values than the header declares" "1 0 0\n" "1 0 0 7\n"
    #"line 14: in face 1 of 1, there is no vertex 4" "1 2 3" "1 2 4"
    #"in face 2 of 2, the file ends" "face 1" "face 2"
    #"ends before \"end_header\"" "end_header" "")
  (is (re-find #"m.ply: in face 1 of 1, the file ends" (fix/refusal (model "m.ply" (butlast fix/square-binary-ply))))))
