(ns fathom.repair.models
  "Small models to repair, and measures of the result that owe nothing to the code that repairs."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.cli :as cli]
   [fathom.io.data :as data]
   [fathom.io.model.fixtures :as fixtures])
  (:import
   (fathom.io.model MeshFiles)
   (java.io ByteArrayOutputStream StringWriter)
   (java.util Random)
   (org.joml Quaterniond Vector3d)))

;; A shape is a vector of polygons, and a polygon is a vector of points, counter-clockwise from its front.

(defn rectangle
  ([x0 y0 x1 y1] (rectangle x0 y0 x1 y1 0))
  ([x0 y0 x1 y1 z] [[[x0 y0 z] [x1 y0 z] [x1 y1 z] [x0 y1 z]]]))

(defn box [[x0 y0 z0] [x1 y1 z1]]
  (let [corner (fn [i] [(if (odd? i) x1 x0) (if (bit-test i 1) y1 y0) (if (bit-test i 2) z1 z0)])]
    (mapv #(mapv corner %) [[4 5 7 6] [0 2 3 1] [1 3 7 5] [0 4 6 2] [2 6 7 3] [0 1 5 4]])))

(defn regular
  "A regular polygon in the plane z = 0."
  [sides [x y] radius turn]
  [(vec (for [i (range sides), :let [angle (+ turn (/ (* 2 Math/PI i) sides))]]
          [(+ x (* radius (Math/cos angle))) (+ y (* radius (Math/sin angle))) 0]))])

(defn regular-area [sides radius]
  (* 0.5 sides radius radius (Math/sin (/ (* 2 Math/PI) sides))))

(defn flipped [shape]
  (mapv (comp vec reverse) shape))

(defn rotation
  "A random quaternion, as glTF writes it."
  [^Random random]
  (let [q (.normalize (Quaterniond. (.nextGaussian random) (.nextGaussian random) (.nextGaussian random)
                                    (.nextGaussian random)))]
    [(.x q) (.y q) (.z q) (.w q)]))

(defn turn [[x y z w] [px py pz]]
  (let [p (.transform (Quaterniond. (double x) (double y) (double z) (double w))
                      (Vector3d. (double px) (double py) (double pz)))]
    [(.x p) (.y p) (.z p)]))

(defn turned [shape quaternion]
  (mapv #(mapv (partial turn quaternion) %) shape))

(def materials
  "Primitives name these by their index: grey, red and blue, and the same three seen from both sides."
  (vec (for [both? [false true], [label color] [["grey" [0.5 0.5 0.5 1]] ["red" [1 0 0 1]] ["blue" [0 0 1 1]]]]
         {:name label :doubleSided both? :pbrMetallicRoughness {:baseColorFactor color}})))

(defn table
  "Stands in a glTF's JSON for the index of an accessor with these rows. `kind` is :f32, :i16 or :i8."
  ([rows] (table :f32 rows))
  ([kind rows] {::rows (mapv #(if (number? %) [%] %) rows) ::kind kind}))

(defn primitive
  "A primitive of `shape`. `attributes` and each of `targets` map a name to a function of a position."
  ([shape material] (primitive shape material {}))
  ([shape material attributes & targets]
   (let [points (vec (apply concat shape))
         tables #(into {} (for [[k f] %] [k (table (if (str/starts-with? (name k) "JOINTS") :i8 :f32) (map f points))]))]
     (cond-> {:attributes (tables (assoc attributes :POSITION identity))
              :indices (table :i16 (mapcat (fn [polygon start]
                                             (for [i (range 2 (count polygon)), corner [0 (dec i) i]] (+ start corner)))
                                     shape
                                     (reductions + 0 (map count shape))))
              :material material}
       targets (assoc :targets (mapv tables targets))))))

(defn- gather-accessors
  "`json` with real accessors and views, and the bytes of its buffer."
  [json]
  (let [out (ByteArrayOutputStream.)
        tables (atom [])
        add! (fn [{::keys [rows kind] :as entry}]
               (let [offset (.size out)
                     bound #(apply mapv (fn [& column] (double (float (apply % column)))) rows)]
                 (doseq [row rows] (.writeBytes out (fixtures/packed :little [kind row])))
                 (swap! tables conj
                        [(merge {:bufferView (count @tables) :count (count rows) :min (bound min) :max (bound max)
                                 :componentType ({:f32 5126 :i16 5123 :i8 5121} kind)
                                 :type ({1 "SCALAR" 2 "VEC2" 3 "VEC3" 4 "VEC4" 16 "MAT4"} (count (first rows)))}
                                (dissoc entry ::rows ::kind))
                         {:buffer 0 :byteOffset offset :byteLength (- (.size out) offset)}])
                 (.writeBytes out (byte-array (mod (- (.size out)) 4)))
                 (dec (count @tables))))
        json ((fn walk [x] (cond (::rows x) (add! x) (map? x) (update-vals x walk) (sequential? x) (mapv walk x) :else x))
              json)]
    [(assoc json :accessors (mapv first @tables) :bufferViews (mapv second @tables) :buffers [{:byteLength (.size out)}])
     (.toByteArray out)]))

(defn gltf!
  "Writes a .glb, or a .gltf with a .bin beside it, of `json`. Its root nodes are the scene unless it has one."
  [dir file-name json]
  (let [roots (remove (set (mapcat :children (:nodes json))) (range (count (:nodes json))))
        [json binary] (gather-accessors (merge {:asset {:version "2.0"} :scenes [{:nodes roots}] :materials materials} json))
        bin (str/replace file-name #"gltf$" "bin")]
    (if (str/ends-with? file-name ".glb")
      (fixtures/write! dir file-name (fixtures/glb json binary))
      (do (fixtures/write! dir bin binary)
          (fixtures/write! dir file-name (data/json-text (assoc-in json [:buffers 0 :uri] (.getName (io/file bin)))))))))

(defn scene
  "The JSON of nodes that have a mesh each. An entry is [name primitive-or-primitives more-of-the-node]."
  [& entries]
  {:nodes (vec (map-indexed (fn [index [label _ more]] (merge {:name label :mesh index} more)) entries))
   :meshes (vec (for [[_ primitives] entries] {:primitives (if (map? primitives) [primitives] primitives)}))})

(defn obj!
  "Writes an OBJ file and its MTL file. An object is [name shape material], of the materials grey, red and blue."
  [dir file-name objects]
  (let [library (str/replace file-name #"obj$" "mtl")
        face (fn [polygon] (concat (for [point polygon] (str/join " " (cons "v" (map double point))))
                                   [(str/join " " (cons "f" (range (- (count polygon)) 0)))]))]
    (fixtures/write! dir library "newmtl grey\nKd 0.5 0.5 0.5\nnewmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n")
    (fixtures/write! dir file-name
                     (apply fixtures/lines (str "mtllib " library)
                            (mapcat (fn [[label shape material]]
                                      (list* (str "o " label) (str "usemtl " material) (mapcat face shape)))
                                    objects)))))

(defn repair!
  "The report of repairing `file` into the folder \"out\" beside it, with the mended :file and what was :printed."
  ([file] (repair! file {}))
  ([file options]
   (let [out (:out options (io/file (.getParentFile (io/file file)) "out"))
         printed (StringWriter.)
         report (binding [*out* printed *err* printed] (cli/repair (assoc options :scene (str file) :out (str out))))]
     (assoc report :file (io/file out (:model report)) :printed (str printed)))))

(defn triangles
  "The triangles of each part of `file` by its name, in the model's space."
  [file]
  (into {} (map (juxt :name :triangles)) (:parts (fixtures/read-file file))))

(defn area [triangles]
  (reduce + (for [triangle triangles] (Math/sqrt (reduce + (map #(* % %) (fixtures/area-vector triangle)))))))

(defn areas [file]
  (update-vals (triangles file) area))

(defn open-edges
  "The edges of `triangles` that no other runs back along, to the last bit. A solid with no T-junction has none."
  [triangles]
  (let [uses (frequencies (for [[a b c] (map (partial map (partial mapv #(+ 0.0 %))) triangles)
                                edge [[a b] [b c] [c a]]]
                            edge))]
    (for [[[a b] n] uses, :when (not= n (uses [b a]))] [a b])))

(defn json
  "The JSON of a glTF or GLB file, with keywords for keys."
  [file]
  ((fn walk [x]
     (condp instance? x
       java.util.Map (into {} (for [[k v] x] [(keyword k) (walk v)]))
       java.util.List (mapv walk x)
       x))
   (.json (MeshFiles/openGltf (.toPath (io/file file))))))

(defn rows
  "The rows of an accessor of a glTF or GLB file."
  [file index]
  (let [source (.accessor (MeshFiles/openGltf (.toPath (io/file file))) (int index))]
    (vec (for [row (range (.count source))] (mapv #(.get source row %) (range (.width source)))))))

(defn near?
  ([a b] (near? a b 1e-5))
  ([a b tolerance]
   (let [[a b] (map #(flatten [%]) [a b])]
     (and (= (count a) (count b)) (every? #(<= (abs %) tolerance) (map - a b))))))

(defn same-bytes? [a b]
  (= -1 (java.nio.file.Files/mismatch (.toPath (io/file a)) (.toPath (io/file b)))))
