(ns fathom.advice.code-test
  (:require
   [clojure.data.json :as json]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.advice.code.text :as text]
   [fathom.advice.scenes :as cases]
   [fathom.check.gltf :as gltf]
   [fathom.core :as fathom]
   [fathom.presets :as presets]
   [fathom.test.support :refer [with-temp-dir]]))

(defn- check [preset scene]
  (fathom/check (assoc scene :preset preset :viewport {:width 80 :height 60})))

(defn- advice
  "Returns the advice for `scene`. There must be some, or what is said of each item would hold for want of any."
  [preset scene]
  (doto (:advice (check preset scene)) (-> seq (is (str "no advice for " preset)))))

(defn- code [preset scene fix]
  (:code (first (filter #(= fix (:fix %)) (advice preset scene)))))

(defn- as-the-engine-has-it
  "Returns `scene` without the compare that it states, so that the preset's holds."
  [scene]
  (dissoc scene :depth-func))

(def ^:private decal (as-the-engine-has-it cases/decal))

(def ^:private unreversed
  (-> (as-the-engine-has-it cases/distant-sign)
      (assoc-in [:projection :reversed?] false)
      (assoc :depth-buffer {:format :unorm24})))

(deftest an-engine-is-offered-only-its-own-fixes
  (doseq [[preset {:keys [fixes]}] presets/engines
          :let [items (mapcat #(:advice (check preset %))
                              (list* decal unreversed
                                     (map as-the-engine-has-it
                                          [cases/untested cases/card cases/far-by-vertices cases/prepass])))]]
    (testing preset
      (is (every? fixes (mapcat :fixes items)))
      (is (every? (set (mapcat :fixes items)) [:depth-state :near-plane :move :cull :recentre :matrix-order]))
      (is (not-any? (comp str/blank? :code) items)))))

(deftest only-an-engine-has-code
  (is (not-any? #(contains? % :code) (concat (advice :vulkan decal) (advice nil decal))))
  (is (every? #(= (:three-js %) (:code %)) (advice :three-js decal))))

(deftest each-engine-gets-its-own-sign-and-unit
  (testing "Unity and Babylon.js count an offset away from the eye, whichever way depth runs"
    (is (re-find #"(?m)^Offset -1, -\d+$" (code :unity decal :polygon-offset)))
    (is (str/includes? (code :babylon decal :polygon-offset) "zOffset = -1;")))
  (testing "Bevy counts it toward the eye, and has no slope term, so it is proven without one"
    (let [[{:keys [patch code]}] (advice :bevy decal)
          {:keys [factor units]} (patch [:objects :sign :polygon-offset])]
      (is (zero? factor))
      (is (pos? units))
      (is (str/includes? code (str "depth_bias = " units ".0;")))))
  (testing "Unreal counts in centimetres"
    (let [[{:keys [patch code]}] (advice :unreal unreversed)]
      (is (== (* 100 (patch [:projection :near])) (parse-double (re-find #"[\d.]+$" code)))))))

(deftest an-engine-finds-a-gltf-part-by-its-node
  (with-temp-dir [dir]
    (let [move (fn [preset wall-name sign-name]
                 (-> (gltf/write! dir [{:name wall-name :material (gltf/colored 1 0 0)}
                                       {:name sign-name :material (gltf/colored 0 0 1) :scale [0.5 0.5 1]}])
                     fathom/load-scene
                     (as-> scene (code preset scene :move))))]
      (doseq [preset [:babylon :godot :unity :unreal :bevy]]
        (is (str/includes? (move preset "wall" "sign") "\"sign\"") preset)
        (testing "and asks for a name where two nodes share one, since only fathom calls the second panel-2"
          (is (str/includes? (move preset "panel" "panel") "First name it \"panel_1\"") preset))))))

(deftest three-js-is-not-told-to-do-what-it-does
  (is (= [:camera-relative] (filter #{:camera-relative} (map :fix (advice nil cases/far-by-matrices)))))
  (is (= {:verdict :clean :advice []} (select-keys (check :three-js cases/far-by-matrices) [:verdict :advice]))))

(deftest log-depth-is-proven-with-the-engines-curve
  (let [tiny (-> (assoc cases/distant-sign :camera {:eye [5e-4 3e-4 3e-3]} :projection {:fovy 2 :near 5e-7 :far 5000})
                 (update :objects (partial map #(assoc % :transform {:scale 1e-5}))))]
    (is (not-any? #(= :log-depth (:fix %)) (advice :three-js tiny)))
    (testing "and without a preset, the block says that the curve of three.js will not do"
      (is (re-matches #"// The curve.*" (:three-js (first (filter #(= :log-depth (:fix %)) (advice nil tiny)))))))))

(deftest a-name-stays-text
  (are [name] (let [literal (text/quoted name)]
                (and (= name (json/read-str literal)) (not (re-find #"[\n\r\u2028<]|\?\?" literal))))
    "plain" "a\"b\\" "line\nbreak\r\u2028" "</script>" "??/" "$1 %s \u00e9\ud83d\ude00")
  (let [scene (assoc-in decal [:objects 1 :id] "x\");\nrun(); //")]
    (doseq [preset (keys presets/engines), item (advice preset scene), k [:opengl :three-js :code]]
      (is (not (re-find #"(?m)^\s*run\(\)" (item k))) (str preset k)))))
