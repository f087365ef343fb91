(ns fathom.advice.three-test
  "Every :three-js block, run as it stands in real three.js."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.advice.scenes :as scenes]
   [fathom.core :as fathom]
   [fathom.test.browser :as browser]
   [fathom.test.support :as support]))

(defn- only-a-comment? [block]
  (every? #(str/starts-with? % "//") (str/split-lines block)))

(defn- in-three-js [scene]
  (assoc scene :preset :three-js :arithmetic {:interpolation :snapped :subpixel-bits 4}))

(def ^:private awkward-name "a\"b'`${c}\\ </script>\n*/ \u2028 \u00e9 #1[2]")

(def ^:private cases
  "Each scene, and the fixes that must come with a block that does something."
  {:distant-sign [scenes/distant-sign #{:near-plane :reversed-float :log-depth :polygon-offset :move :depth-slices}]
   :decal [(in-three-js scenes/decal) #{:polygon-offset :move}]
   :awkward-name [(in-three-js (assoc-in scenes/decal [:objects 1 :id] awkward-name)) #{:polygon-offset :move}]
   :untested [(in-three-js scenes/untested) #{:depth-state}]
   :card [(in-three-js scenes/card) #{:cull}]
   :far-by-floats [(assoc scenes/far-by-floats :preset :three-js) #{:recentre}]
   :wide-parallel [(in-three-js scenes/wide-parallel) #{:combined}]
   :outlines [(in-three-js scenes/outlines) #{:polygon-offset}]
   :offset-under-log [(in-three-js scenes/offset-under-log) #{:offset-in-shader :reversed-float}]})

(defn- cures! [before after]
  (is (= {:error 0 :sameCanvas true :lost 0} (select-keys after [:error :sameCanvas :lost])))
  (is (<= (:red before) (* 1.03 (:red after))))
  (is (< 50 (:red after)))
  (is (< 0.95 (/ (:covered after) (:covered before)) 1.05) "the rest of the picture stays")
  (is (every? #(<= (abs %) 1) (map - (:corner before) (:corner after))) "the background stays"))

(deftest every-block-runs-and-cures-the-fight
  (browser/with-browser
    (let [advice (for [[scene] (vals cases)]
                   (remove (comp only-a-comment? :three-js) (:advice (fathom/check scene))))
          results (browser/run "advice/blocks.js"
                               (for [[[scene] items] (map vector (vals cases) advice)]
                                 {:pass (first (scenes/as-arrays scene)) :blocks (cons "" (map :three-js items))}))]
      (is (empty? (filter #(re-find #"^error|THREE\." %) (:console (meta results)))))
      (doseq [[[label [_ wanted]] items [befores & afters]] (map vector cases advice results)]
        (testing label
          (is (every? (set (map :fix items)) wanted))
          (is (< 10 (apply max (map :lost befores))) "three.js shows the fight")
          (doseq [[item both] (map vector items afters)
                  [dress before after] (map vector ["plain" "dressed"] befores both)]
            (testing (str (:fixes item) " " dress)
              (cures! before after))))))))

(deftest a-cutoff-lets-the-sign-through
  (browser/with-browser
    (let [scene (assoc (fathom/load-scene "test/fathom/check/verdicts/sprite-opaque-sign.json") :preset :three-js)
          [before after] (browser/run "advice/cutoff.js" ["" (:code (first (:advice (fathom/check scene))))])]
      (is (= [0 true] [before (< 500 after)])))))

(deftest blocks-find-the-objects-of-captures-and-model-files
  (browser/with-browser
    (support/with-temp-dir [dir]
      (let [advice (into {} (for [[kind text] (browser/run "advice/names.js" nil)
                                  :let [gltf? (str/starts-with? (name kind) "gltf")
                                        file (io/file dir (str (name kind) (if gltf? ".gltf" ".json")))]]
                              (do (spit file text)
                                  [kind (:advice (fathom/check (assoc (in-three-js (fathom/load-scene file))
                                                                      :viewport {:width 160 :height 120})))])))]
        (doseq [[kind {:keys [wanted before after]}]
                (browser/run "advice/names.js" (update-vals advice #(map :three-js %)) dir)]
          (testing kind
            (is (= (if (= :instances kind) [:move] [:polygon-offset :move]) (map :fix (advice kind))))
            (is (< (:red before) (* 0.9 (:red wanted))) "three.js shows the fight")
            (doseq [{:keys [red covered]} after]
              (is (< 0.98 (/ red (:red wanted)) 1.02))
              (is (< 0.98 (/ covered (:covered before)) 1.02)))))))))
