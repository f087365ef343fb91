(ns fathom.io.model.limits-test
  "What a model may ask of fathom, and what of it may reach an output."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.cli :as cli]
   [fathom.io.data :as data]
   [fathom.io.model.fixtures :as fix]
   [fathom.io.model.samples :as samples]
   [fathom.test.support :refer [with-temp-dir]]))

(deftest compressed-data-may-not-expand-without-limit
  (testing "meshopt"
    (let [claim {:buffer 0 :byteLength 48 :byteStride 12 :count 100000000 :mode "ATTRIBUTES"}
          json (assoc-in fix/square-gltf [:bufferViews 0 :extensions :EXT_meshopt_compression] claim)]
      (is (re-find #"expands to more than 256 MiB" (fix/refusal (fix/model "m.gltf" (data/json-text json)))))))
  (testing "Draco"
    (let [stream (fix/joined "DRACO" [2 2 1 0 0 0] [255 255 255 127])
          json (-> (assoc fix/square-gltf
                          :buffers [{:byteLength 15 :uri (fix/data-uri stream)}]
                          :bufferViews [{:buffer 0 :byteLength 15}])
                   (update :accessors (partial mapv #(dissoc % :bufferView)))
                   (assoc-in [:meshes 0 :primitives 0 :extensions :KHR_draco_mesh_compression]
                             {:bufferView 0 :attributes {:POSITION 0}}))]
      (is (re-find #"expands to more than 256 MiB" (fix/refusal (fix/model "m.gltf" (data/json-text json)))))))
  (testing "a picture"
    (let [files {"m.mtl" "newmtl a\nmap_Kd t.tga" "t.tga" (samples/tga {:type 10 :bits 24 :size [20000 9]} [255 0 0 0])}]
      (is (re-find #"each side must be from 1 to 16384"
                   (first (:warnings (fix/model "m.obj" (str "mtllib m.mtl\nusemtl a\n" fix/square-obj) files))))))))

(def loud-name "a\u001b[31m\u0007\u009b\u202eb")

(def raw-control #"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]")

(deftest control-characters-in-names-are-spelt-out
  (doseq [[file-name content] {"m.stl" (fix/solid loud-name fix/square-triangles)
                               "m.gltf" (data/json-text (assoc-in fix/square-gltf [:nodes 0 :name] loud-name))
                               "m.ifc" (samples/step (samples/element loud-name (samples/block [0 0 0] [1 1 1])))}]
    (is (= ["a\\u001b[31m\\u0007\\u009b\\u202eb"] (fix/names (fix/model file-name content))) file-name)))

(deftest no-output-has-a-control-character-of-the-model
  (with-temp-dir [dir]
    (fix/write! dir "m.mtl" (fix/lines (str "newmtl " loud-name) "Kd 1 0 0" (str "map_Kd " loud-name ".png")))
    (let [file (fix/write! dir "m.obj" (fix/lines "mtllib m.mtl" fix/square-obj (str "o " loud-name)
                                                  (str "usemtl " loud-name) "f 1 2 3"))
          options {:scene (str file) :out (str (io/file dir "out"))}
          printed (with-out-str
                    (binding [*err* *out*]
                      (cli/render (assoc options :export [:ids] :viewport {:width 64 :height 48}))
                      (cli/check (assoc options :viewport {:width 64 :height 48}))
                      (cli/scan options)))
          texts (filter #(re-find #"\.(edn|json|html|sarif)$" (str %)) (file-seq (io/file dir "out")))]
      (is (str/includes? printed "\\u001b"))
      (is (nil? (re-find raw-control printed)))
      (is (<= 6 (count texts)))
      (is (= [] (filter #(re-find raw-control (slurp % :encoding "UTF-8")) texts))))))
