(ns fathom.io.model.assimp-test
  "Files that another program wrote: assimp exports one model in every format."
  (:require
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.test :refer [deftest is testing]]
   [fathom.io.model.fixtures :as fix]
   [fathom.test.support :refer [skip! with-temp-dir]]))

(def wedge
  "A closed solid of volume 12, whose faces have the area 36."
  (fix/lines "mtllib paint.mtl" "v 0 0 0" "v 4 0 0" "v 0 3 0" "v 0 0 2" "v 4 0 2" "v 0 3 2"
             "o ends" "usemtl red" "f 1 3 2" "f 4 5 6"
             "o sides" "usemtl blue" "f 1 2 5 4" "f 2 3 6 5" "f 3 1 4 6"))

(defn- dot [a b] (reduce + (map * a b)))

(defn- volume-and-area [triangles]
  [(reduce + (map #(/ (dot (first %) (fix/area-vector %)) 3) triangles))
   (reduce + (map (comp #(Math/sqrt (dot % %)) fix/area-vector) triangles))])

(deftest every-export-is-the-same-solid
  (if-not (zero? (:exit (shell/sh "sh" "-c" "command -v assimp")))
    (skip! :missing-tool "assimp is not on the PATH")
    (with-temp-dir [dir]
      (fix/write! dir "wedge.obj" wedge)
      (fix/write! dir "paint.mtl" "newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n")
      (doseq [[format extension] {"obj" "obj" "ply" "ply" "plyb" "ply" "stl" "stl" "stlb" "stl" "gltf2" "gltf" "glb2" "glb"}]
        (testing format
          (let [file-name (str format "-export." extension)
                _ (shell/sh "assimp" "export" "wedge.obj" file-name (str "-f" format) :dir dir)
                result (fix/read-file (io/file dir file-name))]
            (is (= [nil []] ((juxt :error :warnings) result)))
            (is (fix/close? [12 36] (volume-and-area (mapcat :triangles (:parts result)))))
            (when (#{"obj" "gltf" "glb"} extension)
              (is (= {"ends" [1.0 0.0 0.0] "sides" [0.0 0.0 1.0]}
                     (into {} (map (juxt :name :color)) (:parts result)))))))))))
