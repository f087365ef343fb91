(ns fathom.live.screen-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [deftest is]]
   [fathom.core :as core]
   [fathom.live.curve :as curve]
   [fathom.live.marks :as marks]
   [fathom.live.renderer :as renderer]
   [fathom.live.screen :as screen]
   [fathom.live.state :as state]
   [fathom.live.support :refer [press redraw showing sign]])
  (:import
   (fathom.frame Readback)))

(defn- words [state]
  (str/join "\n" (keep :text (screen/marks state))))

(def ^:private full (delay (showing sign {:size [1280 760]})))

(deftest the-window-tells-the-set-up-the-verdict-and-the-advice
  (let [report (core/check sign)
        state (state/with-reports @full (state/judge-request @full) [report] true)]
    (doseq [expected ["16-bit, near 0.25, far 2000" "4 triangles" " ms" "Z-fighting" "sign and wall" "storage"
                      (:summary (first (:advice report)))]]
      (is (str/includes? (words state) expected)))
    (is (not (str/includes? (words state) "checking")))
    (is (str/includes? (words (press state "n")) "checking"))
    (is (str/includes? (words (press state "h")) "apply the best advice"))
    (is (every? marks/colors (keep :color (screen/marks (redraw (press state "vh5"))))))))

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
    (is (= [320 240] (size (dissoc sign :viewport))))
    (is (= [80 60] (size sign)))
    (is (= [1280 720] (size {:projection {:fx 900}})))))
