(ns fathom.check.three-js-test
  "The verdicts against real three.js in Chromium on SwiftShader, which snaps corners to 4 subpixel bits.

  FATHOM_PROOF_SCENES=3000 runs more than the usual 300 scenes, and prints the counts."
  (:require
   [clojure.test :refer [deftest is testing]]
   [fathom.check.scenes :as scenes :refer [plus times]]
   [fathom.core :as fathom]
   [fathom.test.browser :as browser])
  (:import
   (java.util Random)))

(def ^:private viewport {:width 320 :height 180})

(defn- one-of [^Random random choices]
  (nth choices (.nextInt random (count choices))))

(defn- grid
  "Returns a mesh of `columns` by `rows` quads that reaches `across` and `up` either way from `centre`."
  [centre across up [columns rows]]
  {:positions (vec (for [row (range (inc rows)), column (range (inc columns))]
                     (mapv #(double (float %))
                           (plus centre (times (dec (/ (* 2.0 column) columns)) across)
                                 (times (dec (/ (* 2.0 row) rows)) up)))))
   :triangles (vec (for [row (range rows), column (range columns)
                         :let [a (+ column (* row (inc columns))), b (+ a columns 1)]
                         triangle [[a (inc a) (inc b)] [a (inc b) b]]]
                     triangle))})

(defn- layout
  "Returns a surface in the frame of a plane through the origin: its axes, the half sizes of the :back and the :front
  in units of the distance, and the direction of the eye."
  [^Random random kind]
  (let [turn (.nextDouble random 0 (* 2 Math/PI))
        level [(Math/cos turn) 0 (Math/sin turn)]
        ahead [(Math/sin turn) 0 (- (Math/cos turn))]
        toward (fn [normal sideways degrees]
                 (let [angle (Math/toRadians degrees)]
                   (plus (times (Math/cos angle) normal) (times (Math/sin angle) sideways))))
        aside #(scenes/unit (plus (times (.nextDouble random -1 1) %1) (times (.nextDouble random -0.4 0.4) %2)))]
    (case kind
      :sign {:across level :up [0 1 0] :back [0.5 0.35] :front [0.25 0.15]
             :eye (toward (scenes/cross level [0 1 0]) (aside level [0 1 0])
                          (one-of random [0 (.nextDouble random 0 10) (.nextDouble random 0 85) (.nextDouble random 0 85)]))}
      :decal {:across level :up ahead :back [3 3] :front [0.2 0.2]
              :eye (toward [0 1 0] (aside level ahead) (.nextDouble random 5 86))}
      :road {:across level :up ahead :back [4 6] :front [0.1 2.5]
             :eye (toward [0 1 0] (scenes/unit (plus (times -1 ahead) (times (.nextDouble random -0.3 0.3) level)))
                          (.nextDouble random 70 89))})))

(defn- rough-margin
  "Returns about the gap at which a pair starts to fight: one step, a sixteenth of a pixel at its slant, and one float."
  [{:keys [distance near fovy cosine remoteness log?]}]
  (+ (* cosine (if log? (* distance 1e-6) (scenes/step-at 24 near (* 20 distance) distance)))
     (* (Math/sqrt (max 0 (- 1 (* cosine cosine))))
        (/ (* 2 distance (Math/tan (Math/toRadians (/ fovy 2)))) (:height viewport) 16))
     (* 6e-8 remoteness)))

(defn scene
  "Returns the scene numbered `seed`: a red sign, decal or road over a blue surface. Its gap is from a twentieth of the
  margin to twenty times it, or it has a polygon offset that may be too small. One in three is far from the origin."
  [seed]
  (let [random (Random. (hash [:three-js seed]))
        {:keys [across up back front eye]} (layout random (one-of random [:sign :decal :road]))
        normal (scenes/cross across up)
        distance (scenes/log-uniform random 2 400)
        near (/ distance (scenes/log-uniform random 20 5000))
        fovy (one-of random [20 50 75])
        far-off (when (zero? (.nextInt random 3)) (scenes/log-uniform random 1e3 3e5))
        place (times (or far-off distance) (scenes/unit (vec (repeatedly 3 #(.nextGaussian random)))))
        in-vertices? (.nextBoolean random)
        log? (zero? (.nextInt random 8))
        offset (when (and (not log?) (zero? (.nextInt random 5)))
                 {:factor (one-of random [0 -0.02 -0.25 -1]) :units (one-of random [-1 -4 -32])})
        gap (* (if offset (one-of random [0 0.1]) (scenes/log-uniform random 0.05 20))
               (rough-margin {:distance distance :near near :fovy fovy :cosine (scenes/dot normal eye) :log? log?
                              :remoteness (if in-vertices? (or far-off distance) distance)}))
        object (fn [id color [width height] lift]
                 (cond-> {:id id
                          :color color
                          :mesh (grid (plus (times lift normal) (if in-vertices? place [0 0 0]))
                                      (times (* distance width) across) (times (* distance height) up)
                                      (one-of random [[1 1] [1 1] [2 5] [8 8]]))}
                   (not in-vertices?) (assoc :transform {:translate place})))
        objects [(object :back scenes/blue back 0)
                 (cond-> (object :front scenes/red front gap) offset (assoc :polygon-offset offset))]]
    (cond-> {:preset :three-js
             :viewport viewport
             :camera {:eye (plus place (times distance eye)) :target place :up [0 1 0]}
             :projection {:fovy fovy :near near :far (* 20 distance)}
             :objects (if (zero? (.nextInt random 4)) (vec (reverse objects)) objects)}
      log? (assoc :depth-buffer {:encoding :log}))))

(defn- report [scene interpolation]
  (fathom/check (assoc scene :arithmetic {:subpixel-bits 4 :interpolation interpolation}) {:advice? false :threads 1}))

(def ^:private asked (some-> (System/getenv "FATHOM_PROOF_SCENES") parse-long))

(deftest verdicts-hold-in-three-js
  (browser/with-browser
    (let [scenes (mapv scene (range (or asked 300)))
          losses (browser/run "check/losses.js" scenes)]
      (doseq [interpolation [:exact :snapped]
              :let [rows (map (fn [seed scene loss]
                                (let [{:keys [verdict pixels]} (report scene interpolation)]
                                  (assoc loss :seed seed :verdict verdict :wrong (:wrong pixels))))
                              (range) scenes losses)
                    called (group-by :verdict rows)
                    whole (filter (comp zero? :lost) rows)
                    whole-called (frequencies (map :verdict whole))]]
        (when asked
          (println interpolation "called" (update-vals called count) "and of those that lose none" whole-called
                   "and the most that a clean one loses is" (reduce max (map :lost (:clean called)))))
        (testing interpolation
          (testing "nothing that is called clean loses more than 3 pixels"
            (is (= [] (filter #(< 3 (:lost %)) (:clean called)))))
          (testing "at most 3% are called z-fighting and lose none"
            (is (<= (:z-fighting whole-called 0) (* 0.03 (count rows)))))
          (testing "at least half of those that lose none are called clean"
            (is (>= (:clean whole-called 0) (* 0.5 (count whole)))))
          (testing "the scenes lie on both sides of the line"
            (is (< (* 0.25 (count rows)) (count whole) (* 0.75 (count rows))))))))))
