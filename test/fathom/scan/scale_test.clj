(ns fathom.scan.scale-test
  "What a scan makes of sizes: the model's units, the near plane, and overlaps that are tiny or of two kinds."
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.core :as fathom]
   [fathom.repair.models :as models :refer [flipped primitive rectangle]]
   [fathom.scan.support :refer [fights quad report]]
   [fathom.test.support :refer [with-temp-dir]]))

(defn- yard
  "A plate 1 cm over a yard of 100 m, and a sticker of 10 cm that lies in it, with `unit` to the metre."
  [unit]
  (for [[id position side] [[:yard [0 0 0] 100] [:plate [9 0 0.01] 2] [:sticker [-9 0 0] 0.1]]]
    (quad id (mapv #(* unit %) position) (* unit side) (* unit side))))

(deftest the-verdict-does-not-depend-on-the-units
  (doseq [unit [0.001 1 39.37 1000]]
    (is (= [:sticker] (map :front (fights (report (yard unit))))) (str unit))))

(deftest a-near-plane-that-loses-a-fair-gap-is-named-first
  (let [{:keys [summary near-plane]} (report (yard 1) {:preset :three-js})]
    (is (re-find #"^Z-fighting: The near plane of 0.1 is the cause of 1 fight" summary))
    (is (not-any? #{:plate} (map :front (fights (report (yard 1) {:preset :three-js :projection {:near (:near near-plane)}})))))))

(deftest a-coplanar-strip-and-a-wide-gap-are-two-findings
  (with-temp-dir [dir]
    (let [membrane (into (rectangle 1 1 4 4 5e-4) (rectangle 5 1 5.1 4))
          file (models/gltf! dir "m.glb" (models/scene ["wall" (primitive (rectangle 0 0 30 20) 0)] ["membrane" (primitive membrane 1)]))]
      (is (models/near? [[0.3 0] [9 5e-4]] (map (juxt :area :gap) (:overlaps (fathom/scan file)))))
      (is (= :clean (:verdict (fathom/scan file {:baseline {:overlaps [{:front "membrane" :back "wall" :area 9.3 :from-distance 0}]}})))
          "The one entry that release 0.1.0 wrote for both still accepts both."))))

(deftest no-sliver-aborts-a-scan
  (let [random (java.util.Random. 3)]
    (dotimes [_ 40]
      (let [[start along] (repeatedly 2 #(vec (repeatedly 3 (fn [] (* 300 (.nextGaussian random))))))
            point #(mapv (fn [a b] (float (+ a (* % b)))) start along)
            mesh {:positions (mapv point [0 1 0.9 1.1 0.95]) :triangles [[0 1 2] [3 1 4] [4 2 1]] :colors [[1 0 0] [0 1 0] [0 0 1] [1 1 1] [0 0 0]]}]
        (is (= :clean (:verdict (report [{:mesh mesh :transform {:scale 0.001}} (quad :wall [0 0 0] 1 1)]))))))))

(deftest a-double-sided-face-and-its-flipped-twin-are-lit-from-opposite-sides
  (with-temp-dir [dir]
    (let [leaf (rectangle 0 0 1 1)
          verdict #(:verdict (fathom/scan (models/gltf! dir "m.glb" (models/scene ["leaf" (primitive (into leaf %) 4 {:NORMAL (constantly [0 0 1])})]))))]
      (is (= :z-fighting (verdict (flipped leaf)))))))

(deftest a-mirrored-skin-keeps-its-outside
  (with-temp-dir [dir]
    (let [bound {:JOINTS_0 (constantly [0 0 0 0]) :WEIGHTS_0 (constantly [1 0 0 0])}
          file (models/gltf! dir "m.glb" (-> (models/scene ["wall" (primitive (rectangle 0 0 4 3) 0 bound) {:skin 0}])
                                             (update :nodes into [{} {:scale [-1 1 1] :children [0 1]}])
                                             (assoc :skins [{:joints [1]}])))]
      (is (= "wall" (fathom/id-at (fathom/render (fathom/patch file {[:camera] {:eye [-2 1.5 9] :target [-2 1.5 0]}})) 600 350))))))
