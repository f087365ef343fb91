(ns fathom.repair.gltf-test
  "What a repair keeps of a glTF file."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.io.model.fixtures :as fixtures]
   [fathom.io.model.tools :as tools]
   [fathom.repair.models :as models :refer [near? primitive rectangle regular scene table]]
   [fathom.test.browser :as browser]
   [fathom.test.support :as support :refer [with-temp-dir]]))

(def ^:private wall (rectangle 0 0 4 3))
(def ^:private star (regular 5 [1.5 1.5] 0.7 0.2))

(defn- unit [v]
  (let [length (Math/sqrt (reduce + (map * v v)))]
    (mapv #(/ % length) v)))

(def ^:private linear
  "Attributes that are linear in the position, so that their value at any new vertex is known."
  {:TEXCOORD_0 (fn [[x y]] [(/ x 4) (/ y 3)])
   :TEXCOORD_1 (fn [[x y]] [(+ x y) (- x y)])
   :COLOR_0 (fn [[x y]] [(/ x 4) (/ y 3) 1])
   :_HEAT (fn [[x y]] (+ (* 3 x) y))})

(defn- bulge [[x y]] [0 0 (/ (+ x y) 10)])

(defn- rigged
  "A wall and a star that one skin and one morph target bend alike, with all that a file can hold around them."
  []
  (let [attributes (assoc linear
                          :NORMAL (fn [[x]] (unit [(- (/ x 4) 0.5) 0 1]))
                          :TANGENT (constantly [0 1 0 -1])
                          :_FEATURE_ID_0 (fn [[x]] (if (< x 2) 1 7))
                          ;; The same joint is in another slot at either end.
                          :JOINTS_0 (fn [[x]] (case (double x) 0.0 [0 0 0 0] 4.0 [1 0 0 0] [0 1 0 0]))
                          :WEIGHTS_0 (fn [[x]] (if (#{0.0 4.0} (double x)) [1 0 0 0] [(- 1 (/ x 4)) (/ x 4) 0 0])))]
    {:asset {:version "2.0" :copyright "Ünïcode" :extras {:uri "not a file"}}
     :extensionsUsed ["ACME_physics"]
     :extensions {:ACME_physics {:gravity -9.81 :masses (table [1 2 3])}}
     :nodes [{:name "body" :mesh 0 :skin 0 :extras {:hp 100}} {:name "hip" :children [2]} {:name "knee"}]
     :meshes [{:name "flag" :weights [0] :extras {:targetNames ["bulge"]}
               :primitives [(assoc (primitive wall 0 attributes {:POSITION bulge}) :extras {:layer 2})
                            (primitive star 1 attributes {:POSITION bulge})]}]
     :skins [{:joints [1 2]}]
     :animations [{:name "wave"
                   :channels [{:sampler 0 :target {:node 0 :path "weights"}}]
                   :samplers [{:input (table [0 1]) :output (table [0 1])}]}]
     :images [{:uri "maps/bricks%20red.png"} {:uri "../shared/bumps.png"}]
     :textures [{:source 0} {:source 1}]
     :materials (-> models/materials
                    (assoc-in [0 :pbrMetallicRoughness :baseColorTexture] {:index 0})
                    (assoc-in [0 :normalTexture] {:index 1}))}))

(defn- rigged! [dir file-name]
  (run! #(fixtures/write! dir % fixtures/red-over-blue) ["in/maps/bricks red.png" "shared/bumps.png"])
  (models/gltf! dir (str "in/" file-name) (rigged)))

(deftest every-attribute-is-interpolated
  (with-temp-dir [dir]
    (let [{:keys [file changes]} (models/repair! (rigged! dir "flag.glb"))
          {:keys [attributes targets]} (get-in (models/json file) [:meshes 0 :primitives 0])
          column #(models/rows file (attributes %))
          positions (column :POSITION)]
      (is (= [:cut] (map :action changes)))
      (is (< 8 (count positions)))
      (doseq [[k f] linear]
        (is (near? (map f positions) (column k)) (str k)))
      (is (near? (map bulge positions) (models/rows file (:POSITION (first targets)))))
      (is (near? (for [[x] positions] (unit [(- (/ x 4) 0.5) 0 1])) (column :NORMAL)))
      (is (every? #{[0.0 1.0 0.0 -1.0]} (column :TANGENT)))
      (is (= #{[1.0] [7.0]} (set (column :_FEATURE_ID_0))))
      (is (near? (for [[x] positions] [(- 1 (/ x 4)) (/ x 4)])
                 (map (fn [joints weights]
                        (for [joint [0.0 1.0]] (reduce + (map #(if (= joint %1) %2 0) joints weights))))
                      (column :JOINTS_0)
                      (column :WEIGHTS_0)))))))

(deftest everything-else-is-kept
  (doseq [file-name ["flag.glb" "flag.gltf"]]
    (with-temp-dir [dir]
      (let [input (rigged! dir file-name)
            {:keys [file]} (models/repair! input {:out (io/file dir "far" "away")})
            [old new] (map models/json [input file])
            others #(dissoc % :accessors :bufferViews :buffers :images)]
        (is (= file-name (.getName file)))
        (is (= (others old) (others new)))
        (is (= (count (:accessors old)) (count (:accessors new))))
        (doseq [index [(get-in old [:extensions :ACME_physics :masses]) (get-in old [:animations 0 :samplers 0 :output])]]
          (is (= (models/rows input index) (models/rows file index))))
        (is (= ["maps/bricks%20red.png" "bumps.png"] (map :uri (:images new))))
        (is (every? #(.isFile (io/file dir "far" "away" %)) ["maps/bricks red.png" "bumps.png"]))))))

(deftest a-posed-mesh-is-mended-where-it-stands
  (with-temp-dir [dir]
    (let [model (-> (rigged)
                    (dissoc :images :textures :materials)
                    (assoc-in [:meshes 0 :weights] [1])
                    (assoc-in [:nodes 1] {:children [2] :rotation [0.6 0 0 0.8] :translation [5 0 0] :scale [2 2 2]}))
          input (models/gltf! dir "posed.glb" model)
          old (models/areas input)
          {:keys [file verdict]} (models/repair! input)]
      (is (= :clean verdict))
      (is (near? (- (old "body.grey") (old "body.red")) ((models/areas file) "body.grey") 1e-4)))))

(defn- row-of-walls
  "Four nodes that share a wall. The first and the last have a poster in the same place, and the second in another."
  []
  {:meshes [{:name "wall" :primitives [(primitive wall 0)]} {:primitives [(primitive (rectangle 0 0 1 1) 1)]}]
   :nodes (concat (for [i (range 4)] {:name (str "wall" i) :mesh 0 :translation [0 0 (* 8 i)]})
                  (for [[i x] [[0 1] [1 3.5] [3 1]]] {:name (str "poster" i) :mesh 1 :translation [x 0.5 (* 8 i)]}))})

(defn- instanced []
  (-> (update (row-of-walls) :nodes #(vec (drop 3 %)))
      (assoc :extensionsUsed ["EXT_mesh_gpu_instancing"])
      (assoc-in [:nodes 0] {:name "wall" :mesh 0
                            :extensions {:EXT_mesh_gpu_instancing
                                         {:attributes {:TRANSLATION (table (for [i (range 4)] [0 0 (* 8 i)]))}}}})))

(defn- wall-areas [file]
  (->> (models/triangles file)
       (filter #(str/starts-with? (key %) "wall"))
       vals
       (sort-by #(peek (ffirst %)))
       (map models/area)))

(deftest a-shared-mesh-stays-right-in-every-node
  (with-temp-dir [dir]
    (let [{:keys [file verdict]} (models/repair! (models/gltf! dir "row.glb" (row-of-walls)))
          [a b c d] (map :mesh (:nodes (models/json file)))]
      (is (= :clean verdict))
      (is (near? [11 11.5 12 11] (wall-areas file)))
      (is (= [true 3 0] [(= a d) (count (set [a b c])) c])))
    (testing "and in every instance"
      (let [{:keys [file verdict]} (models/repair! (models/gltf! dir "instanced.glb" (instanced)))]
        (is (= :clean verdict))
        (is (near? [11 11.5 12 11] (wall-areas file)))))
    (testing "and in a scene that was not scanned"
      (let [model (assoc (row-of-walls) :scenes [{:nodes [0 4]} {:nodes [2]}])
            json (models/json (:file (models/repair! (models/gltf! dir "scenes.glb" model))))]
        (is (= 6 (:count ((:accessors json) (get-in json [:meshes (get-in json [:nodes 2 :mesh]) :primitives 0 :indices])))))))
    (testing "and is mended once, if it overlaps itself"
      (let [model {:meshes [{:primitives [(primitive wall 0) (primitive star 1)]}]
                   :nodes (for [i (range 20)]
                            {:mesh 0 :translation [(* 7.3 i) 0 i] :rotation (models/rotation (java.util.Random. i))
                             :scale [(if (odd? i) -1 1) 1 1]})}
            {:keys [file verdict]} (models/repair! (models/gltf! dir "copies.glb" model) {:distance 10})]
        (is (= [:clean 1] [verdict (count (:meshes (models/json file)))]))))))

(defn- strip []
  (let [square (assoc (primitive wall 0) :mode 5 :indices (table :i16 [0 1 3 2]))]
    (scene ["wall" square] ["star" (primitive star 1)] ["twin" (primitive star 2)])))

(defn- packed!
  "Returns the model as gltfpack quantizes and compresses it, or nil without gltfpack."
  [input]
  (when (tools/installed? "gltfpack")
    (tools/run-in! (.getParentFile input) "gltfpack" "-i" input "-o" "packed.glb" "-cc" "-kn" "-km")
    (io/file (.getParentFile input) "packed.glb")))

(deftest a-compressed-model-is-written-plain
  (with-temp-dir [dir]
    (if-let [input (packed! (models/gltf! dir "strip.glb" (strip)))]
      (let [{:keys [file verdict printed]} (models/repair! input)]
        (is (= :clean verdict))
        (is (near? 12 (reduce + (vals (models/areas file))) 0.01))
        (is (not-any? #{"EXT_meshopt_compression"} (:extensionsUsed (models/json file))))
        (is (str/includes? printed "without its compression (EXT_meshopt_compression)")))
      (support/skip! :missing-tool "gltfpack is not installed"))))

(deftest the-validator-finds-no-error
  (browser/with-browser
    (with-temp-dir [dir]
      (let [plain (models/gltf! dir "strip.glb" (strip))
            inputs (into [(rigged! dir "flag.glb") (rigged! dir "flag.gltf") (models/gltf! dir "row.glb" (row-of-walls))
                          (models/gltf! dir "instanced.glb" (instanced)) plain]
                         (keep packed! [plain]))
            outputs (for [input inputs] (:file (models/repair! input {:out (io/file dir "out")})))]
        (is (= (repeat (count inputs) 0) (map :numErrors (browser/validate-gltf outputs))))))))
