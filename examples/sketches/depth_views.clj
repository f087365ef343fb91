(ns depth-views
  "One frame in four views. The mouse reads a pixel's depth back.

  bin/fathom run examples/sketches/depth_views.clj"
  (:require
   [fathom.core :as fathom]
   [fathom.dsl :as dsl]
   [fathom.live :as live]
   [fathom.live.demo :as demo]
   [fathom.number :as number]
   [quil.core :as q]
   [quil.middleware :as middleware]))

(def width 480)
(def height 300)

(def tiles
  [[:color "color" 0 0]
   [:depth "depth: most of the range is spent before the scene" width 0]
   [:linear-depth "linear-depth: the distance" 0 height]
   [:step-size "step-size: blue is fine, red is coarse" width height]])

(defn scene-at [degrees]
  (-> demo/still-life
      (dsl/viewport width height)
      (dsl/depth-buffer :unorm16)
      (dsl/orbit {:azimuth degrees :elevation 22 :distance 9 :target [0 0.6 0]})))

(defn setup []
  (q/frame-rate 30)
  (q/text-font (q/create-font "SansSerif" 16))
  {:degrees 0 :frame (fathom/render (scene-at 0))})

(defn label [words x y]
  (q/no-stroke)
  (q/fill 16 18 23 225)
  (q/rect x y (+ 16 (q/text-width words)) 26 4)
  (q/fill 226 230 238)
  (q/text words (+ x 8) (+ y 19)))

(defn draw [{:keys [degrees frame]}]
  (fathom/render! frame (scene-at degrees))
  (doseq [[view words left top] tiles]
    (q/image (live/quil-image frame view) left top)
    (label words (+ left 10) (+ top 10)))
  ;; Quil counts rows from the top, and fathom from the bottom.
  (let [x (mod (q/mouse-x) width)
        y (- height 1 (mod (q/mouse-y) height))]
    (when-let [id (fathom/id-at frame x y)]
      (label (str (name id) " stores " (number/text (fathom/depth-at frame x y) 5)
                  ", a distance of " (number/text (fathom/eye-depth-at frame x y) 4))
             10 (- (q/height) 34)))))

(q/defsketch sketch
  :title "The depth views"
  :size [(* 2 width) (* 2 height)]
  :setup setup
  :update #(assoc % :degrees (/ (q/millis) 100.0))
  :draw draw
  :middleware [middleware/fun-mode])
