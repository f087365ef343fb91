(ns fathom.live.panel
  "Internal. The side panel as marks. A mark with an :action is a button, and one with a :slider is a slider."
  {:no-doc true}
  (:require
   [fathom.live.actions :as actions]
   [fathom.live.curve :as curve]
   [fathom.live.layout :as layout]
   [fathom.live.marks :as marks :refer [card text]]
   [fathom.live.state :as state]
   [fathom.number :as number]
   [fathom.report.words :as words])
  (:import
   (java.util Locale)))

(def ^:private margin 16)
(def ^:private width (- layout/panel-width (* 2 margin)))

(def views
  [[:color "colour"] [:depth "raw"] [:linear-depth "linear"] [:step-size "step"] [:fights "fights"]])

(def ^:private slider-powers
  "The powers of ten at the ends of each slider."
  {:near [-4 3] :far [0 7]})

(defn slider-value
  "The distance that `slider` stands for with the mouse at `x`."
  [{:keys [plane left]} x]
  (let [[low high] (slider-powers plane)]
    (number/round-to (Math/pow 10 (+ low (* (- high low) (-> (/ (- x left) width) (max 0) (min 1))))) 2)))

(defn- slider-share [plane distance]
  (let [[low high] (slider-powers plane)]
    (if (pos? distance)
      (-> (/ (- (Math/log10 distance) low) (- high low)) (max 0) (min 1))
      0)))

(defn- side-color [state]
  (marks/side-colors (:side state)))

(defn- heading [[x y] title key-names]
  [(text [x y] title :dim :font :small)
   (text [(+ x width) y] key-names :faint :font :small :align :right)])

(defn- buttons
  "A row of buttons, each [label chosen? action]."
  [state [x y] entries]
  (let [pitch (/ (+ width 4.0) (count entries))]
    (for [[index [label chosen? action]] (map-indexed vector entries)
          :let [left (+ x (* index pitch))]]
      [(assoc (card [left y (- pitch 4) 22] (if chosen? (side-color state) :button)) :action action)
       (text [(+ left (/ (- pitch 4) 2)) (+ y 11)] label (if chosen? :ground :text) :font :small :align :center)])))

(defn- choice-buttons [state [x y] path label]
  (for [[row values] (map-indexed vector (partition-all 4 (actions/choices path)))]
    (buttons state [x (+ y (* 26 row))]
             (for [value values]
               [(label value) (= value (state/setting state path)) [:choose path value]]))))

(defn- slider [state [x y] plane title key-names]
  (let [distance (state/setting state [:projection plane])
        filled (* width (slider-share plane (or distance 0)))]
    [(heading [x y] title key-names)
     (text [(+ x 80) y] (if distance (number/text distance) "-") :text :font :strong)
     (assoc (marks/rect [(- x 6) (+ y 8) (+ width 12) 18] :panel) :slider {:plane plane :left x})
     (card [x (+ y 15) width 4] :button)
     (card [x (+ y 15) filled 4] (side-color state))
     (marks/dot [(+ x filled) (+ y 17)] 6 :text)]))

(defn- controls [{:keys [view edits] :as state} [x y]]
  (let [at #(vector x (+ y %))]
    [(heading (at 0) "View" "1 - 5")
     (buttons state (at 11) (for [[k label] views] [label (= k view) [:view k]]))
     (slider state (at 50) :near "Near plane" "n / N")
     (slider state (at 88) :far "Far plane" "f / F")
     (heading (at 128) "Format and encoding" "b, l")
     (choice-buttons state (at 139) [:depth-buffer :format] marks/format-name)
     (choice-buttons state (at 165) [:depth-buffer :encoding] name)
     (heading (at 204) "Compare function" "c")
     (choice-buttons state (at 215) [:depth-func :compare] name)
     (heading (at 280) "Set-up" "r, i, v")
     (buttons state (at 291) [["reversed" (state/setting state [:projection :reversed?]) [:reverse]]
                              ["infinite far" (= ##Inf (state/setting state [:projection :far])) [:infinite]]
                              ["side by side" (some? (next edits)) [:split]]])]))

(defn- fight-line [[x y] {:keys [cause] :as fight}]
  [(text [x y] (words/sides fight) :text :font :small :width (- width 80))
   (text [(+ x width) y] (name cause) :dim :font :small :align :right)])

(defn- advice [state [x y]]
  (let [{:keys [verdict summary] [best] :advice} (state/report state)
        settled? (and (:advised? (:judged state)) (state/judged-now? state))]
    (cond
      (= :clean verdict) (marks/paragraph [x (- y 36) width 80] summary :dim :small)
      (state/error state) nil
      (not settled?) (text [x (+ y 10)] "The advice comes once the view is still." :faint :font :small)
      (nil? best) (text [x (+ y 10)] "No fix was found for this view." :dim :font :small)
      :else [(card [x y width 88] :well)
             (marks/paragraph [(+ x 8) (+ y 6) (- width 16) 52] (:summary best) :text :small)
             (assoc (card [(+ x 8) (+ y 60) (- width 16) 22] :button) :action [:advice])
             (text [(+ x (/ width 2)) (+ y 71)] "Apply this fix (Enter)" :clean :font :small :align :center)])))

(defn- grouped [n]
  (String/format Locale/ROOT "%,d" (object-array [n])))

(defn- diagnosis [state [x y]]
  (if-let [{:keys [verdict fights] {:keys [covered wrong tied]} :pixels} (state/report state)]
    [(marks/dot [(+ x 6) (+ y 1)] 6 verdict)
     (text [(+ x 20) y] (words/verdicts verdict) verdict :font :title)
     (when-not (or (state/judged-now? state) (state/error state))
       (text [(+ x width) (+ y 2)] "checking" :faint :font :small :align :right))
     (text [x (+ y 24)] (str (grouped wrong) " wrong, " (grouped tied) " tied of " (number/counted covered "pixel")) :dim
           :font :small :width width)
     (map-indexed #(fight-line [x (+ y 44 (* 17 %1))] %2) (take 2 (filter :visible? fights)))
     (advice state [x (+ y 76)])]
    (text [x y] (if (state/shown state) "Checking..." "No frame yet") :faint :font :title)))

(defn marks
  "The panel's marks, back to front, in nested sequences."
  [{[_ height] :size :keys [drawn] :as state}]
  (let [[_ _ left] (layout/stage state)
        x (+ left margin)
        chart-top 546
        chart-height (- height chart-top margin)]
    [(marks/rect [left 0 layout/panel-width height] :panel)
     (diagnosis state [x 26])
     (controls state [x 206])
     (when (< 70 chart-height)
       [(text [x (- chart-top 11)] "Resolution against distance" :dim :font :small)
        (when (some (comp pos? #(or % 0) :gap) (:fights (state/report state)))
          [(marks/dot [(+ x width -70) (- chart-top 10)] 3.5 :z-fighting)
           (text [(+ x width) (- chart-top 11)] "fight's gap" :dim :font :small :align :right)])
        (curve/chart [x chart-top width chart-height] (:sides drawn) (:fights (state/report state)))])]))

(defn control-at
  "The button or the slider under `point`, or nil."
  [state point]
  (->> (flatten (marks state))
       (filter #(and (or (:action %) (:slider %)) (layout/inside? (:box %) point)))
       first))
