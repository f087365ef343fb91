(ns fathom.scene.file-test
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is]]
   [fathom.core :as fathom]
   [fathom.pipeline :as pipeline]
   [fathom.scene.cache :as cache]
   [fathom.scene.file :as file]
   [fathom.test.expect :refer [near? refusal]]
   [fathom.test.support :refer [with-temp-dir]]))

(defn- write! [dir file-name text]
  (str (doto (io/file dir file-name) io/make-parents (spit text))))

(defn- square [part-name [x y z]]
  (str "o " part-name "\n"
       (str/join (for [[right up] [[0 0] [1 0] [1 1] [0 1]]] (str "v " (+ x right) " " (+ y up) " " z "\n")))
       "f -4 -3 -2 -1\n"))

(def ^:private view
  {[:viewport] {:width 8 :height 4}
   [:camera] {:eye [1 0.5 3] :target [1 0.5 0]}
   [:projection] {:type :orthographic :left -1 :right 1 :bottom -0.5 :top 0.5}})

(deftest a-three-js-dump-is-refused-with-a-pointer-to-the-capture
  (with-temp-dir [dir]
    (doseq [text ["{\"metadata\": {\"version\": 4.7, \"generator\": \"Object3D.toJSON\"}, \"object\": {}}"
                  "{\"metadata\": {}, \"project\": {}, \"scene\": {\"metadata\": {}, \"object\": {}}}"]]
      (is (str/includes? (refusal (fathom/render (write! dir "dump.json" text))) "examples/three/capture.js")))))

(deftest edn-and-json-twins-load-alike-with-files-beside-the-scene
  (with-temp-dir [dir]
    (let [mesh (write! dir "models/wall.obj" (square "Wall" [0 0 0]))
          expected {:projection {:far ##Inf :reversed? true} :cull :back :objects [{:id :wall :mesh {:file mesh}}]}
          edn (pr-str (assoc-in expected [:objects 0 :mesh :file] "../models/wall.obj"))
          json "{\"projection\": {\"far\": \"Infinity\", \"reversed?\": true}, \"cull\": \"back\",
                 \"objects\": [{\"id\": \"wall\", \"mesh\": {\"file\": \"models\\\\wall.obj\"}}]}"
          saved (pr-str (file/for-folder expected (io/file dir "out")))]
      (is (= expected (fathom/load-scene (write! dir "scenes/a.edn" edn))))
      (is (= expected (fathom/load-scene (write! dir "a.JSON" json))))
      (is (= (assoc expected :version 1) (fathom/load-scene (write! dir "out/b.edn" saved)))))))

(deftest a-mesh-file-is-a-scene-of-its-parts
  (with-temp-dir [dir]
    (let [path (write! dir "two.obj" (str (square "Left" [0 0 0]) (square "Right" [1 0 1])))
          frame (fathom/render (fathom/patch path view))
          whole (assoc (fathom/patch path view) :objects [{:id :pair :mesh {:file path}
                                                           :parts {"Right" {:transform {:translate [0 0 1]}}}}])]
      (is (= ["Left" "Right"] (map #(fathom/id-at frame % 1) [1 6])))
      (is (near? [3 2] (map #(fathom/eye-depth-at frame % 1) [1 6]) 1e-5))
      (is (nil? (:warnings frame)))
      (is (= "pair/Right" (fathom/id-at (fathom/render whole) 6 1)))
      (is (near? [3 1] (map #(fathom/eye-depth-at (fathom/render whole) % 1) [1 6]) 1e-5)))))

(deftest survey-coordinates-take-float64-and-say-so
  (with-temp-dir [dir]
    (let [scene (fathom/load-scene (write! dir "site.obj" (square "Roof" [500000.1 4000000.1 30.01])))
          frame (fathom/render (fathom/patch scene (assoc view [:camera] {:eye [500001.1 4000000.6 33]
                                                                          :target [500001.1 4000000.6 0]})))]
      (is (str/includes? (first (:warnings frame)) ":float64"))
      (is (near? [2.99 2.99 0] (map #(fathom/eye-depth-at frame % 1) [0 3 4]) 1e-6)))))

(deftest an-engines-preset-keeps-its-float32-unless-float64-is-asked-for
  (with-temp-dir [dir]
    (let [site (write! dir "site.obj" (square "Roof" [500000.1 4000000.1 30.01]))
          precision #(get-in (pipeline/settings (fathom/patch site %)) [:arithmetic :precision])]
      (is (= :float64 (precision {[:preset] :vulkan})))
      (is (= :float32 (precision {[:preset] :unity})))
      (is (= :float64 (precision {[:preset] :unity [:arithmetic :precision] :float64}))))))

(deftest a-part-whose-name-holds-a-control-character-is-found-by-it
  (with-temp-dir [dir]
    (let [file (write! dir "a.obj" (square "old\u0007bell" [0 0 0]))]
      (is (= :bell (fathom/id-at (fathom/render (fathom/patch {:objects [{:id :bell :mesh {:file file :part "old\u0007bell"}
                                                                          :parts {"old\u0007bell" {:color :red}}}]}
                                                              view))
                                 1 1))))))

(deftest a-mesh-is-read-once-and-again-when-it-changes
  (with-temp-dir [dir]
    (let [path (write! dir "a.obj" (square "Old" [0 0 0]))]
      (is (identical? (cache/model path) (cache/model (str dir "/./a.obj"))))
      (write! dir "a.obj" (square "Newer" [0 0 0]))
      (is (= ["Newer"] (map :id (:objects (fathom/load-scene path))))))))

(deftest a-bad-file-is-named
  (with-temp-dir [dir]
    (doseq [[path words] [[(str dir "/absent.edn") "absent.edn"]
                          [(write! dir "a.txt" "{}") "not a kind of file"]
                          [(write! dir "b.edn" "[1 2]") "must be a map"]
                          [(write! dir "c.edn" "{:projecton {}}") "c.edn: [:projecton]"]
                          [(write! dir "d.edn" "{:version 2 :lights []}") "Upgrade fathom"]
                          [(write! dir "e.edn" "{:lights [] :version 2}") "Upgrade fathom"]]]
      (is (str/includes? (refusal (fathom/load-scene path)) words)))))
