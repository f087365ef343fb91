(ns fathom.advice-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.advice.scenes :as cases]
   [fathom.check.scenes :as scenes :refer [sign-on-wall]]
   [fathom.core :as fathom]
   [fathom.precision :as precision]))

(defn- verdict [scene patch]
  (:verdict (fathom/check (fathom/patch scene patch) {:advice? false})))

(defn- pixels-of [scene id]
  (let [frame (fathom/render scene)]
    (count (for [x (range (:width frame)), y (range (:height frame)) :when (= id (fathom/id-at frame x y))] x))))

(defn- proven
  "The names of the fixes for `scene`, after seeing for each that the whole :sign shows."
  [scene]
  (let [{:keys [advice]} (fathom/check scene)]
    (doseq [{:keys [fix patch opengl three-js] :as item} advice
            :let [fixed (fathom/patch scene patch)
                  shown (pixels-of fixed :sign)]]
      (testing fix
        (is (= {:verdict :clean :wrong 0 :clipped 0} (select-keys item [:verdict :wrong :clipped])))
        (is (= (pixels-of (fathom/patch fixed {[:objects :wall] nil}) :sign) shown))
        (is (pos? shown))
        (is (not-any? str/blank? [opengl three-js]))))
    (map :fix advice)))

(deftest every-planted-fight-gets-fixes-that-work
  (doseq [[cause fix] {:storage :move :coplanar :polygon-offset :state :depth-state}, seed (range 4)]
    (is (some #{fix} (proven (scenes/planted cause seed))) (str cause seed))))

(deftest a-model-far-from-the-origin-is-recentred
  (testing "objects that are placed there by their matrices can also be drawn relative to the camera"
    (is (= [:recentre :camera-relative] (take 2 (proven cases/far-by-matrices)))))
  (testing "vertices that lie there can also be transformed in doubles"
    (is (= [:recentre :float64] ((juxt first last) (proven cases/far-by-vertices)))))
  (let [{:keys [summary patch]} (first (:advice (fathom/check cases/far-by-vertices)))
        near-origin (sign-on-wall {:distance 10 :gap 0.01 :slant 30} (dissoc cases/far-by-vertices :camera :objects))]
    (is (str/includes? summary "770,000 from the origin (770 km"))
    (testing "and is then drawn as if it had been built at the origin, through the same camera"
      (is (= (pixels-of near-origin :sign) (pixels-of (fathom/patch cases/far-by-vertices patch) :sign))))))

(deftest a-root-cause-leads-even-where-it-needs-a-second-fix
  (doseq [near [0.0005 0.002 0.005]
          :let [scene (assoc-in cases/far-by-vertices [:projection :near] near)
                [{:keys [fixes holds verdict]}] (:advice (fathom/check scene))]]
    (is (= [:recentre :moving :clean] [(first fixes) holds verdict]) (str near))))

(deftest two-passes-get-one-matrix-order
  (let [[{:keys [fix patch holds]}] (:advice (fathom/check cases/prepass))]
    (is (= [:matrix-order {[:passes 1 :arithmetic :matrices] :separate} :moving] [fix patch holds]))))

(deftest faces-that-lie-back-to-back-are-culled
  (testing "and nothing else will do, since an offset would show one face from both sides"
    (is (= [:cull] (proven cases/card))))
  (testing "two that look the same way are not, even where a backdrop would fill the hole"
    (let [scene (-> (assoc-in cases/card [:objects 0] (scenes/quad :sign scenes/red [0 0 0] [-0.5 0 0] [0 0.5 0]))
                    (update :objects conj (scenes/quad :sky [0 1 0] [0 0 -9] [40 0 0] [0 40 0])))]
      (is (= [:polygon-offset :move] (proven scene))))))

(deftest the-far-side-of-a-solid-is-no-root-cause
  (let [scene (assoc cases/distant-sign :objects [(scenes/quad :lid scenes/red [0 0 0.08] [3 0 0] [0 2 0])
                                                  (scenes/quad :base scenes/blue [0 0 0] [-2.8 0 0] [0 1.8 0])])]
    (is (= [:near-plane :cull] (take 2 (map :fix (:advice (fathom/check scene))))))))

(deftest faces-are-pushed-behind-their-outlines
  (let [[{:keys [fix patch]}] (:advice (fathom/check cases/outlines))]
    (is (= [:polygon-offset [[:objects :wall :polygon-offset]]] [fix (keys patch)]))
    (is (every? pos? (mapcat vals (vals patch))))))

(deftest depth-from-a-shader-ignores-offsets
  (testing "so the offset goes into the shader, and no larger one is advised"
    (is (= [:offset-in-shader :reversed-float :move] (proven cases/offset-under-log))))
  (testing "and log depth is not advised where it would undo an offset, even one out of view"
    (let [road (assoc (scenes/quad :road [0 1 0] [0 -5 900] [1 0 0] [0 0 1]) :polygon-offset {:factor -1 :units -1})]
      (is (some #{:log-depth} (proven cases/distant-sign)))
      (is (not-any? #{:log-depth} (proven (update cases/distant-sign :objects conj road)))))))

(deftest a-phone-games-far-terrain
  (let [scene (sign-on-wall {:distance 200 :gap 0.5 :slant 20}
                            {:projection {:near 0.25} :depth-buffer {:format :unorm16}})
        report (fathom/check scene)]
    (is (< 2.405 (precision/resolution scene 200) 2.415))
    (is (= [:z-fighting :storage] [(:verdict report) (:cause (first (:fights report)))]))
    (is (= :clean (verdict scene {[:depth-buffer :format] :unorm24})))
    (is (= [:near-plane :more-bits :reversed-float :log-depth] (take 4 (proven scene))))))

(deftest a-sign-before-a-slanted-wall-at-500
  (let [scene (sign-on-wall {:distance 500 :gap 0.05 :slant 10})]
    (doseq [patch [{} {[:depth-buffer :format] :float32} {[:projection :far] 600} {[:projection :reversed?] true}]]
      (is (= :z-fighting (verdict scene patch)) (str patch)))
    (doseq [patch [{[:projection :near] 10} {[:projection :reversed?] true [:depth-buffer :format] :float32}]]
      (is (= :clean (verdict scene patch)) (str patch)))
    (is (= [:near-plane :reversed-float :log-depth :polygon-offset :move :depth-slices] (proven scene)))))

(deftest the-far-plane-is-advised-only-where-it-helps
  (testing "pulling it in from 2000 to 10 gains 1% at 5"
    (let [scene (sign-on-wall {:distance 5 :gap 1e-5})]
      (is (< 1.009
             (/ (precision/resolution scene 5) (precision/resolution (assoc-in scene [:projection :far] 10) 5))
             1.011))
      (is (= [:near-plane] (filter #{:near-plane :far-plane} (proven scene))))))
  (testing "in a parallel view the step is in proportion to it"
    (let [lens {:type :orthographic :left -4 :right 4 :bottom -3 :top 3 :far 5000}]
      (is (= :far-plane (first (proven (sign-on-wall {:distance 5 :gap 0.004 :slant 20}
                                                     {:projection lens :depth-buffer {:format :unorm16}}))))))))

(deftest the-near-plane-of-a-frustum-or-a-matrix-keeps-the-field-of-view
  (doseq [projection [{:type :frustum :left -0.08 :right 0.07 :bottom -0.05 :top 0.06 :near 0.1 :far 2000}
                      {:type :matrix :matrix [[1.3 0 0 0] [0 1.7 0 0] [0 0 -1.0001 -0.20001] [0 0 -1 0]]}]
          :let [scene (assoc (sign-on-wall {:distance 500 :gap 0.05 :slant 10}) :projection projection)
                report (fathom/check scene)]]
    (is (= [:near-plane :reversed-float] (take 2 (proven scene))))
    (doseq [{:keys [patch]} (take 2 (:advice report))]
      (is (= (get-in report [:pixels :covered])
             (get-in (fathom/check (fathom/patch scene patch)) [:pixels :covered]))))))

(deftest decals-that-lie-exactly-in-a-wall
  (let [scene (sign-on-wall {:distance 10 :gap 0 :slant 35} {:depth-buffer {:format :unorm16}})]
    (is (= [:polygon-offset :move] (proven scene)))
    (is (= {[:objects :sign :polygon-offset] {:factor -1 :units -1}} (:patch (first (:advice (fathom/check scene)))))))
  (testing "in layers"
    (let [scene (update (sign-on-wall {:distance 10 :gap 0}) :objects conj
                        (scenes/quad :sticker [0 1 0] [0 0 -10] [1 0 0] [0 1 0]))
          [{:keys [fix patch]}] (:advice (fathom/check scene))]
      (is (= :polygon-offset fix))
      (is (= :sticker (fathom/id-at (fathom/render (fathom/patch scene patch)) 48 36))))))

(deftest decals-sink-after-a-move-to-reversed-depth
  (let [scene (-> (sign-on-wall {:distance 10 :gap 0 :slant 35}
                                {:projection {:reversed? true} :depth-buffer {:format :float32}})
                  (fathom/patch {[:objects :sign :polygon-offset] {:factor -2 :units -4}}))
        {:keys [fights advice]} (fathom/check scene)]
    (is (= [[:sign :wall :state]] (map (juxt :front :back :cause) fights)))
    (is (= [{[:objects :sign :polygon-offset] {:factor 2 :units 4}}] (map :patch advice)))
    (testing "three.js turns the sign round by itself"
      (is (str/includes? (:opengl (first advice)) "glPolygonOffset(2, 4)"))
      (is (str/includes? (:three-js (first advice)) "polygonOffsetFactor: -2, polygonOffsetUnits: -4")))))

(deftest an-offset-that-reaches-too-far-is-cut-back
  (let [scene (fathom/patch (sign-on-wall {:distance 10 :gap 0.1 :slant 35})
                            {[:objects :wall :polygon-offset] {:factor -30 :units -1}})]
    (is (= [:polygon-offset] (proven scene)))))

(deftest reversing-depth-turns-every-offset-and-compare-round
  (let [scene (-> (sign-on-wall {:distance 500 :gap 0.05 :slant 10})
                  (update :objects conj (scenes/quad :near-wall [0 1 0] [0.1 0 -0.2] [0.02 0 0] [0 0.02 0])
                          (assoc (scenes/quad :decal [1 1 0] [0.1 0 -0.2] [0.01 0 0] [0 0.01 0])
                                 :polygon-offset {:factor -1 :units -8} :depth-func {:compare :lequal})))
        [{:keys [fix patch]}] (:advice (fathom/check scene))]
    (is (= :reversed-float fix))
    (is (= [{:factor 1 :units 8} :gequal]
           (map patch [[:objects :decal :polygon-offset] [:objects :decal :depth-func :compare]])))))

(deftest fixes-are-combined-when-one-is-not-enough
  (let [scene (sign-on-wall {:distance 10 :gap 0 :slant 35} {:depth-func {:compare :greater}})]
    (is (= [:combined] (proven scene)))
    (is (= [:depth-state :polygon-offset] (:fixes (first (:advice (fathom/check scene))))))))

(def ^:private house
  "One mesh, in which a red face lies in a blue one. It also has a face out of their plane."
  (let [[wall sign] (map (comp :positions :mesh) (:objects cases/decal))]
    {:id :house
     :mesh {:positions (conj (into wall sign) [0 9 -9])
            :triangles [[0 1 2] [0 2 3] [4 5 6] [4 6 7] [2 3 8]]
            :colors (into (vec (repeat 4 scenes/blue)) (repeat 5 scenes/red))}}))

(deftest a-mesh-that-overlaps-itself-is-not-sent-to-a-command-that-refuses-scenes
  (let [report (fathom/check (assoc cases/decal :objects [house]))]
    (is (= [:z-fighting [] [[:house :house]]] ((juxt :verdict :advice #(map (juxt :front :back) (:fights %))) report)))
    (is (re-find #"Take the overlap out of its mesh\.$" (:summary report))))
  (testing "while a fight beside it still gets its fix"
    (let [objects [house
                   (scenes/quad :wall scenes/blue [-3 0 -5] [0.7 0 0] [0 2 0])
                   (scenes/quad :sign scenes/red [-3 0 -5] [0.5 0 0] [0 1.5 0])]
          [{:keys [patch verdict summary]} & others] (:advice (fathom/check (assoc cases/decal :objects objects)))]
      (is (= [[[:objects :sign :polygon-offset]] :z-fighting nil] [(keys patch) verdict others]))
      (is (str/includes? summary "house overlaps itself. Take the overlap out")))))
