(ns fathom.io.model.fixtures
  "Small mesh files built byte by byte, and models as plain data."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.io.data :as data]
   [fathom.test.support :refer [with-temp-dir]])
  (:import
   (fathom InputException)
   (fathom.io Png)
   (fathom.io.model MeshFiles)
   (java.awt.image BufferedImage)
   (java.io ByteArrayOutputStream)
   (java.nio ByteBuffer ByteOrder)
   (java.util Base64)
   (org.joml Matrix4d Vector3d)))

(defn lines [& texts] (str (str/join "\n" texts) "\n"))

(defn as-bytes [content]
  (if (string? content) (.getBytes ^String content "UTF-8") (byte-array content)))

(defn joined [& contents] (byte-array (mapcat as-bytes contents)))

(defn packed
  "The bytes of `runs`, each a type and then its values: [:f32 0 1 0]. Little-endian unless `order` is :big."
  [order & runs]
  (let [buffer (.order (ByteBuffer/allocate 4096) (if (= :big order) ByteOrder/BIG_ENDIAN ByteOrder/LITTLE_ENDIAN))]
    (doseq [[kind & values] runs, value (flatten values)]
      (case kind
        :i8 (.put buffer (unchecked-byte value))
        :i16 (.putShort buffer (unchecked-short value))
        :i32 (.putInt buffer (unchecked-int value))
        :f32 (.putFloat buffer (float value))
        :f64 (.putDouble buffer (double value))))
    (byte-array (take (.position buffer) (.array buffer)))))

(def red-over-blue
  "A PNG file whose top pixel is red and whose bottom one is blue."
  (let [out (ByteArrayOutputStream.)]
    (Png/write (doto (BufferedImage. 1 2 BufferedImage/TYPE_INT_RGB) (.setRGB 0 0 0xff0000) (.setRGB 0 1 0xff)) out)
    (.toByteArray out)))

(defn data-uri [content]
  (str "data:application/octet-stream;base64," (.encodeToString (Base64/getEncoder) (as-bytes content))))

(defn glb [json binary]
  (let [text (as-bytes (data/json-text json))
        text (joined text (repeat (mod (- (count text)) 4) 32))]
    (joined "glTF" (packed :little [:i32 2 (+ 28 (count text) (count binary)) (count text)]) "JSON" text
            (packed :little [:i32 (count binary)]) "BIN\0" binary)))

(defn write! [dir file-name content]
  (doto (io/file dir file-name) io/make-parents (->> (io/copy (as-bytes content)))))

