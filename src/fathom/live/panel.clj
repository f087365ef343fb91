(ns fathom.live.panel
  "Internal. The side panel as marks: the verdict, the advice, the controls and the chart."
  {:no-doc true}
  (:require
   [fathom.live.layout :as layout]
   [fathom.live.marks :as marks :refer [card text]]
   [fathom.live.panel.controls :as controls]
   [fathom.live.panel.curve :as curve]
   [fathom.live.panel.widgets :refer [width]]
   [fathom.live.state :as state]
   [fathom.number :as number]
   [fathom.report.words :as words]))

(def ^:private margin (/ (- layout/panel-width width) 2))
(def ^:private fight-pitch 16)

(defn- fight-line [[x y] {:keys [cause] :as fight}]
  [(text [x y] (words/sides fight) :text :font :small :width (- width 8 (marks/text-width (name cause) :small)))
   (text [(+ x width) y] (name cause) :dim :font :small :align :right)])

(defn- advice-text
  "Returns the :words of the advice card and their :color, and whether there is a fix to :apply?."
  [{:keys [judged] :as state}]
  (let [{:keys [summary] :as report} (state/report state)
        best (words/best-advice report)]
    (cond
      (words/all-clean? report) {:words summary :color :dim}
      (state/error state) nil
      (state/advising? state) {:words (str "Working on advice... " (:activity judged)) :color :accent}
      (not (state/judged-now? state)) {:words "The advice comes once the view is still." :color :faint}
      (nil? best) {:words "No fix was found for this view." :color :dim}
      :else {:words (:summary best) :color :text :apply? true})))

(defn- fights-and-advice
  "Returns the worst fights, and under them the advice. Long advice takes the place of the lesser fights."
  [state [x top _ height]]
  (let [{:keys [words color apply?]} (advice-text state)
        padding (if apply? 38 12)
        advice #(marks/paragraph [(+ x 8) (+ %1 6) (- width 16) (- %2 padding)] words color :small)
        wanted (max 72 (+ padding (second (:size (advice 0 1000)))))
        fights (take (min 3 (quot (- height wanted 4) fight-pitch)) (filter :visible? (:fights (state/report state))))
        card-top (+ top 4 (* fight-pitch (count fights)))
        bottom (+ top height)]
    [(map-indexed #(fight-line [x (+ top (* fight-pitch (+ %1 0.5)))] %2) fights)
     (when words
       [(card [x card-top width (- bottom card-top)] :well)
        (:marks (advice card-top (- bottom card-top)))])
     (when apply?
       [(assoc (card [(+ x 6) (- bottom 28) (- width 12) 22] :button) :action [:advice])
        (text [(+ x (/ width 2)) (- bottom 17)] "Apply this fix (Enter)" :clean :font :small :align :center)])]))

(defn- diagnosis [state [x top _ height]]
  (if-let [{{:keys [covered wrong tied]} :pixels :as report} (state/report state)]
    (let [[headline color] (marks/headline report)]
      [(marks/dot [(+ x 6) (+ top 21)] 6 color)
       (text [(+ x 20) (+ top 20)] headline color :font (if (< (count headline) 17) :title [:bold 15]))
       (when-not (or (state/judged-now? state) (state/error state))
         (text [(+ x width) (+ top 22)] "checking" :faint :font :small :align :right))
       (:marks (marks/paragraph [x (+ top 35) width 16]
                                (str (number/whole wrong) " wrong, " (number/whole tied) " tied of "
                                     (number/counted covered "pixel"))
                                :dim :small))
       (fights-and-advice state [x (+ top 52) width (- height 52)])])
    (text [x (+ top 20)] (if (state/shown state) "Checking..." "No frame yet") :faint :font :title)))

(defn- controls-top
  "Returns where the controls start. It depends on the window alone, so that no button moves from under the mouse."
  [state]
  (let [[_ _ _ height] (layout/panel state)
        spare (- height controls/height 8)]
    (if (layout/chart-strip state) spare (min 250 (- spare 150)))))

(defn- controls-and-diagnosis [state]
  (let [x (+ (first (layout/panel state)) margin)
        top (controls-top state)]
    [(diagnosis state [x 0 width (- top 3)])
     (controls/marks state [x top])]))

(defn- chart-box [state]
  (if-let [[left top strip-width height] (layout/chart-strip state)]
    [(+ left margin) (+ top 2) (- strip-width margin margin) (- height 8)]
    (let [[left _ _ height] (layout/panel state)
          top (+ (controls-top state) controls/height 6)]
      [(+ left margin) top width (min 320 (- height top margin))])))

(defn marks
  "Returns the panel's marks, back to front, in nested sequences."
  [state]
  [(marks/rect (layout/panel state) :panel)
   (some-> (layout/chart-strip state) (marks/rect :panel))
   (controls-and-diagnosis state)
   (curve/chart (chart-box state) (get-in state [:drawn :sides]) (:fights (state/report state)))])

(defn control-at
  "Returns the button or the slider at `point`, or nil."
  [state point]
  (->> (flatten [(controls-and-diagnosis state) (controls/own-marks state)])
       (filter #(and (or (:action %) (:slider %)) (layout/inside? (:box %) point)))
       last))
