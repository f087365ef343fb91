(ns fathom.io.model.assimp-test
  "COLLADA and FBX, and the process in which Assimp reads them."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is]]
   [fathom.core :as fathom]
   [fathom.io.model.fixtures :as fix :refer [close?]]
   [fathom.io.model.samples :refer [collada fbx]]
   [fathom.io.model.tools :as tools :refer [with-assimp-library]]
   [fathom.test.support :refer [with-temp-dir]]))

(def sign {:name "sign" :diffuse [1 0.2 0] :at [1 2 3]})

(defn- bounds [file-name content] (fix/bounds (fix/triangles (fix/model file-name content))))

(deftest a-model-is-in-metres-with-y-up
  (with-assimp-library
    (are [expected file-name content] (close? expected (bounds file-name content))
      [0.5 1.5 -1.5 1 1.5 -1] "m.dae" (collada 0.5 "Z_UP" [sign])
      [-3 1 3 -2 2 3] "m.DAE" (collada 1 "X_UP" [sign])
      [0.01 0.02 0.03 0.02 0.03 0.03] "m.fbx" (fbx {:UpAxis 1})
      [0.5 1.5 -1.5 1 1.5 -1] "m.fbx" (fbx {:UpAxis 2 :FrontAxis 1 :FrontAxisSign -1 :UnitScaleFactor 50.0}))))

(deftest parts-have-their-names-colours-and-textures
  (with-assimp-library
    (let [text (collada 1 "Y_UP" [(assoc sign :name "Tür 1") {:name "poster" :diffuse "file:///C:/Art/My%20Poster.png"}
                                  {:name "far" :diffuse "scheme://nowhere/far.png"}])
          {[door poster far] :parts :as result} (fix/model "m.dae" (:utf-16le (fix/saved-forms text))
                                                           {"my poster.png" fix/red-over-blue})]
      (is (= ["Tür 1" "poster" "far"] (fix/names result)))
      (is (close? [1 0.2 0] (:color door)))
      (is (close? (map pop (apply concat fix/square-triangles)) (:uvs poster)))
      (is (= [0xff0000 nil] [(.sample (:texture poster) 0.5 0.75) (:texture far)]))
      (is (re-find #"far.png is not among the local files" (first (:warnings result)))))
    (let [[part] (:parts (fix/model "m.fbx" (:crlf (fix/saved-forms (fbx {:UpAxis 1})))))]
      (is (= "sign" (:name part)))
      (is (close? [1 0.2 0] (:color part))))))

(deftest a-poster-in-the-plane-of-its-wall-fights
  (with-assimp-library
    (with-temp-dir [dir]
      (let [file (fix/write! dir "m.dae" (collada 1 "Y_UP" [{:name "wall" :diffuse [1 1 1] :scale 3}
                                                            {:name "poster" :diffuse [1 0 0] :at [1 1 0]}]))]
        (is (= :z-fighting (:verdict (fathom/check (fathom/load-scene (str file)) {:advice? false}))))))))

(defn- with-library-nodes
  "Returns a COLLADA file whose sign holds the node l0. `children` gives for each node the numbers of those that it holds."
  [children]
  (let [instance #(str "<instance_node url=\"#l" % "\"/>")
        nodes (map-indexed #(str "<node id=\"l" %1 "\">" (str/join (map instance %2)) "</node>") children)]
    (-> (collada 1 "Y_UP" [sign])
        (str/replace "</node>" (str (instance 0) "</node>"))
        (str/replace "<library_visual_scenes>" (str "<library_nodes>" (str/join nodes) "</library_nodes><library_visual_scenes>")))))

(deftest a-fault-in-the-native-code-is-a-refusal
  (with-assimp-library
    (are [message content] (re-find message (fix/refusal (fix/model "m.dae" content)))
      #"m.dae: it cannot be read as COLLADA" (subs (collada 1 "Y_UP" [sign]) 0 900)
      #"m.dae: Assimp crashed on it" (with-library-nodes [[0]])
      #"m.dae: Assimp was stopped when it took more than 102\d MB"
      (with-library-nodes (conj (mapv #(repeat 2 %) (range 1 40)) [])))
    (is (empty? (.toList (.children (java.lang.ProcessHandle/current)))))))

(deftest a-broken-draco-stream-is-a-refusal
  (with-assimp-library
    (tools/with-test-models
      (let [file #(io/file tools/test-models "glTF2/draco" (str "2CylinderEngine." %))
            stream (with-open [in (io/input-stream (file "bin"))] (.readAllBytes in))]
        (java.util.Arrays/fill stream 40 400 (byte -1))
        (is (re-find #"m.gltf: .*(Draco|Assimp)"
                     (fix/refusal (fix/model "m.gltf" (slurp (file "gltf")) {"2CylinderEngine.bin" stream}))))))))

(deftest without-assimp-the-message-has-the-line-to-add
  (let [properties (System/getProperties)]
    (try
      (System/setProperties (doto (.clone properties) (.remove "fathom.assimp") (.remove "fathom.assimp.fetch")))
      (let [[_ line] (re-find #"m.fbx: it is FBX, .* deps.edn [^:]*: (.*)" (fix/refusal (fix/model "m.fbx" (fbx {}))))]
        (is (= {:mvn/version "3.3.6"} ('org.lwjgl/lwjgl-assimp (read-string (str "{" line "}"))))))
      (finally (System/setProperties properties)))))
