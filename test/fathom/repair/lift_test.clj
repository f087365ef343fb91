(ns fathom.repair.lift-test
  "Where a cut would be wrong, the winner is lifted."
  (:require
   [clojure.test :refer [deftest is testing]]
   [fathom.core :as core]
   [fathom.repair.models :as models :refer [box flipped near? primitive rectangle scene table]]
   [fathom.test.support :refer [with-temp-dir]]))

(def ^:private blended 6)
(def ^:private masked 7)

(def ^:private materials
  (conj models/materials
        {:alphaMode "BLEND" :pbrMetallicRoughness {:baseColorFactor [0 1 0 0.5]}}
        {:alphaMode "MASK" :pbrMetallicRoughness {:baseColorFactor [1 1 0 1]}}))

(def ^:private planes {[:projection :near] 0.1 [:projection :far] 1000 [:projection :fovy] 90})

(defn- step
  "One step of a 24-bit buffer with those planes."
  [distance]
  (/ (* distance distance (- 1000 0.1)) (* 0.1 1000 (dec (Math/pow 2 24)))))

(defn- safe-gap
  "Six steps, and one and a half 256ths of a pixel on a screen of 1,080 rows."
  [distance]
  (+ (* 6 (step distance)) (/ (* 1.5 2 distance) 1080 256)))

(defn- mend
  ([json] (mend json {}))
  ([json options]
   (with-temp-dir [dir]
     (let [file (models/gltf! dir "model.glb" (assoc json :materials materials))
           report (models/repair! file (merge {:distance 20 :max-lift 0.1 :patch planes} options))]
       (assoc report :old (models/triangles file) :parts (models/triangles (:file report)))))))

(defn- heights [result part]
  (map peek (apply concat (get-in result [:parts part]))))

(defn- lifted?
  "Returns true if the poster rose by the safe gap at a distance of 20 for this `reason`, and the wall is as it was."
  [reason result]
  (and (= :clean (:verdict result))
       (= [[:lifted "poster" "wall" reason]] (map (juxt :action :winner :loser :reason) (:changes result)))
       (= (get-in result [:old "wall"]) (get-in result [:parts "wall"]))
       (near? (repeat 6 (safe-gap 20)) (heights result "poster") (/ (step 20) 10))))

(def ^:private wall ["wall" (primitive (rectangle 0 0 4 3) 0)])
(def ^:private sheet (rectangle 1 1 2 2))
(def ^:private fading {:COLOR_0 (fn [[x]] [1 1 1 (- x 1)])})

(defn- slides [node]
  {:animations [{:channels [{:sampler 0 :target {:node node :path "translation"}}]
                 :samplers [{:input (table [0 1]) :output (table [[0 0 0] [1 0 0]])}]}]})

(deftest a-winner-that-the-loser-shows-through-is-lifted
  (is (lifted? :see-through (mend (scene wall ["poster" (primitive sheet blended)]))))
  (is (lifted? :see-through (mend (scene wall ["poster" (primitive sheet masked fading)]))))
  (testing "but not one whose mask discards nothing"
    (is (= [:cut] (map :action (:changes (mend (scene wall ["poster" (primitive sheet masked)])))))))
  (testing "and one that another variant makes so"
    (is (lifted? :see-through
                 (mend (scene wall ["poster" (assoc (primitive sheet 1) :extensions
                                                    {:KHR_materials_variants {:mappings [{:material blended :variants [0]}]}})]))))))

(deftest a-winner-that-can-move-away-is-lifted
  (let [pair (scene wall ["poster" (primitive sheet 1)])
        bound (fn [joint] {:JOINTS_0 (constantly [joint 0 0 0]) :WEIGHTS_0 (constantly [1 0 0 0])})
        skinned (fn [joint]
                  (-> (scene ["wall" (primitive (rectangle 0 0 4 3) 0 (bound 0)) {:skin 0}]
                             ["poster" (primitive sheet 1 (bound joint)) {:skin 0}])
                      (update :nodes into [{:children [3]} {}])
                      (assoc :skins [{:joints [2 3]}])))]
    (is (lifted? :moves (mend (merge pair (slides 1)))))
    (is (lifted? :moves (mend (merge pair (slides 0)))))
    (is (lifted? :moves (mend pair {:moving "post*"})))
    (is (lifted? :moves (mend (skinned 1))))
    (is (lifted? :moves (mend (scene wall ["poster" (primitive sheet 1 {} {:POSITION (constantly [1 0 0])})]))))
    (testing "but two that move together are cut"
      (is (= [:cut] (map :action (:changes (mend (skinned 0))))))
      (is (= [:cut] (map :action (:changes (mend (merge (update pair :nodes conj {:children [0 1]}) (slides 2))))))))))

