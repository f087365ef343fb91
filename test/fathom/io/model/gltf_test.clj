(ns fathom.io.model.gltf-test
  (:require
   [clojure.test :refer [are deftest is testing]]
   [fathom.io.data :as data]
   [fathom.io.model.fixtures :as fix :refer [close? names packed square-gltf square-triangles triangles]]))

(defn- model
  ([json] (model json {}))
  ([json others] (fix/model "m.gltf" (data/json-text json) others)))

(defn- with-view
  "`json` with a new last buffer and bufferView that hold `content`."
  [json content view]
  (-> (update json :buffers conj {:byteLength (count content) :uri (fix/data-uri content)})
      (update :bufferViews conj (merge {:buffer (count (:buffers json)) :byteLength (count content)} view))))

(defn- with-accessor [json run accessor]
  (-> (with-view json (packed :little run) {})
      (update :accessors conj (merge {:bufferView (count (:bufferViews json)) :componentType 5126 :count 4} accessor))))

(def primitive [:meshes 0 :primitives 0])

(defn- with-attribute [json attribute run accessor]
  (-> (with-accessor json run accessor)
      (assoc-in (conj primitive :attributes attribute) (count (:accessors json)))))

(defn- moved [f] (mapv (partial mapv f) square-triangles))

(deftest every-container-holds-the-same-square
  (is (= square-triangles (triangles (fix/model "m.GLB" fix/square-glb))))
  (doseq [uri ["bin/a%20b+c.bin" "bin/a b+c.bin" "bin\\a b+c.bin"]]
    (is (= square-triangles (triangles (model (assoc-in square-gltf [:buffers 0 :uri] uri) {"bin/a b+c.bin" fix/square-buffer})))))
  (doseq [[form content] (fix/saved-forms (data/json-text square-gltf))]
    (testing form (is (= square-triangles (triangles (fix/model "m.gltf" content)))))))

