(ns fathom.live.panel.widgets
  "Internal. Buttons and sliders as marks. A mark with an :action is a button, and one with a :slider slides."
  {:no-doc true}
  (:require
   [fathom.live.marks :as marks :refer [card text]]
   [fathom.live.params :as params]
   [fathom.number :as number]))

(def width 296)

(defn- side-color [state]
  (marks/side-colors (:side state)))

(defn heading [[x y] title key-names]
  [(text [x y] title :dim :font :small)
   (text [(+ x width) y] key-names :faint :font :small :align :right)])

(defn buttons
  "Returns a row of buttons, each [label chosen? action]. They are equally wide if every label then fits."
  [state [x y] entries]
  (let [needs (map #(+ 10 (marks/text-width (first %) :small)) entries)
        row (+ width 4.0)
        pitches (if (or (<= (* (count needs) (apply max needs)) row) (< row (apply + needs)))
                  (map (constantly (/ row (count needs))) needs)
                  (map #(+ % (/ (- row (apply + needs)) (count needs))) needs))]
    (for [[[label chosen? action] left pitch] (map vector entries (reductions + x pitches) pitches)]
      [(assoc (card [left y (- pitch 4) 22] (if chosen? (side-color state) :button)) :action action)
       (text [(+ left (/ (- pitch 4) 2)) (+ y 11)] label (if chosen? :ground :text)
             :font :small :align :center :width (- pitch 4))])))

(defn slider
  "Returns a slider over a `range` of fathom.live.params. Its :action gets the value as a last item."
  [state [x y] {:keys [title value range action key-names length] :or {length width}}]
  (let [filled (* length (params/share range (if (number? value) value 0)))]
    [{:mark :area :box [(- x 6) (+ y 8) (+ length 12) 16] :slider {:range range :action action :left x :length length}}
     (text [x y] title :dim :font :small :width (- length 60))
     (when key-names (text [(+ x length) y] key-names :faint :font :small :align :right))
     (text [(+ x (min (- length 52) (max 80 (+ 10 (marks/text-width title :small))))) y]
           (if (number? value) (number/text value) "-") :text :font :strong)
     (card [x (+ y 14) length 4] :button)
     (card [x (+ y 14) filled 4] (side-color state))
     (marks/dot [(+ x filled) (+ y 16)] 6 :text)]))

(defn slid
  "Returns the action of a slider with the mouse at `x`."
  [{:keys [range action left length]} x]
  (conj action (params/at-share range (/ (- x left) (double length)))))
