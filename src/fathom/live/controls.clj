(ns fathom.live.controls
  "Internal. The panel's buttons and sliders as marks. One with an :action is a button, and one with a :slider slides."
  {:no-doc true}
  (:require
   [fathom.live.actions :as actions]
   [fathom.live.marks :as marks :refer [card text]]
   [fathom.live.state :as state]
   [fathom.number :as number]))

(def width 296)
(def height 288)

(def ^:private slider-powers
  "The powers of ten at the ends of each slider."
  {:near [-4 3] :far [0 7]})

(defn slider-value
  "Returns the distance that a slider stands for with the mouse at `x`."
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
  "Returns a row of buttons, each [label chosen? action]. They are equally wide if every label then fits."
  [state [x y] entries]
  (let [needs (map #(+ 10 (marks/text-width (first %) :small)) entries)
        row (+ width 4.0)
        pitches (if (<= (* (count needs) (apply max needs)) row)
                  (map (constantly (/ row (count needs))) needs)
                  (map #(+ % (/ (- row (apply + needs)) (count needs))) needs))]
    (for [[[label chosen? action] left pitch] (map vector entries (reductions + x pitches) pitches)]
      [(assoc (card [left y (- pitch 4) 22] (if chosen? (side-color state) :button)) :action action)
       (text [(+ left (/ (- pitch 4) 2)) (+ y 11)] label (if chosen? :ground :text) :font :small :align :center)])))

(defn- choice-buttons [state [x y] path label]
  (for [[row values] (map-indexed vector (partition-all 4 (actions/choices path)))]
    (buttons state [x (+ y (* 25 row))]
             (for [value values]
               [(label value) (= value (state/setting state path)) [:choose path value]]))))

(defn- slider [state [x y] plane title key-names]
  (let [distance (state/setting state [:projection plane])
        filled (* width (slider-share plane (or distance 0)))]
    [(assoc (marks/rect [(- x 6) (+ y 8) (+ width 12) 16] :panel) :slider {:plane plane :left x})
     (heading [x y] title key-names)
     (text [(+ x 80) y] (if distance (number/text distance) "-") :text :font :strong)
     (card [x (+ y 14) width 4] :button)
     (card [x (+ y 14) filled 4] (side-color state))
     (marks/dot [(+ x filled) (+ y 16)] 6 :text)]))

(defn marks
  "Returns the controls, with their top left corner at `x` and `y`."
  [{:keys [view edits] :as state} [x y]]
  (let [at #(vector x (+ y %))]
    [(heading (at 8) "View" "1 - 5")
     (buttons state (at 18) (for [k state/views] [(name k) (= k view) [:view k]]))
     (slider state (at 52) :near "Near plane" "n / N")
     (slider state (at 85) :far "Far plane" "f / F")
     (heading (at 118) "Format and encoding" "b, l")
     (choice-buttons state (at 128) [:depth-buffer :format] marks/format-name)
     (choice-buttons state (at 153) [:depth-buffer :encoding] name)
     (heading (at 187) "Compare function" "c")
     (choice-buttons state (at 197) [:depth-func :compare] name)
     (heading (at 256) "Set-up" "r, i, v")
     (buttons state (at 266) [["reversed" (state/setting state [:projection :reversed?]) [:reverse]]
                              ["infinite far" (= ##Inf (state/setting state [:projection :far])) [:infinite]]
                              ["side by side" (some? (next edits)) [:split]]])]))
