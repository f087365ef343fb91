(ns fathom.io.model.mutation-test
  "Whatever is done to a file, reading it gives a result or one message that names it."
  (:require
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.model.fixtures :as fix]
   [fathom.test.support :refer [with-temp-dir]])
  (:import
   (fathom.io.depth Dumps)
   (fathom.io.model MeshFiles)
   (java.util Random)))

(def rounds (parse-long (or (System/getenv "FATHOM_MUTATIONS") "250")))

(def tokens
  ["0" "1" "2" "3" "-1" "7" "255" "65536" "2147483647" "4294967296" "1e30" "1e999" "0.5" "nan" "null" "true" "[]" "{}"
   "\"\"" "" "\\\n" "/" "#" "\n"])

(defn- mutated
  "`text`, which has a character for each byte, with one change."
  [^Random random ^String text]
  (let [pick #(nth % (.nextInt random (count %)))
        at (.nextInt random (inc (count text)))
        splice (fn [from to middle] (str (subs text 0 from) middle (subs text (min to (count text)))))
        numbers (mapv (juxt #(.start %) #(.end %)) (.toList (.results (re-matcher #"\b\d+\b" text))))]
    (case (if (seq numbers) (.nextInt random 8) (.nextInt random 5))
      0 (subs text 0 at)
      1 (splice at (inc at) (char (.nextInt random 256)))
      2 (splice at (+ at (.nextInt random 12)) "")
      3 (splice at (+ at 4) (pick ["\377\377\377\377" "\377\377\377\177" "\0\0\0\0" "\0\0\300\177"]))
      4 (splice at at (subs text at (min (count text) (+ at (.nextInt random 40)))))
      (let [[from to] (pick numbers)] (splice from to (pick tokens))))))

(def read-mesh #(MeshFiles/read (.toPath %)))
(def read-dump #(Dumps/read (.toPath %)))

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

(def npy-header "{'descr': '<f4', 'fortran_order': False, 'shape': (2, 2), }\n")

(def samples
  [["m.obj" rich-obj read-mesh]
   ["text.ply" fix/square-ply read-mesh]
   ["binary.ply" fix/square-binary-ply read-mesh]
   ["text.stl" (fix/solid "a" fix/square-triangles) read-mesh]
   ["binary.stl" (fix/binary-stl "solid" 2 fix/square-triangles) read-mesh]
   ["m.gltf" (data/json-text rich-gltf) read-mesh]
   ["m.glb" fix/square-glb read-mesh]
   ["s.edn" "{:a [1 2.5 \"x\"] ; note\n :b {:c ##Inf :d #{1 2}}}" data/read-data]
   ["s.json" "{\"a\": [1, 2.5, \"x\"],\n \"b\": {\"c\": null}}" data/read-data]
   ["d.npy" (fix/joined [0x93] "NUMPY" [1 0 (count npy-header) 0] npy-header (fix/packed :little [:f32 0 0.5 1 1])) read-dump]
   ["d.pfm" (fix/joined "Pf\n2 2\n-1.0\n" (fix/packed :little [:f32 0 0.5 1 1])) read-dump]])

(defn- outcome [read file]
  (try
    (error/translating (read file))
    :read
    (catch Throwable e
      (if (and (error/bad-input? e) (str/includes? (ex-message e) (.getName file)))
        :refused
        [e (slurp file :encoding "ISO-8859-1")]))))

(deftest every-outcome-is-a-result-or-a-message
  (with-temp-dir [dir]
    (fix/write! dir "m.mtl" "newmtl m\nKd 1 0 0\n")
    (doseq [[file-name content read] samples]
      (testing file-name
        (let [random (Random. 8)
              clean (String. (fix/as-bytes content) "ISO-8859-1")
              try-text #(outcome read (fix/write! dir file-name (.getBytes ^String % "ISO-8859-1")))
              outcomes (set (for [round (range rounds)]
                              (try-text (nth (iterate (partial mutated random) clean) (inc (mod round 3))))))]
          (is (= :read (try-text clean)))
          (is (= [] (take 2 (remove keyword? outcomes))))
          (is (every? outcomes [:read :refused])))))))
