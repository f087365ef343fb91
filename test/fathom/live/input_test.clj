(ns fathom.live.input-test
  (:require
   [clojure.test :refer [are deftest is testing use-fixtures]]
   [fathom.core :as core]
   [fathom.live.actions :as actions]
   [fathom.live.input :as input]
   [fathom.live.layout :as layout]
   [fathom.live.overlaps :as overlaps]
   [fathom.live.screen :as screen]
   [fathom.live.state :as state]
   [fathom.live.support :refer [close? press redraw settings showing sign size]]
   [fathom.test.support :refer [with-font]]))

(use-fixtures :each #(with-font (%)))

(def start (delay (showing sign)))

(defn- drag [state button [from & points]]
  (let [event #(assoc (zipmap [:x :y] %) :button button)]
    (as-> (input/mouse-pressed state (event from)) it
      (reduce input/mouse-dragged it (map event points))
      (input/mouse-released it {}))))

(deftest keys-change-the-depth-state
  (are [characters path expected] (= expected (get-in (settings (press @start characters)) path))
    "n" [:projection :near] 0.396
    "N" [:projection :near] 0.158
    "F" [:projection :far] 1260.0
    "i" [:projection :far] ##Inf
    "bb" [:depth-buffer :format] :unorm32
    "B" [:depth-buffer :format] :float32
    "c" [:depth-func :compare] :lequal
    "r" [:depth-func :compare] :greater
    "rr" [:projection :clip-range] :minus-one-to-one
    "cr" [:depth-func :compare] :gequal
    "ill" [:depth-buffer :encoding] :log
    "nbru" [:projection :near] 0.25))

(deftest the-keys-suit-every-kind-of-projection
  (doseq [projection [{} {:type :orthographic} {:type :frustum :left -1 :right 1 :bottom -1 :top 1 :near 2}
                      {:type :pinhole :fx 60} {:matrix [[1 0 0 0] [0 1 0 0] [0 0 -1.002 -2] [0 0 -1 0]]}]
          characters ["nnnnnnnnnnnnnnnnnnnnnnnnn" "FFFFFFFFFFFFFFFFFFFFFFFF" "iFi" "lir" "v+wm-" "LN"]]
    (let [{:keys [near far type]} (:projection (settings (press (showing (assoc sign :projection projection)) characters)))]
      (is (or (= :matrix type) (< near far)) (str projection characters)))))

(deftest moving-a-frustums-near-plane-keeps-its-field-of-view
  (let [state (showing (assoc sign :projection {:type :frustum :left -1 :right 1 :bottom -1 :top 1 :near 2}))
        {:keys [right near]} (:projection (settings (press state "nnn")))]
    (is (< 7.9 near 8))
    (is (close? [0.5] [(/ right near)]))))

(deftest reversing-turns-round-what-the-scene-states
  (let [stated (-> (assoc sign :depth-func {:compare :lequal} :preset :opengl) (assoc-in [:depth-buffer :clear] 1))
        {:keys [depth-func depth-buffer projection]} (settings (press (showing stated) "r"))]
    (is (= [:gequal 0 :zero-to-one] [(:compare depth-func) (:clear depth-buffer) (:clip-range projection)]))))

(deftest reversing-keeps-the-picture-of-offsets-ranges-and-passes
  (let [quad (fn [id size own] (merge {:id id :mesh {:shape :quad :size size}} own))
        scene {:viewport (:viewport sign)
               :camera {:eye [1 1 4]}
               :projection {:near 1 :far 20}
               :depth-range {:near 0.2 :far 1}
               :objects [(quad :wall 4 nil)
                         (quad :decal 2 {:polygon-offset {:factor -1 :units -4} :depth-func {:compare :lequal}})
                         (quad :sight 1 {:transform {:translate [0 0 -1]} :depth-range {:near 0 :far 0.2}})]
               :passes [{:shading {:type :none}} {:depth-func {:compare :lequal}}]}
        ids (fn [state]
              (let [frame (core/render (:scene (state/shown (redraw state))))]
                (frequencies (for [x (range 80), y (range 60)] (core/id-at frame x y)))))
        state (showing scene)
        units #(get-in (state/shown (redraw %)) [:scene :objects 1 :polygon-offset :units])]
    (is (every? (ids state) [:wall :decal :sight]))
    (doseq [characters ["r" "rr" "v"]]
      (is (= (ids state) (ids (press state characters))) characters))
    (is (= [4 -4] [(units (press state "r")) (units (press state "rr"))]))
    (testing "an offset that is applied or typed later is turned too"
      (is (= 9 (units (press (state/edit state {[:objects :decal :polygon-offset] {:units -9}}) "r"))))
      (is (= 7 (units (state/with-scene (press state "r") (assoc-in scene [:objects 1 :polygon-offset :units] -7) "")))))))

(deftest the-mouse-moves-the-camera
  (testing "a drag of 300 pixels to the left carries the eye a quarter turn to the right"
    (is (close? [200 0 0] (:eye (:camera (drag @start :left [[310 100] [200 100] [10 100]]))))))
  (testing "a pan keeps what is at the target under the mouse"
    (let [view-height (* 2 200 (Math/tan (Math/toRadians 30)))]
      (is (close? [(/ view-height -4) 0 0] (:target (:camera (drag @start :right [[100 100] [190 100]])))))))
  (is (close? [0 0 224] (:eye (:camera (input/mouse-wheel @start 1)))))
  (is (nil? (:camera (press (input/mouse-wheel @start 1) "0")))))

(deftest a-walk-goes-through-walls-and-stops-with-the-key
  (let [w {:key :w :raw-key \w}
        tick #(input/tick %1 %2 size)
        walked (reduce tick (input/key-pressed @start w) (range 0 2001 100))]
    (is (close? [0 0 (- 200 (* 0.6 200 2.02))] (:eye (:camera walked))))
    (is (= (:camera walked) (:camera (tick (input/key-released walked w) 2100))))
    (is (= (:camera walked) (:camera (tick (input/focus-lost walked) 2100))))))

(deftest a-click-names-a-pixel-from-the-bottom-left
  ;; The 80 by 60 frame is magnified six times, and starts 150 pixels down. At twice the scale, all is doubled.
  (doseq [scale [1 2]
          :let [state (showing sign {:size (mapv #(* scale %) size) :scale scale})
                probe #(:probe (drag state :left (map (partial mapv (partial * scale)) %&)))]]
    (is (= [2 59] (probe [13 153] [14 154])))
    (is (= [79 0] (probe [479 509])))
    (is (nil? (probe [13 153] [40 153])))))

(deftest buttons-and-sliders-are-where-they-are-drawn
  (doseq [window [[800 500] [1920 1080]]
          :let [state (showing sign {:size window})
                marks (screen/marks state)
                {at :at} (first (filter #(= "float32" (:text %)) marks))
                {[left top width height] :box} (first (filter #(= [:plane :near] (:action (:slider %))) marks))
                middle [(+ left (/ width 2)) (+ top (/ height 2))]
                near #(state/setting (drag state :left %&) [:projection :near])]]
    (is (= :float32 (state/setting (drag state :left [at]) [:depth-buffer :format])))
    (is (= [1e-4 1000.0] [(near middle [0 0]) (near middle window)]))
    (is (< 0.3 (near middle) 0.335) "halfway is 0.316, and a pixel is up to 5% of that")))

(deftest the-scale-follows-the-window-and-the-keys-until-nothing-more-fits
  (let [projector (showing sign {:size [1920 1080]})]
    (is (= 1.0 (layout/scale @start)))
    (is (< 1.5 (layout/scale projector) (layout/scale (press projector "]"))))
    (is (= (/ 1080.0 500) (layout/scale (press projector "]]]]]]"))))
    (is (< (layout/scale (press projector "]]]]]][")) 2))
    (is (= 3.0 (double (layout/scale (state/initial {:scale 3})))))))

(deftest a-key-steps-the-camera-through-the-overlaps
  (let [quad (fn [id x size color] {:id id :mesh {:shape :quad :size size} :transform {:translate [x 0 0]} :color color})
        scene {:viewport (:viewport sign)
               :camera {:eye [0 0 9] :target [0 0 20]}
               :objects [(quad :wall 0 40 :blue) (quad :door -12 4 :red) (quad :poster 12 2 :gold)]}
        scanned #(overlaps/with-report % (overlaps/scan-request %) (core/scan (:scene %)))
        worst #(-> (redraw %) state/shown :scene (core/check {:advice? false}) :fights first)
        waiting (press (showing scene) "o")
        first-stop (scanned waiting)
        second-stop (press first-stop "o")]
    (is (= [nil "Scanning for overlaps..."] [(worst waiting) (:notice waiting)]))
    (is (= #{:door :poster} (set (remove #{:wall} (mapcat (comp (juxt :front :back) worst) [first-stop second-stop])))))
    (is (re-find #"^Overlap 2 of 2, .* are coplanar" (:notice second-stop)))
    (is (nil? (overlaps/scan-request second-stop)) "one scan serves for every step")
    (is (= (:camera first-stop) (:camera (press second-stop "o")) (:camera (press second-stop "O"))))
    (is (re-find #"^Clean" (:notice (scanned (press (showing (update scene :objects subvec 1)) "o")))))))

(deftest a-gap-fights-in-the-window-under-the-planes-that-the-scan-assumed
  (let [scene (-> (dissoc sign :projection) (assoc-in [:objects 1 :transform 0 :translate 2] 0.05))
        verdict #(-> (redraw %) state/shown :scene (core/check {:advice? false}) :verdict)
        waiting (press (showing scene) "o")]
    (is (not= :z-fighting (verdict waiting)))
    (is (= :z-fighting (verdict (overlaps/with-report waiting (overlaps/scan-request waiting) (core/scan scene)))))))

(deftest two-sides-share-a-camera-and-nothing-else
  (let [state (-> (press @start "vn") (actions/perform [:turn 20 10]) redraw)
        [left right] (map :settings (get-in state [:drawn :sides]))]
    (is (= (:camera left) (:camera right) (:camera state)))
    (is (= [[0.25 false :unorm16] [0.396 true :float32]]
           (for [{:keys [projection depth-buffer]} [left right]]
             [(:near projection) (:reversed? projection) (:format depth-buffer)])))
    (is (= [{}] (:edits (press state "\tv"))))))

(deftest the-best-advice-waits-for-the-frame-on-show
  (let [report (core/check sign)
        judge #(state/with-reports % {:request (state/judge-request %) :reports [report] :advised? true})
        cured (redraw (judge (press @start "\n")))]
    (is (= :z-fighting (:verdict report)))
    (is (= :clean (:verdict (core/check (:scene (state/shown cured)) {:advice? false}))))
    (testing "advice for an earlier camera is not applied"
      (is (= [{}] (:edits (press (judge @start) "+\n")))))))

(deftest only-a-function-of-time-is-drawn-again-as-the-clock-runs
  (let [run #(-> % (input/tick 1000 size) (input/tick 1100 size))
        moving (showing #(assoc-in sign [:camera :eye 0] %))]
    (is (= (state/draw-request @start) (state/draw-request (run (press @start "h")))))
    (is (= [0.1 0 200] (get-in (settings (run moving)) [:camera :eye])))
    (is (zero? (:time (run (press moving " ")))))))

(deftest a-changed-source-wins-only-where-it-changed
  (let [edited (press @start "nb+")
        nearer (state/with-scene edited (assoc-in sign [:projection :near] 5) "test")]
    (is (= [{[:depth-buffer :format] :unorm24}] (:edits nearer)))
    (is (= (:camera edited) (:camera nearer)))
    (is (nil? (:camera (state/with-scene edited (assoc-in sign [:camera :eye 0] 9) "test"))))))
