(ns fathom.io.model.stl-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.io.model.fixtures :as fix :refer [binary-stl model names solid square-triangles triangles]]))

(def two-solids (str (solid "Tür 1" (take 1 square-triangles)) (solid "empty" []) (solid "" (drop 1 square-triangles))))

(deftest each-solid-is-a-part-however-it-is-saved
  (doseq [[form content] (assoc (fix/saved-forms two-solids)
                                :capitals (str/replace two-solids #"solid|vertex|loop" str/upper-case)
                                :no-normal (str/replace two-solids "normal 0 0 1" "normal -1.#IND 1.#QNAN nan"))]
    (testing form
      (is (= [["Tür 1" "m"] square-triangles] ((juxt names triangles) (model "m.stl" content)))))))

(deftest binary-is-told-by-its-size-and-not-its-title
  (are [content] (= square-triangles (triangles (model "m.STL" content)))
    (binary-stl "made by a tool" 2 square-triangles)
    (binary-stl "solid part\nfacet normal" 2 square-triangles)
    (binary-stl "solid with no count" 0 square-triangles)
    (fix/joined (binary-stl "solid and padded" 2 square-triangles) [0 0 10])))

(deftest corners-in-one-place-are-one-vertex
  (let [facets (for [x (range 30) y (range 30) facet square-triangles] (mapv #(mapv + % [x y 0]) facet))
        result (model "m.stl" (solid "grid" facets))]
    (is (true? (= facets (triangles result))))
    (is (= (* 31 31) (.vertexCount (:mesh (first (:parts result))))))))

(deftest a-broken-file-is-refused
  (are [message content] (re-find message (fix/refusal (model "m.stl" content)))
    #"m.stl: its header claims 4294967295 triangles, but it holds only 2" (binary-stl "solid" -1 square-triangles)
    #"claims 2 triangles, but it holds only 1" (butlast (binary-stl "solid" 2 square-triangles))
    #"line 15: it ends before \"endsolid\"" (str/replace (solid "a" square-triangles) "endsolid a\n" "")
    #"line 6: expected \"vertex\", but found \"endloop\"" (solid "a" [[[0 0 0] [1 0 0]]])
    #"line 1: expected \"solid\"" "v 0 0 0"
    #"has no faces" ""))
