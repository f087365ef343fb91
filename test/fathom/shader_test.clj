(ns fathom.shader-test
  (:require
   [clojure.test :refer [are deftest is testing]]
   [fathom.core :as core]
   [fathom.dsl :as dsl]
   [fathom.shader :refer [behind? shader stored-color stored-depth stored-eye-depth visibility]]
   [fathom.test.expect :refer [color-at ground ground-distance near? refusal room wall]]))

(defn- fragment-at [scene x y]
  (let [found (atom nil)]
    (core/render (assoc scene :fragment #(do (when (= [(+ x 0.5) (+ y 0.5)] [(:x %) (:y %)]) (reset! found (into {} %))) nil)))
    @found))

(deftest a-fragment-knows-where-it-is
  (let [distance (ground-distance 16 3)
        scene (assoc room :objects [ground])
        {:keys [position normal front? id]} (fragment-at scene 11 3)
        frame (core/render scene)
        at (* 3 (+ 11 (* 16 12)))]
    (is (near? [(* distance 3.5 1/8) -1 (- distance)] position 1e-6))
    (is (= [true :ground] [front? id]))
    (is (near? [0 1 0] normal))
    (is (near? position (take 3 (drop at (core/positions frame)))))
    (is (near? normal (take 3 (drop at (core/normals frame)))))
    (is (NaN? (first (core/positions frame))))
    (is (near? [11.5 3.5 (core/depth-at frame 11 3)] (core/project frame position) 1e-5))
    (is (near? position (core/unproject frame (core/project frame position)) 1e-9))
    (is (near? [[1 0 0 0] [0 1 0 0] [0 0 -101/99 -200/99] [0 0 -1 0]] (:projection (core/matrices frame)))))
  (testing "from behind, the normal is on the side of the eye"
    (let [{:keys [normal front?]} (fragment-at (assoc room :objects [(assoc-in (wall :wall 4) [:transform :rotate] [0 180 0])]) 8 8)]
      (is (and (near? [0 0 1] normal) (false? front?)))))
  (testing "a round shape's normal is smooth"
    (let [{:keys [normal position]} (fragment-at (dsl/add room :ball (dsl/sphere 4 16) {:translate [0 0 -4]}) 9 10)
          radial (map - position [0 0 -4])]
      (is (near? (map #(/ % (Math/sqrt (reduce + (map * radial radial)))) radial) normal 1e-6)))))

(defmacro ^:private both [declared bindings body]
  `[(shader ~bindings ~body) (assoc ~declared :fn (fn ~bindings ~body))])

(deftest a-shader-draws-what-the-function-does
  (doseq [fragments [(both {} [{:keys [eye-depth] [r g b] :color}] (let [k (Math/exp (* -0.1 eye-depth))] {:color [(* k r) (* k g) (* k b)]}))
                     (both {} [{:keys [x]}] (cond (< x 4) {:color :red} (< x 8) {:color "#00ff80"}))
                     (both {} [{:keys [normal]}] {:color (mapv abs normal)})
                     (both {} [{:keys [id]}] (case id :ball {:color [0 0 1]} nil))
                     (both {} [fragment] (select-keys fragment [:color]))
                     (both {:discards? true} [{[x] :position}] (when (pos? x) {:discard? true}))
                     (both {:writes-depth? true} [{:keys [z]}] {:depth (- 1 z)})]
          :let [scene (-> (assoc room :objects [ground]) (dsl/add :ball (dsl/sphere 3) {:translate [0 0 -4]}))
                frames (map #(core/render (assoc scene :fragment %)) fragments)]]
    (is (apply = (map (comp vec core/window-depths) frames)))
    (is (apply = (for [frame frames] (for [x (range 16), y (range 16)] (color-at frame x y)))))))

(deftest a-shader-sees-for-itself-when-it-must-run
  (are [runs fragment] (= (* 256 runs) (:shaded (core/fragment-counts (core/render (assoc room :objects (map #(wall % %) [5 3 9]) :fragment fragment)))))
    1 (shader [_] {:color [1 0 0]})
    2 (shader [{:keys [x]}] (when (neg? x) {:discard? true}))
    3 (shader [{:keys [z]}] {:depth z})))

(deftest alpha-blends
  (is (= [64 0 0] (color-at (core/render (assoc room :objects [(assoc (wall :wall 3) :blend? true :fragment (shader [_] {:color :red :alpha 0.25}))])) 3 3))))

(deftest an-error-names-the-line-and-the-pixel
  (doseq [fragment [(shader [{:keys [x y]}] (when (and (== x 5.5) (== y 7.5)) (throw (IllegalStateException. "No"))))
                    (fn [{:keys [x y]}] (when (and (== x 5.5) (== y 7.5)) (throw (IllegalStateException. "No"))))]]
    (is (thrown-with-msg? IllegalStateException #"pixel \[5 7\], in shader_test.clj:\d+: No"
          (core/render (assoc room :objects [(wall :wall 2)] :fragment fragment))))))

(deftest targets-are-drawn-first-and-only-when-they-change
  (let [runs (atom 0)
        counted (shader [_] (do (swap! runs inc) {:color [0 1 0]}))
        scene (assoc room
                     :objects [(wall :wall 4)]
                     :targets {:own {:camera {:eye [0 0 1] :target [0 0 0]} :fragment counted} :following {}}
                     :fragment (shader [{:keys [x y] {:keys [own]} :targets}]
                                 {:color [(/ (stored-eye-depth own x y) 10) (stored-color own x y 1) 0]}))
        frame (core/render scene)
        following (core/target frame :following)]
    (is (near? [128 255 0] (color-at frame 3 3) 1))
    (core/render! frame (assoc scene :camera {:eye [0 0 2] :target [0 0 0]}))
    (is (= 256 @runs))
    (is (identical? following (core/target frame :following)))
    (is (near? 6 (core/eye-depth-at following 3 3) 1e-4))
    (is (= [:clean 1] [(:verdict (core/check scene)) (count (core/explain scene 3 3))]))
    (is (re-find #"Did you mean :own" (refusal (core/target frame :owm))))))

(deftest reads-compare-stored-codes-in-the-frames-direction
  (doseq [reversed? [false true]
          :let [frame (core/render (-> (assoc room :objects [(wall :wall 4)]) (dsl/reversed reversed?) (dsl/depth-buffer :unorm16)))
                farther #(+ (stored-depth frame 3 3) (/ (if reversed? (- %) %) 65535.0))]]
    (is (= [false false true] (map #(behind? frame 3 3 (farther %)) [-1 0.4 1])))
    (is (= [1.0 0.0 1.0 1.0] (map (fn [[x z bias]] (visibility frame x 0 z bias)) [[0 -3 0] [0 -5 0] [0 -5 0.1] [9 -5 0]])))))

(deftest frames-are-textures
  (let [red (core/render (assoc room :background :red))
        screen #(assoc room :objects [(assoc (wall :screen 3) :texture %)] :targets {:feed {:background :red :objects []}})]
    (doseq [texture [red (core/image red) {:target :feed}]]
      (is (= [255 0 0] (color-at (core/render (screen texture)) 3 3))))))

(deftest meshes-are-data
  (let [{:keys [positions triangles]} (core/geometry (dsl/cube 2))]
    (is (= [12 #{-1.0 1.0}] [(count triangles) (set (flatten positions))])))
  (let [bent (dsl/deform (dsl/quad 2) (fn [{[x y] :position [u] :uv}] [x y (- -3 u)]))]
    (is (= #{[-1.0 -3.0] [1.0 -4.0]} (set (map (juxt first peek) (:positions bent))))))
  (is (= (core/depth-at (core/render (assoc room :objects [{:mesh {:positions (float-array [-9 -9 -3 9 -9 -3 0 9 -3]) :triangles (int-array [0 1 2])} ::note 1}])) 8 8)
         (core/depth-at (core/render (assoc room :objects [(wall :wall 3)])) 8 8))))