(defn- part-data [part]
  (let [mesh (.mesh part)
        matrix (.set (Matrix4d.) (.matrix part))
        points (mapv (fn [[x y z]] (let [p (.transformPosition matrix x y z (Vector3d.))]
                                     (mapv #(+ 0.0 %) [(.x p) (.y p) (.z p)])))
                     (partition 3 (.positions mesh)))
        by-corner (fn [values] (mapv #(mapv values %) (partition 3 (.triangles mesh))))]
    {:name (.name part)
     :mesh mesh
     :triangles (by-corner points)
     :colors (some->> (.colors mesh) (map double) (partition 3) vec by-corner)
     :uvs (some->> (.uvs mesh) (map double) (partition 2))
     :color (some->> (.color part) (mapv double))
     :opacity (.opacity (.material part))
     :texture (.texture part)}))

(defn read-file
  "The :parts, with :triangles in the model's space, :cameras and :warnings of `file`; or the :error."
  [file]
  (try
    (let [model (MeshFiles/read (.toPath (io/file file)))]
      {:parts (mapv part-data (.parts model))
       :cameras (vec (.cameras model))
       :warnings (vec (.warnings model))
       :sources (mapv #(str (.getFileName %)) (.sources model))})
    (catch InputException e
      {:error (ex-message e)})))

(defn model
  "Returns what `read-file` gives for a file of this name and `content`, with the `others` of a map beside it."
  ([file-name content] (model file-name content {}))
  ([file-name content others]
   (with-temp-dir [dir]
     (run! #(apply write! dir %) others)
     (read-file (write! dir file-name content)))))

(defn triangles [model]
  (or (:error model) (vec (mapcat :triangles (:parts model)))))

(defn names [model] (mapv :name (:parts model)))

(defn refusal [model] (str (:error model)))

(defn doubled
  "`value` with every number as a double."
  [value]
  (if (coll? value) (mapv doubled value) (double value)))

(defn close? [a b]
  (let [a (flatten a) b (flatten b)]
    (and (= (count a) (count b)) (every? #(< (abs %) 1e-6) (map - a b)))))

(defn area-vector
  "The normal of a counter-clockwise triangle, as long as its area."
  [corners]
  (let [[a b c] (map #(Vector3d. (double-array %)) corners)
        normal (.mul (.cross (.sub b a) (.sub c a)) 0.5)]
    [(.x normal) (.y normal) (.z normal)]))

(defn- dot [a b] (reduce + (map * a b)))

(defn volume-and-area
  "Returns both for the `triangles` of a closed solid. The volume is negative if they face inward."
  [triangles]
  [(reduce + (map #(/ (dot (first %) (area-vector %)) 3) triangles))
   (reduce + (map (comp #(Math/sqrt (dot % %)) area-vector) triangles))])

(defn bounds
  "Returns the least x, y and z of `triangles`, and then the greatest."
  [triangles]
  (vec (mapcat (fn [f] (reduce #(mapv f %1 %2) (apply concat triangles))) [min max])))

(def square [[0 0 0] [1 0 0] [1 1 0] [0 1 0]])

(def square-triangles (doubled [[[0 0 0] [1 0 0] [1 1 0]] [[0 0 0] [1 1 0] [0 1 0]]]))

(defn saved-forms
  "`text` as editors and other systems save it, by name."
  [^String text]
  (let [marked (str "\uFEFF" text)]
    {:bom marked
     :crlf (str/replace text "\n" "\r\n")
     :cr (str/replace text "\n" "\r")
     :utf-16le (.getBytes marked "UTF-16LE")
     :utf-16be (.getBytes marked "UTF-16BE")
     :utf-16-unmarked (.getBytes text "UTF-16LE")
     :utf-32 (.getBytes marked "UTF-32LE")
     :windows-1252 (.getBytes text "windows-1252")
     :no-final-newline (str/trimr text)
     :trailing-spaces (str/replace text "\n" " \t\n")
     :blank-lines (str/replace text "\n" "\n\n")}))

(def square-obj (lines "o Tür 1" "v 0 0 0" "v 1 0 0" "v 1 1 0" "v 0 1 0" "f 1 2 3 4"))

(defn ply-header [format & declarations]
  (apply lines "ply" (str "format " format " 1.0") (concat declarations ["end_header"])))

(def square-declarations
  ["element vertex 4" "property float x" "property float y" "property float z"
   "element face 1" "property list uchar int vertex_indices"])

(def square-ply
  (str (apply ply-header "ascii" square-declarations) (lines "0 0 0" "1 0 0" "1 1 0" "0 1 0" "4 0 1 2 3")))

(def square-binary-ply
  (joined (apply ply-header "binary_little_endian" square-declarations)
          (packed :little [:f32 square] [:i8 4] [:i32 0 1 2 3])))

(defn solid [solid-name facets]
  (str "solid " solid-name "\n"
       (str/join (for [facet facets]
                   (apply lines "facet normal 0 0 1" " outer loop"
                          (concat (map #(str "  vertex " (str/join " " %)) facet) [" endloop" "endfacet"]))))
       "endsolid " solid-name "\n"))

(defn binary-stl [title claimed facets]
  (apply joined (format "%-80s" title) (packed :little [:i32 claimed])
         (map #(packed :little [:f32 0 0 1 %] [:i16 0]) facets)))

(def square-buffer (packed :little [:f32 square] [:i16 0 1 2 0 2 3]))

(def square-gltf
  {:asset {:version "2.0"}
   :scenes [{:nodes [0]}]
   :nodes [{:mesh 0}]
   :meshes [{:primitives [{:attributes {:POSITION 0} :indices 1}]}]
   :accessors [{:bufferView 0 :componentType 5126 :count 4 :type "VEC3"}
               {:bufferView 1 :componentType 5123 :count 6 :type "SCALAR"}]
   :bufferViews [{:buffer 0 :byteLength 48} {:buffer 0 :byteOffset 48 :byteLength 12}]
   :buffers [{:byteLength 60 :uri (data-uri square-buffer)}]})

(def square-glb (glb (update-in square-gltf [:buffers 0] dissoc :uri) square-buffer))
