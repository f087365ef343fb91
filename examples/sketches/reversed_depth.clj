(ns reversed-depth
  "Two float32 buffers under one moving camera. Only the reversed one has its precision where it is needed.

  bin/fathom run examples/sketches/reversed_depth.clj"
  (:require
   [fathom.core :as fathom]
   [fathom.dsl :as dsl]
   [fathom.live :as live]
   [fathom.live.demo :as demo]
   [fathom.number :as number]
   [fathom.precision :as precision]
   [quil.core :as q]
   [quil.middleware :as middleware]))

(def width 560)
(def height 350)

(defn standard [seconds]
  (-> (demo/fly-by seconds) (dsl/viewport width height) (dsl/planes 0.0002 1000) (dsl/depth-buffer :float32)))

(def set-ups
  [["Standard" standard]
   ["Reversed" (comp dsl/reversed standard)]])

(defn setup []
  (q/frame-rate 30)
  (q/text-font (q/create-font "SansSerif" 17))
  {:seconds 0 :frames (mapv (fn [[_ scene-at]] (fathom/render (scene-at 0))) set-ups)})

(defn draw [{:keys [seconds frames]}]
  (q/background 24 27 34)
  (q/fill 226 230 238)
  (doseq [[left frame [title scene-at]] (map vector [0 (+ width 4)] frames set-ups)
          :let [scene (scene-at seconds)]]
    (q/image (live/quil-image (fathom/render! frame scene)) left 0)
    (q/text (str title " float32: one step at a distance of 60 is " (number/text (precision/resolution scene 60) 2))
            (+ left 14) (+ height 26))))

(q/defsketch sketch
  :title "Standard and reversed depth"
  :size [(+ width 4 width) (+ height 40)]
  :setup setup
  :update #(assoc % :seconds (/ (q/millis) 1000.0))
  :draw draw
  :middleware [middleware/fun-mode])
