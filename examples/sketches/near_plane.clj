(ns near-plane
  "Z-fighting comes and goes as the near plane slides. Drag across the window to slide it yourself.

  bin/fathom run examples/sketches/near_plane.clj"
  (:require
   [fathom.core :as fathom]
   [fathom.dsl :as dsl]
   [fathom.live :as live]
   [fathom.live.demo :as demo]
   [fathom.number :as number]
   [fathom.precision :as precision]
   [quil.core :as q]
   [quil.middleware :as middleware]))

(def width 960)
(def height 540)

(defn near-at
  "From 0.005 at the left of the slider to 10 at its right, in equal ratios."
  [share]
  (* 0.005 (Math/pow 2000 share)))

(defn scene-at [share]
  (-> demo/avenue (dsl/viewport width height) (dsl/planes (near-at share) 1000)))

(defn setup []
  (q/frame-rate 30)
  (q/text-font (q/create-font "SansSerif" 16))
  {:share 0.0 :frame (fathom/render (scene-at 0.0))})

(defn slide [state]
  (cond-> state
    (not (:by-hand? state)) (assoc :share (- 0.5 (* 0.5 (Math/cos (/ (q/millis) 2000.0)))))))

(defn drag [state {:keys [x]}]
  (assoc state :by-hand? true :share (q/constrain (/ (- x 20.0) (- width 40)) 0.0 1.0)))

(defn draw [{:keys [share frame]}]
  (let [scene (scene-at share)]
    (q/background 24 27 34)
    (q/image (live/quil-image (fathom/render! frame scene)) 0 0)
    (q/no-stroke)
    (q/fill 60 66 80)
    (q/rect 20 (+ height 48) (- width 40) 4)
    (q/fill 226 230 238)
    (q/ellipse (+ 20 (* share (- width 40))) (+ height 50) 14 14)
    (q/text (str "Near plane " (number/text (near-at share) 2) ". At a distance of 60, one step of 16 bits is "
                 (number/text (precision/resolution scene 60) 2) ". The posters stand off by 0.06.")
            20 (+ height 28))))

(q/defsketch sketch
  :title "The near plane"
  :size [width (+ height 70)]
  :setup setup
  :update slide
  :draw draw
  :mouse-pressed drag
  :mouse-dragged drag
  :middleware [middleware/fun-mode])