(deftest accessors-may-be-strided-quantised-or-sparse
  (are [json] (= square-triangles (triangles (model json)))
    (-> (with-view square-gltf (packed :little [:f32 (map #(cons 9 %) fix/square)]) {:byteStride 16})
        (update-in [:accessors 0] assoc :bufferView 2 :byteOffset 4))
    (with-attribute square-gltf :POSITION [:i16 (map #(* 65535 %) (flatten fix/square))]
      {:type "VEC3" :componentType 5123 :normalized true})
    (-> (with-attribute square-gltf :POSITION [:i8 (map #(* -128 %) (flatten fix/square))]
          {:type "VEC3" :componentType 5120 :normalized true})
        (assoc :extensionsRequired ["KHR_mesh_quantization"])
        (assoc-in [:nodes 0 :rotation] [0 0 1 0]))
    (-> (with-view square-gltf (packed :little [:i8 1 2 3]) {})
        (update-in [:accessors 0] dissoc :bufferView)
        (assoc-in [:accessors 0 :sparse] {:count 3 :indices {:bufferView 2 :componentType 5121}
                                          :values {:bufferView 0 :byteOffset 12}}))))

(deftest strips-and-fans-keep-their-front
  (doseq [[mode corners] {5 (map fix/square [0 1 3 2]) 6 fix/square}]
    (let [json (-> (with-attribute square-gltf :POSITION [:f32 corners] {:type "VEC3"})
                   (update-in primitive #(-> % (dissoc :indices) (assoc :mode mode))))]
      (is (close? [[0 0 0.5] [0 0 0.5]] (map fix/area-vector (triangles (model json))))))))

(deftest nodes-compose-in-doubles-and-share-their-mesh
  (let [half (Math/sqrt 0.5)
        result (model (assoc square-gltf :nodes
                             [{:name "site" :translation [500000.001 0 0] :children [1 2]}
                              {:name "turned" :mesh 0 :translation [0 0 3] :rotation [0 0 half half] :scale [2 1 1]}
                              {:mesh 0 :matrix [1 0 0 0 0 1 0 0 0 0 1 0 0 7 0 1]}
                              {:name "not in the scene" :mesh 0}]))]
    (is (= ["turned" "site"] (names result)))
    (is (close? [(moved (fn [[x y]] [(- 500000.001 y) (* 2 x) 3])) (moved (fn [[x y]] [(+ 500000.001 x) (+ y 7) 0]))]
                (triangles result)))
    (is (apply identical? (map :mesh (:parts result))))))

(deftest a-mirrored-node-keeps-its-front
  (let [result (model (-> (with-attribute square-gltf :TEXCOORD_0 [:f32 (map butlast fix/square)] {:type "VEC2"})
                          (assoc :nodes [{:mesh 0 :scale [-1 1 1] :children [1]} {:mesh 0 :scale [1 -1 1]}])))
        mirrored (first (:parts result))]
    (is (close? (repeat 4 [0 0 0.5]) (map fix/area-vector (triangles result))))
    (is (close? (map (fn [[x y]] [(- x) (- 1 y)]) (apply concat (:triangles mirrored))) (:uvs mirrored)))))

(deftest a-long-chain-of-nodes-needs-no-stack
  (let [chain (conj (mapv #(hash-map :children [(inc %)]) (range 20000)) {:mesh 0})]
    (is (= square-triangles (triangles (model (assoc square-gltf :nodes chain)))))))

(deftest instances-morphs-and-skins-stand-where-a-viewer-shows-them
  (are [expected json] (close? expected (triangles (model json)))
    [(moved #(mapv + % [0 0 1])) (moved #(mapv + % [0 0 2]))]
    (-> (with-accessor square-gltf [:f32 0 0 1 0 0 2] {:type "VEC3" :count 2})
        (assoc-in [:nodes 0 :extensions :EXT_mesh_gpu_instancing :attributes :TRANSLATION] 2))

    (moved #(mapv (partial * 1.5) %))
    (-> square-gltf (assoc-in [:meshes 0 :weights] [0.5]) (assoc-in (conj primitive :targets) [{:POSITION 0}]))

    ;; The joint doubles what the bind matrix has moved by 1 in z; the mesh's own node has no say.
    (moved #(mapv (partial * 2) (mapv + % [0 0 1])))
    (-> (with-attribute square-gltf :JOINTS_0 [:i8 (repeat 16 0)] {:type "VEC4" :componentType 5121})
        (with-attribute :WEIGHTS_0 [:f32 (repeat 4 [1 0 0 0])] {:type "VEC4"})
        (with-accessor [:f32 1 0 0 0 0 1 0 0 0 0 1 0 0 0 1 1] {:type "MAT4" :count 1})
        (assoc :skins [{:joints [1] :inverseBindMatrices 4}]
               :nodes [{:mesh 0 :skin 0 :translation [9 9 9]} {:scale [2 2 2]}]))))

(def textured
  (-> (with-attribute square-gltf :TEXCOORD_1 [:f32 (repeat 4 [0.5 0.25])] {:type "VEC2"})
      (assoc-in (conj primitive :material) 0)
      (assoc :materials [{:pbrMetallicRoughness {:baseColorFactor [1 0.21404114 0 1] :baseColorTexture {:index 0 :texCoord 1}}}]
             :textures [{:source 0}]
             :images [{:uri (fix/data-uri fix/red-over-blue)}])))

(deftest colours-are-as-a-display-shows-them-and-v-points-down
  (let [{:keys [color texture] [[u v]] :uvs} (first (:parts (model textured)))]
    (is (close? [1 0.5 0] color))
    (is (= 0xff0000 (.sample texture u v))))
  (let [path [:materials 0 :pbrMetallicRoughness :baseColorTexture :extensions :KHR_texture_transform]]
    (is (close? [1.25 0.5] (-> (model (assoc-in textured path {:offset [0.25 0.25] :scale [2 1]})) :parts first :uvs first))))
  (let [result (model (assoc textured :images [{:uri "gone.png"}]))]
    (is (= square-triangles (triangles result)))
    (is (re-find #"texture gone.png" (first (:warnings result))))))

(deftest of-a-key-that-is-given-twice-the-last-wins
  (let [result (fix/model "m.gltf" (str "{\"nodes\": [], " (subs (data/json-text square-gltf) 1)))]
    (is (= square-triangles (triangles result)))
    (is (re-find #"\"nodes\" is given twice" (first (:warnings result))))))

(deftest texture-coordinates-may-have-a-third-component
  (let [result (model (with-attribute textured :TEXCOORD_1 [:f32 fix/square] {:type "VEC3"}))]
    (is (close? (for [[x y] (apply concat square-triangles)] [x (- 1 y)]) (:uvs (first (:parts result)))))))

(deftest cameras-are-rigid-and-in-degrees
  (let [[front top] (:cameras (model (assoc square-gltf
                                            :nodes [{:mesh 0 :scale [2 2 2] :children [1 2]}
                                                    {:name "Front" :camera 0 :translation [0 0 3]} {:camera 1}]
                                            :cameras [{:type "perspective" :perspective {:yfov (/ Math/PI 2) :znear 0.5}}
                                                      {:type "orthographic" :name "Top"
                                                       :orthographic {:xmag 2 :ymag 1 :znear 0 :zfar 9}}])))]
    (is (= ["Front" "Top"] [(.name front) (.name top)]))
    (is (close? [1 0 0 0 0 1 0 0 0 0 1 0 0 0 6 1] (seq (.pose front))))
    (is (= {"fovy" 90.0 "near" 0.5 "far" ##Inf} (.projection front)))
    (is (= {"left" -2.0 "right" 2.0 "bottom" -1.0 "top" 1.0 "near" 0.0 "far" 9.0} (.projection top)))))

(deftest a-mistake-is-refused-with-its-key-path
  (are [message path value] (re-find message (fix/refusal (model (assoc-in square-gltf path value))))
    #"m.gltf: asset.version is \"1.0\"" [:asset :version] "1.0"
    #"needs the extension KHR_unheard_of" [:extensionsRequired] ["KHR_unheard_of"]
    #"nodes\[0\] is in a cycle" [:nodes 0 :children] [0]
    #"nodes\[2\].children\[0\] is 1, which is already" [:nodes] [{:children [1]} {:children [2]} {:children [1]}]
    #"nodes\[0\].mesh is 3, but meshes has 1" [:nodes 0 :mesh] 3
    #"nodes\[0\].scale has 2 numbers" [:nodes 0 :scale] [1 1]
    #"accessors\[0\] claims 2000000000 elements" [:accessors 0 :count] 2000000000
    #"accessors\[1\] holds the index 3, but there are 3 vertices" [:accessors 0 :count] 3
    #"bufferViews\[1\] ends at byte 61" [:bufferViews 1 :byteLength] 13
    #"limit" [:accessors 0] {:componentType 5126 :count 2000000000 :type "VEC3"}
    #"buffers\[0\].uri names gone.bin" [:buffers 0 :uri] "gone.bin"
    #"not among the local files" [:buffers 0 :uri] "scheme://nowhere/a.bin")
  (is (re-find #"m.glb: its headers claim .* truncated" (fix/refusal (fix/model "m.glb" (butlast fix/square-glb))))))
