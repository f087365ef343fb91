(ns fathom.io.model.mutation-test
  "Whatever is done to a model, a picture or a scene file, reading it gives a result or one message that names it."
  (:require
   [clojure.java.io :as io]
   [clojure.test :refer [deftest]]
   [fathom.io.data :as data]
   [fathom.io.model.fixtures :as fix]
   [fathom.io.model.ifc-test :as ifc]
   [fathom.io.model.samples :as samples]
   [fathom.io.model.threemf-test :as threemf]
   [fathom.io.model.tools :as tools]
   [fathom.test.mutation :refer [assert-survives]]
   [fathom.test.support :refer [with-temp-dir]])
  (:import
   (fathom.io Images)
   (fathom.io.model MeshFiles)
   (java.nio.file Files)))

(def read-mesh #(MeshFiles/read (.toPath %)))
(def read-picture #(Images/texture (.toPath %)))

(def rich-obj
  (fix/lines "mtllib m.mtl" "v 0 0 0 1 0 0" "v 3 0 0" "v 3 3 0" "v 2 1 0" "v 1 2 0" "v 0 3 0" "vt 0 0" "vt 1 1"
             "o a" "usemtl m" "f 1/1 2/2 3/1 4/2 5/1 6/2" "g b" "f -1 -2 -3"))

(def rich-gltf
  (-> (assoc fix/square-gltf
             :nodes [{:mesh 0 :children [1 2] :scale [-1 1 1]} {:camera 0 :rotation [0 0 0 1]} {:mesh 0 :skin 0 :weights [1]}]
             :skins [{:joints [0 1]}]
             :cameras [{:type "perspective" :perspective {:yfov 1 :znear 1}}]
             :materials [{:pbrMetallicRoughness {:baseColorTexture {:index 0}}}]
             :textures [{:source 0}]
             :images [{:uri (fix/data-uri fix/red-over-blue)}])
      (update :accessors conj
              {:bufferView 0 :componentType 5126 :count 4 :type "VEC2"
               :sparse {:count 2 :indices {:bufferView 1 :componentType 5123} :values {:bufferView 0}}}
              {:componentType 5121 :count 4 :type "VEC4"})
      (update-in [:meshes 0 :primitives 0] assoc :material 0 :mode 5 :targets [{:POSITION 0}]
                 :attributes {:POSITION 0 :COLOR_0 0 :TEXCOORD_0 2 :JOINTS_0 3 :WEIGHTS_0 3})))

(def files
  [["m.obj" rich-obj read-mesh]
   ["text.ply" fix/square-ply read-mesh]
   ["binary.ply" fix/square-binary-ply read-mesh]
   ["text.stl" (fix/solid "a" fix/square-triangles) read-mesh]
   ["binary.stl" (fix/binary-stl "solid" 2 fix/square-triangles) read-mesh]
   ["m.gltf" (data/json-text rich-gltf) read-mesh]
   ["m.glb" fix/square-glb read-mesh]
   ["m.off" (fix/lines "COFF" "4 2 0" "0 0 0 1 0 0" "4 0 0 0 1 0" "1 1 0 0 0 1" "0 4 0 1 1 1" "4 0 1 2 3 9 9 9" "3 0 1 2") read-mesh]
   ["m.3mf" (samples/three-mf threemf/painted threemf/pictures) read-mesh]
   ["profiles.ifc" (apply samples/step (for [profile (keys ifc/profiles)] (samples/element "a" (samples/extruded profile 2)))) read-mesh]
   ["solids.ifc" (apply samples/step (map #(samples/element "a" %) (keys ifc/solids))) read-mesh]
   ["relations.ifc" (apply samples/step (samples/project ifc/feet) (ifc/opening [1 0 1] [2 1 1])
                           (samples/element "a" (ifc/mapped 5 nil)) ifc/styled) read-mesh]
   ["runs.tga" (samples/tga {:type 10 :bits 24 :size [2 2]} [0x81 0 0 255 1 255 0 0 0 0 255]) read-picture]
   ["palette.tga" (samples/tga {:type 1 :bits 8 :colors 2 :size [1 2]} [0 0 255 255 0 0 1 0]) read-picture]
   ["t.webp" (samples/webp [255 0 0]) read-picture]
   ["s.edn" "{:a [1 2.5 \"x\"] ; note\n :b {:c ##Inf :d #{1 2}}}" data/read-data]
   ["s.json" "{\"a\": [1, 2.5, \"x\"],\n \"b\": {\"c\": null}}" data/read-data]])

(deftest every-outcome-is-a-result-or-a-message
  (with-temp-dir [dir]
    (fix/write! dir "m.mtl" "newmtl m\nKd 1 0 0\n")
    (doseq [[file-name content read] files]
      (assert-survives read (io/file dir file-name) (fix/as-bytes content)))))

(deftest the-model-within-a-sound-3mf-archive
  (with-temp-dir [dir]
    (assert-survives read-mesh (io/file dir "m.3mf") (fix/as-bytes threemf/painted) #(samples/three-mf % threemf/pictures))))

(deftest meshopt-streams-and-their-descriptions
  (tools/with-program "gltfpack"
    (with-temp-dir [dir]
      (fix/write! dir "t.png" fix/red-over-blue)
      (fix/write! dir "m.mtl" "newmtl m\nmap_Kd t.png")
      (fix/write! dir "m.obj" (str "mtllib m.mtl\nusemtl m\n" (samples/terrain 6)))
      (tools/run-in! dir "gltfpack" "-i" "m.obj" "-o" "m.gltf" "-cc")
      (let [model (io/file dir "m.gltf")
            json (Files/readAllBytes (.toPath model))
            streams (Files/readAllBytes (.toPath (io/file dir "m.bin")))]
        (assert-survives read-mesh model json)
        (assert-survives read-mesh model streams #(do (fix/write! dir "m.bin" %) json))))))
