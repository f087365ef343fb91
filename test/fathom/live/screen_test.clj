(ns fathom.live.screen-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing use-fixtures]]
   [fathom.core :as core]
   [fathom.live.layout :as layout]
   [fathom.live.marks :as marks]
   [fathom.live.panel.curve :as curve]
   [fathom.live.renderer :as renderer]
   [fathom.live.screen :as screen]
   [fathom.live.state :as state]
   [fathom.live.support :refer [press redraw showing sign]]
   [fathom.live.text :as text]
   [fathom.test.support :refer [with-font]])
  (:import
   (fathom.frame Readback)))

(use-fixtures :each #(with-font (%)))

(defn- words [state]
  (str/join " " (keep :text (screen/marks state))))

(def ^:private full (delay (showing sign {:size [1280 760]})))

(deftest the-window-tells-the-set-up-the-verdict-and-the-advice
  (let [report (core/check sign)
        state (state/with-reports @full {:request (state/judge-request @full) :reports [report] :advised? true})]
    (doseq [expected ["16-bit, near 0.25, far 2000" "4 triangles" " ms" "Z-fighting" "sign and wall" "storage"
                      (:summary (first (:advice report)))]]
      (is (str/includes? (words state) expected)))
    (is (not (str/includes? (words state) "checking")))
    (is (str/includes? (words (press state "n")) "checking"))
    (is (str/includes? (words (press state "h")) "apply the best advice"))
    (is (every? marks/colors (keep :color (screen/marks (redraw (press state "vh5"))))))))

(defn- judged [state advised?]
  (let [{:keys [scenes] :as request} (state/judge-request state)]
    (state/with-reports state
      {:request request :reports (mapv #(core/check % {:advice? advised?}) scenes) :advised? advised?})))

(deftest the-window-says-when-it-is-working-on-advice
  (let [working (assoc-in (judged @full false) [:judged :activity] "Trying a fix")]
    (is (str/includes? (words working) "Working on advice... Trying a fix"))
    (is (not (str/includes? (words (press working "n")) "Working")))))

(deftest the-window-names-what-the-planes-cut-away
  (let [state (judged (showing (assoc sign :projection {:near 195 :far 2000})) false)]
    (is (re-find #"near plane cuts .*wall" (words state)))
    (is (not (str/includes? (words state) "Clean ")))))

(deftest a-views-button-has-the-name-that-show-and-image-take
  (is (= (for [view [:color :depth :linear-depth :step-size :fights :normals :ids :overdraw :stencil]] [view (name view)])
         (for [[{[kind view] :action} label] (partition 2 1 (screen/marks @full))
               :when (= :view kind)]
           [view (:text label)]))))

(defn- bounds
  "Returns the left, top, right and bottom of the letters of a text mark."
  [{[x y] :at [_ size :as font] :font :keys [text align]}]
  (let [width (text/width font text)
        left (- x (* width ({:left 0 :center 0.5 :right 1} align)))]
    [left (- y (* 0.45 size)) (+ left width) (+ y (* 0.45 size))]))

(defn- collide? [[left top right bottom] [other-left other-top other-right other-bottom]]
  (and (< left other-right) (< other-left right) (< top other-bottom) (< other-top bottom)))

(def ^:private long-advice
  (str "Move the near plane from 0.25 to 12, which keeps all that the camera sees from half as far away. Then give "
       "the sign a polygon offset with a factor of -2 and -16 units, so that it also holds while the camera moves."))

(deftest nothing-is-cut-off-or-written-over
  (doseq [[[width height :as size] scale] [[[800 500]] [[640 480]] [[1024 768]] [[1920 1080]] [[1920 1080] 4]]
          characters ["5" "v4"]
          :let [state (-> (showing (assoc sign :projection {:near 0.001 :far 205}) {:size size :scale scale})
                          (press characters)
                          redraw
                          (judged false)
                          (update :judged assoc :advised? true)
                          (update-in [:judged :reports] (partial mapv #(assoc % :verdict :z-fighting
                                                                              :advice [{:summary long-advice}])))
                          (assoc :notice (str "Applied: " long-advice)))
                texts (filter :text (screen/marks state))
                probed (-> (assoc state :probe [40 30] :history {:pixel [40 30] :rows (core/explain sign 40 30)})
                           (assoc :help? true))]]
    (testing (str size scale characters)
      (is (= 2 (count (re-seq (re-pattern long-advice) (words state)))))
      (is (every? #(str/includes? (words state) %) ["Resolution against distance" "side by side" "h lists the keys"]))
      (is (empty? (for [mark (filter :text (screen/marks probed))
                        :let [[left top right bottom] (bounds mark)]
                        :when (or (str/ends-with? (:text mark) "...")
                                  (not (and (<= 0 left right width) (<= 0 top bottom height))))]
                    (:text mark))))
      (is (empty? (for [[mark & later] (take-while seq (iterate rest texts))
                        other later
                        :when (collide? (bounds mark) (bounds other))]
                    [(:text mark) (:text other)]))))))

(deftest text-grows-with-the-scale
  (let [sizes (fn [scale] (keep (comp second :font) (screen/marks (showing sign {:size [2560 1520] :scale scale}))))]
    (is (= (* 2.0 (apply min (sizes 1))) (double (apply min (sizes 2)))))))

(deftest pictures-fill-their-panes
  (let [split (redraw (press (showing (dissoc sign :viewport) {:size [1280 760]}) "v"))]
    (doseq [side [0 1]
            :let [{:keys [size] {{:keys [fovy]} :projection} :settings} (state/shown split side)]]
      (is (= (layout/in-pixels split ((layout/panes split) side)) (layout/picture-box split side size)))
      (is (< (abs (- (Math/tan (Math/toRadians 30)) (* (apply / size) (Math/tan (Math/toRadians (/ fovy 2)))))) 1e-9)
          "the scene's 60 degrees go across a tall pane")))
  (is (= [0 150 480 360] (layout/picture-box (showing sign) 0 [320 240])) "a small picture is as wide as the stage"))

(deftest the-captions-say-what-differs
  (is (re-find #"(?s)depth test on.*depth test off" (words (showing sign {:beside {[:depth-func :enabled?] false}}))))
  (is (re-find #"(?s)sign polygon-offset as given.*sign polygon-offset units 4"
               (words (showing sign {:beside {[:objects :sign :polygon-offset] {:units 4}}})))))

(deftest a-pixels-history-lists-both-surfaces
  (let [state (assoc @full :probe [40 30] :history {:pixel [40 30] :rows (core/explain sign 40 30)})]
    (is (re-find #"(?s)Pixel 40, 30.*wall.*sign" (words state)))))

(deftest an-error-lies-over-the-last-good-frame
  (let [marks (screen/marks (assoc-in @full [:errors :draw] "No \u001b[31mgood"))]
    (is (= [:picture "No \\u001b[31mgood"]
           (keep #(or (#{:picture} (:mark %)) (#{"No \\u001b[31mgood"} (:text %))) marks))))
  (is (str/includes? (words (assoc-in (state/initial nil) [:errors :source] "Bad")) "Nothing to show yet")))

(deftest the-curve-is-the-resolution-formula
  (let [{[mapping] :mappings :keys [format]} (state/shown @full)
        step (/ 1.0 65535)
        b (/ (* 2000 0.25) (- 2000 0.25))
        points (curve/points mapping format 300)]
    (is (< 0.25 (ffirst points) 0.26))
    (is (< 1990 (first (peek points)) 2000))
    (is (every? (fn [[d resolution]] (< (abs (dec (/ resolution (/ (* d d step) (+ b (* d step)))))) 1e-9)) points))))

(deftest every-view-is-the-picture-that-the-api-gives
  (let [renderer (renderer/renderer)]
    (doseq [view [:fights :color :depth :linear-depth :step-size :color]
            :let [[{:keys [picture]}] (:sides (renderer/draw! renderer (state/draw-request (assoc @full :view view))))]]
      (is (java.util.Arrays/equals (Readback/pixels picture) (Readback/pixels (core/image (core/render sign) view)))
          (str view)))))

(deftest a-scene-fills-the-pane-unless-it-has-a-shape-of-its-own
  (let [size #(:size (state/shown (showing %)))]
    (is (= [480 660] (size (dissoc sign :viewport))))
    (is (= [80 60] (size sign)))
    (is (= [1280 720] (size {:projection {:fx 900}})))))