(deftest a-loser-whose-other-side-is-seen-stays-whole
  (let [both-sides ["wall" (primitive (rectangle 0 0 4 3) 3)]]
    (is (lifted? :two-sided (mend (scene both-sides ["poster" (primitive sheet 1)]))))
    (is (lifted? :two-sided (mend (scene both-sides ["poster" (primitive (rectangle 1 1 2 2 1e-5) 4)]))))
    (testing "the two faces of a card each keep their side"
      (let [result (mend (scene ["front" (primitive sheet 4)] ["back" (primitive (flipped sheet) 5)]))]
        (is (= :clean (:verdict result)))
        (is (< (apply max (heights result "back")) (apply min (heights result "front"))))))))

(deftest the-lift-is-safe-out-to-the-distance
  (let [model (scene wall ["poster" (primitive sheet blended)])]
    (is (near? (safe-gap 100) (first (heights (mend model {:distance 100}) "poster")) (/ (step 100) 10)))
    (with-temp-dir [dir]
      (let [file (models/gltf! dir "model.glb" (assoc model :materials materials))
            mended (:file (models/repair! file {:distance 20 :max-lift 0.1 :patch planes}))
            verdict #(:verdict (core/check (core/patch (str %) (assoc planes
                                                                      [:camera] {:eye [1.5 1.5 20] :target [1.5 1.5 0]}
                                                                      [:projection :fovy] 5
                                                                      [:viewport] {:width 120 :height 120}))
                                           {:advice? false :orbit 5 :degrees 70}))]
        (is (= [:z-fighting :clean] (map verdict [file mended])))))))

(deftest layers-are-lifted-off-each-other
  (let [result (mend (scene wall ["poster" (primitive sheet blended)] ["stamp" (primitive (rectangle 1.2 1.2 1.4 1.4) 1)]))]
    (is (= :clean (:verdict result)))
    (is (near? (repeat 6 (* 2 (safe-gap 20))) (heights result "stamp") (/ (step 20) 5)))))

(deftest a-solid-whose-face-is-lifted-stays-closed-and-in-scale
  (let [result (mend (merge (scene ["wall" (primitive (box [0 0 -1] [4 3 0]) 0)]
                                   ["drawer" (primitive (box [0 0 -5] [10 10 0]) 1) {:scale [0.1 0.1 0.1]}])
                            (slides 1)))]
    (is (= :clean (:verdict result)))
    (is (= (get-in result [:old "wall"]) (get-in result [:parts "wall"])))
    (is (near? (safe-gap 20) (apply max (heights result "drawer")) (/ (step 20) 10)))
    (is (empty? (models/open-edges (get-in result [:parts "drawer"]))))))

(deftest no-vertex-moves-farther-than-the-limit
  (let [model (scene wall ["poster" (primitive sheet blended)])
        ;; The wall's diagonal is 5, so the default is 0.0025.
        outcome #(let [{:keys [left largest-move old parts]} (mend model %)] [(map :reason left) largest-move (= old parts)])]
    (is (= [[:lift-too-large] 0.0 true] (outcome {:distance 100 :max-lift nil})))
    (is (= [[:lift-too-large] 0.0 true] (outcome {:max-lift 0})))
    (is (near? (safe-gap 100) (:lift (first (:left (mend model {:distance 100 :max-lift nil})))) 1e-3))
    (is (near? (safe-gap 20) (second (outcome {:max-lift nil})) (/ (step 20) 10)))))

(deftest a-lift-that-is-refused-leaves-the-cuts
  (let [result (mend (scene wall ["pane" (primitive sheet blended)] ["sign" (primitive (rectangle 3 1 3.5 2) 1)])
                     {:max-lift 0})]
    (is (= [[:cut "sign"]] (map (juxt :action :winner) (:changes result))))
    (is (= ["pane"] (map :front (:left result))))))

(deftest a-seam-is-never-lifted
  (let [result (mend (scene wall ["poster" (primitive sheet 1)] ["pane" (primitive (rectangle 3.998 0 5 3) blended)]))]
    (is (= [[:cut "poster"]] (map (juxt :action :winner) (:changes result))))
    (is (= (get-in result [:old "pane"]) (get-in result [:parts "pane"])))))

(deftest a-lift-opens-no-crack
  (testing "the pane's edge meets the middle of a longer one, beyond the wall"
    (let [result (mend (scene wall ["pane" (primitive (rectangle 3 1 5 2) blended)] ["post" (primitive (rectangle 5 0 6 3) 1)]))]
      (is (= [:lifted] (map :action (:changes result))))
      (is (some #{#{[5.0 1.0 0.0] [5.0 2.0 0.0]}} (map set (models/open-edges (get-in result [:parts "pane"]))))
          "The pane still ends on the post."))))

(deftest a-lift-buries-nothing
  (testing "the label is too far before the door to fight it, and nearer than the lift"
    (let [result (mend (scene wall ["door" (primitive sheet 1)] ["label" (primitive (rectangle 1.2 1.2 1.6 1.6 (* 3 (step 20))) 2)])
                       {:moving "door"})]
      (is (< (apply max (heights result "door")) (apply min (heights result "label")))))))
