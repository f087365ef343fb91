(ns fathom.io.model.off-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.io.model.fixtures :as fix :refer [lines triangles]]))

(defn- model [content] (fix/model "m.off" content))

(defn- rows [suffix] (apply lines (map #(str/join " " (conj % suffix)) fix/square)))

(def square (str "OFF\n4 1 0\n" (rows "") "4 0 1 2 3\n"))

(deftest every-spelling-of-a-square-is-the-square
  (doseq [[form content] (fix/saved-forms square)]
    (testing form
      (is (= [fix/square-triangles ["m"] []] ((juxt triangles fix/names :warnings) (model content))))))
  (are [header suffix] (= fix/square-triangles (triangles (model (str header "\n" (rows suffix) "4 0 1 2 3"))))
    "# made by hand\nOFF 4 1 0" "# a corner"
    "OFF4 1 0" ""
    "4 1 0" ""
    "nOFF\n3\n4 1 0" ""
    "4OFF\n4 1 0" "1"
    "STCNOFF\n4 1 0" "0 0 1 1 0 0 1 0.5 0.5"))

(deftest colours-are-by-vertex-or-by-face-and-run-to-1-or-to-255
  (are [text] (fix/close? (repeat 6 [1 0 0.2]) (:colors (first (:parts (model text)))))
    (str "COFF\n4 1 0\n" (rows "255 0 51 255") "4 0 1 2 3")
    (str "CNOFF\n4 1 0\n" (rows "0 0 1 1 0 0.2 1") "4 0 1 2 3")
    (str "OFF\n4 1 0\n" (rows "") "4 0 1 2 3 255 0 51")
    (str "OFF\n4 1 0\n" (rows "") "4 0 1 2 3 1.0 0.0 0.2 1.0")))

(deftest a-mistake-is-refused-with-its-line
  (are [message from to] (re-find message (fix/refusal (model (str/replace-first square from to))))
    #"m.off, line 1: an OFF file starts with" "OFF" "ply"
    #"binary OFF" "OFF" "OFF BINARY"
    #"line 7: there is no vertex 4" "2 3" "2 4"
    #"ends after 1 of its 4000000000 faces" "4 1 0" "4 4000000000 0"))
