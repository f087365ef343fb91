(ns fathom.command.repair-test
  (:require
   [clojure.edn :as edn]
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.cli :as cli]
   [fathom.core :as fathom]
   [fathom.io.data :as data]
   [fathom.io.model.fixtures :as fixtures]
   [fathom.io.model.samples :as ifc]
   [fathom.repair.models :as models :refer [box primitive rectangle same-bytes? scene]]
   [fathom.test.support :refer [with-temp-dir]]))

(def ^:private wall ["wall" (primitive (rectangle 0 0 4 3) 0)])

(def ^:private fighting (scene wall ["<b>poster" (primitive (rectangle 1 1 2 2) 1)]))

(defn- failure [file options]
  (try (models/repair! file options) nil (catch clojure.lang.ExceptionInfo e (assoc (ex-data e) :message (ex-message e)))))

(deftest the-report-says-what-was-changed
  (with-temp-dir [dir]
    (let [input (models/gltf! dir "room.glb" fighting)
          original (doto (io/file dir "original") (->> (io/copy input)))
          {:keys [file printed] :as report} (models/repair! input {:fail? true})
          page (slurp (io/file dir "out" "repair.html"))
          after (count (apply concat (vals (models/triangles file))))]
      (is (same-bytes? input original))
      (is (= #{"room.glb" "repair.edn" "repair.json" "repair.html"} (set (.list (io/file dir "out")))))
      (is (= [{:action :cut :winner "<b>poster" :loser "wall" :area 1.0}] (:changes report)))
      (is (= {:before 4 :after after :added (- after 4)} (:triangles report)))
      (is (= [:z-fighting :clean []] [(:verdict (:before report)) (:verdict report) (:left report)]))
      (is (= (dissoc report :file :printed) (edn/read-string (slurp (io/file dir "out" "repair.edn")))))
      (is (= "cut" (get-in (data/read-data (io/file dir "out" "repair.json")) [:changes 0 :action])))
      (is (= (dissoc report :file :printed) (fathom/repair input {:out (io/file dir "out")})))
      (is (str/starts-with? printed "Mended 1 overlap."))
      (is (= 7 (count (re-seq #"<img " page))))
      (is (and (str/includes? page "&lt;b&gt;poster") (not (str/includes? page "<b>")))))))

(deftest a-clean-or-mended-model-is-not-changed
  (with-temp-dir [dir]
    (let [crate ["crate" (primitive (box [1 1 0] [2 2 1]) 1)]
          glass (assoc (scene wall ["pane" (primitive (rectangle 1 1 2 2) 1)])
                       :materials (assoc models/materials 1 {:alphaMode "BLEND"
                                                             :pbrMetallicRoughness {:baseColorFactor [0 1 0 0.5]}}))
          obj (models/obj! dir "room.obj" [["wall" (rectangle 0 0 4 3) "grey"] ["poster" (rectangle 1 1 2 2) "red"]])]
      (doseq [input (into [(models/gltf! dir "crate.glb" (scene wall crate)) (models/gltf! dir "crate.gltf" (scene wall crate))]
                          (map (comp :file models/repair!))
                          [(models/gltf! dir "cut.gltf" fighting) (models/gltf! dir "lifted.glb" glass) obj])
              :let [{:keys [file changes verdict]} (models/repair! input {:out (io/file dir "again")})]]
        (is (= [[] :clean] [changes verdict]) (str input))
        (is (same-bytes? input file) (str input))
        (is (= (models/triangles input) (models/triangles file)))))))

(deftest a-fight-that-is-left-fails-the-gate
  (with-temp-dir [dir]
    ;; The two cross at so slight an angle that they fight, and neither lies on the other.
    (let [input (models/gltf! dir "crossing.glb"
                              (scene wall ["ramp" (primitive [[[0 0 -0.02] [4 0 0.02] [4 2 0.02] [0 2 -0.02]]] 1)]))
          options {:distance 30 :patch {[:depth-buffer :format] :unorm16 [:projection :near] 5}}
          {:keys [type report]} (failure input (assoc options :fail? true))]
      (is (= :fathom/gate-failed type))
      (is (= [:no-cure] (map :reason (:left report))))
      (is (same-bytes? input (io/file dir "out" "crossing.glb")))
      (is (nil? (failure input (assoc options :fail? true :ignore "ramp")))))))

(deftest bad-input-is-refused-and-nothing-is-written
  (with-temp-dir [dir]
    (let [input (models/gltf! dir "room.glb" fighting)
          scene-file (fixtures/write! dir "scene.edn" "{}")
          broken (fixtures/write! dir "broken.glb" "glTF")]
      (doseq [[file options words] [[input {:out dir} "would replace an input"]
                                    [input {:ignore ["wal"]} "Did you mean \"wall\"?"]
                                    [input {:winners ["wall" "<b>poster"]} "[winner loser] pairs"]
                                    [input {:distance -1} "above 0"]
                                    [input {:max-lift -1} "0 or more"]
                                    [input {:patch {:preset :three-js}} "must be paths"]
                                    [input {[:objects "wall" :color] [1 0 0]} "cannot be overridden"]
                                    [scene-file {} "is not a model"]
                                    [broken {} "truncated"]
                                    [(io/file dir "missing.glb") {} "does not exist"]]
              :let [{:keys [type message]} (failure file options)]]
        (is (= :fathom/bad-input type) words)
        (is (str/includes? (str message) words)))
      (is (= #{"room.glb" "scene.edn" "broken.glb"} (set (.list dir)))))))

(deftest a-model-cannot-bring-any-file-along
  (with-temp-dir [dir]
    (fixtures/write! dir "notes.txt" "private")
    (fixtures/write! dir "in/repair.json" fixtures/red-over-blue)
    (let [input (models/gltf! dir "in/room.gltf" (assoc fighting :images [{:uri "../notes.txt"} {:uri "repair.json"}]))
          {:keys [file printed]} (models/repair! input {:out (io/file dir "out")})]
      (is (str/includes? printed "notes.txt was not copied"))
      (testing "or take the name of a report"
        (is (= "repair-2.json" (get-in (models/json file) [:images 1 :uri])))
        (is (= #{"room.gltf" "room.bin" "repair-2.json" "repair.edn" "repair.json" "repair.html"}
               (set (.list (io/file dir "out")))))))))

(defn- contents [dir]
  (into {} (for [file (file-seq dir), :when (.isFile file)] [(subs (str file) (inc (count (str dir)))) (slurp file)])))

(defn- with-shared-buffer!
  "Writes `folder`/`folder`.gltf, whose buffer is scene.bin as that of every such model is."
  [dir folder poster]
  (let [file (models/gltf! dir (str folder "/scene.gltf") (scene wall ["poster" (primitive poster 1)]))]
    (doto (io/file dir folder (str folder ".gltf")) (->> (.renameTo file)))))

(deftest two-models-share-a-folder
  (with-temp-dir [dir]
    (let [out (io/file dir "out")
          [chair table] (map (partial with-shared-buffer! dir) ["chair" "table"] [(rectangle 1 1 2 2) (rectangle 1 1 3 2)])]
      (run! #(models/repair! % {:out out}) [chair table chair table])
      (is (models/near? [11 10] (map #((models/areas (io/file out %)) "wall") ["chair.gltf" "table.gltf"])))
      (is (= ["table.gltf" "chair.gltf"] (map #(:model (data/read-data (io/file out %))) ["repair.edn" "chair.gltf.repair.edn"])))
      (is (= 10 (count (contents out)))))))

(deftest a-file-that-it-did-not-write-is-never-replaced
  (doseq [file-name ["room.glb" "repair.html"], repaired-first? (if (= "room.glb" file-name) [false true] [false])]
    (with-temp-dir [dir]
      (let [input (models/gltf! dir "room.glb" fighting)
            _ (when repaired-first? (models/repair! input))
            _ (fixtures/write! dir (str "out/" file-name) "mine")
            before (contents dir)]
        (is (str/includes? (:message (failure input {})) (str file-name " is there already")))
        (is (= before (contents dir)))))))

(deftest a-dry-run-writes-only-the-report
  (with-temp-dir [dir]
    (let [input (models/gltf! dir "room.glb" fighting)]
      (is (= :clean (:verdict (fathom/repair input {:out (io/file dir "out") :dry-run? true}))))
      (is (= #{"repair.edn" "repair.json" "repair.html"} (set (.list (io/file dir "out"))))))))

(deftest a-folder-keeps-its-layout
  (with-temp-dir [dir]
    (let [long-name (str (str/join (repeat 240 "x")) ".glb")
          out (io/file dir "assets" "mended")]
      (run! #(models/gltf! dir (str "assets/" %) fighting) ["a/room.glb" "b/room.glb" long-name])
      (fixtures/write! dir "assets/broken.glb" "glTF")
      (fixtures/write! dir "assets/mended/a/.room.glb.7ffffff000000000.part" "left by a killed process")
      (dotimes [_ 2]
        (is (= {:clean 3 :error 1} (frequencies (map :verdict (:files (fathom/repair (io/file dir "assets") {:out out})))))))
      (is (= #{"a/room.glb" "b/room.glb" long-name} (set (remove #(re-find #"repair\." %) (keys (contents out)))))))))

(deftest colliders-and-coarser-levels-are-left-as-they-are
  (doseq [names [["crate" "UCX_crate_00"] ["floor" "floor-colonly"] ["floor_LOD0" "floor_LOD1"] ["roadlod1" "roadlod2"]]]
    (with-temp-dir [dir]
      (let [input (models/gltf! dir "m.glb" (apply scene (map #(vector %1 (primitive (rectangle 0 0 4 3) %2)) names [0 1])))
            {:keys [file not-drawn]} (models/repair! input)]
        (is (same-bytes? input file))
        (is (= [(second names)] (map :part not-drawn)))
        (is (= [:clean :z-fighting] (map #(:verdict (fathom/scan input {:roles %})) [true false])))
        (is (= [:clean :z-fighting] (map #(:verdict (fathom/check input {:roles % :advice? false})) [true false])))))))

(deftest a-coarser-level-is-scanned-in-its-turn
  (with-temp-dir [dir]
    (let [input (models/gltf! dir "m.glb" (scene wall ["sign_LOD0" (primitive (rectangle 0 0 4 3 0.1) 1)]
                                                 ["sign_LOD1" (primitive (rectangle 1 1 2 2) 1)]))]
      (is (= [["sign_LOD1" 1 true]] (map (juxt :front :level :exposed?) (:overlaps (fathom/scan input))))))))

(deftest the-output-holds-no-dead-data
  (with-temp-dir [dir]
    (let [grid (vec (for [x (range 20), y (range 20)] (first (rectangle x y (inc x) (inc y)))))
          input (models/gltf! dir "m.glb" (scene ["under" (primitive grid 0)] ["over" (primitive grid 1)]))
          {:keys [file]} (models/repair! input)]
      (is (= 1 (count (:meshes (models/json file)))))
      (is (< (.length file) (* 0.55 (.length input)))))))

(deftest a-model-that-is-partly-read-is-refused
  (with-temp-dir [dir]
    (let [input (fixtures/write! dir "m.ifc" (ifc/step (ifc/element "slab" (ifc/block [0 0 0] [1 1 1]))
                                                       (ifc/element "beam" [:SectionedSpine])))]
      (is (re-find #"beam is left out" (:message (failure input {}))))
      (is (= 1 (count (:unread (fathom/scan input)))))
      (is (thrown-with-msg? clojure.lang.ExceptionInfo #"could not be read whole"
                            (binding [*out* (java.io.StringWriter.) *err* (java.io.StringWriter.)]
                              (cli/scan {:scene input :out (io/file dir "scan") :fail? true})))))))
