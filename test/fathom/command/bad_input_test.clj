(ns fathom.command.bad-input-test
  "Bad input from the command line, in a JVM of 512 MB: status 2, one message, and no output."
  (:require
   [clojure.edn :as edn]
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.io.data :as data]
   [fathom.io.model.fixtures :as fix]
   [fathom.test.support :refer [clojure-command with-temp-dir]]))

(def files
  {"good.obj" fix/square-obj
   "range.obj" "v 0 0 0\nf 1 1 2\n"
   "points.obj" "v 0 0 0\n"
   "model.blend" "BLENDER"
   "model.fbx" "Kaydara"
   "short.glb" (butlast fix/square-glb)
   "claims.stl" (fix/binary-stl "" 2000000000 fix/square-triangles)
   "cycle.gltf" (data/json-text (assoc-in fix/square-gltf [:nodes 0 :children] [0]))
   "zeros.gltf" (data/json-text (assoc-in fix/square-gltf [:accessors 0] {:componentType 5126 :count 90000000 :type "VEC3"}))
   "typo.edn" "{:projection {:neer 1}}"
   "open.json" "{\n\"objects\": ["
   "taken/eye-depth.npy/keep" ""})

(def cases
  [[#"gone.obj does not exist" "gone.obj"]
   [#"range.obj, line 2: the face uses vertex 2" "range.obj"]
   [#"points.obj has no faces" "points.obj"]
   [#"model.blend is not a kind of file .*\.glb" "model.blend"]
   [#"model.fbx: it is FBX, .* Add this line .*org.lwjgl/lwjgl-assimp " "model.fbx"]
   [#"short.glb: .* truncated" "short.glb"]
   [#"claims.stl: its header claims 2000000000" "claims.stl"]
   [#"cycle.gltf: nodes\[0\] is in a cycle" "cycle.gltf"]
   [#"zeros.gltf needs about .* -Xmx\d+g" "zeros.gltf"]
   [#"vast.ply has .* the limit is 2 GiB" "vast.ply"]
   [#"typo.edn: \[:projection :neer\] .* Did you mean :near" "typo.edn"]
   [#"open.json, line 2" "open.json"]
   [#"\[:projection :near\] is 0" "good.obj" "[:projection :near]" "0"]
   [#"\[:camera :eye\]" "good.obj" ":camera" "{:eye [0 0 0] :target [0 0 0]}"]
   [#"16384" "good.obj" "[:viewport :width]" "16385"]
   [#"-Xmx" "good.obj" ":viewport" "{:width 16384 :height 16384}"]
   [#"Did you mean :png16" "good.obj" ":export" "[:png61]"]
   [#"good.obj is a file" "good.obj" ":out" "good.obj/out"]
   [#"a folder has that name" "good.obj" ":out" "taken"]
   [#"render needs a scene"]])

(def runner
  "Runs every case as -main would, but in one JVM, and prints each one's status and streams."
  '(do (require 'fathom.cli)
       (prn (vec (for [words (read)
                       :let [out (java.io.StringWriter.) err (java.io.StringWriter.)]]
                   [(binding [*out* out *err* err] ((resolve 'fathom.cli/execute) (cons "render" words)))
                    (str out) (str err)])))
       (System/exit 0)))

(deftest each-mistake-gets-one-message
  (with-temp-dir [dir]
    (run! #(apply fix/write! dir %) files)
    (with-open [sparse (java.io.RandomAccessFile. (io/file dir "vast.ply") "rw")]
      (.setLength sparse (inc (bit-shift-left 1 31))))
    (let [before (set (file-seq dir))
          command (clojure-command ["-Xmx512m" "-Djava.awt.headless=true"] "-e" (pr-str runner))
          {:keys [out err]} (apply shell/sh (conj command :in (pr-str (map rest cases)) :dir dir))
          outcomes (edn/read-string out)]
      (is (= (count cases) (count outcomes)) err)
      (doseq [[[message & words] [status out err]] (map vector cases outcomes)]
        (testing words
          (is (= [2 "" 1] [status out (count (str/split-lines err))]))
          (is (re-find message err))))
      (is (= before (set (file-seq dir)))))))
