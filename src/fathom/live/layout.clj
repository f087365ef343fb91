(ns fathom.live.layout
  "Internal. Where things are in the window. A box is [x y width height], from the top left.

  The layout is in points, and a point is `scale` pixels. Only the pictures are placed in pixels, to stay sharp."
  {:no-doc true})

(def smallest
  "The size in points into which everything fits."
  [800 500])

(def ^:private comfortable [1150 680])

(def panel-width 320)
(def bar-height 28)
(def ^:private gutter 4)
(def ^:private strip-height 130)

(defn- times-within [[width height] [least-width least-height]]
  (min (/ (double width) least-width) (/ (double height) least-height)))

(defn greatest-scale [{:keys [size]}]
  (times-within size smallest))

(defn scale
  "Returns the pixels to a point. Unless the user has chosen it, it grows with the window."
  [{:keys [size] chosen :scale :as state}]
  (min (or chosen (max 1.0 (times-within size comfortable)))
       (greatest-scale state)))

(defn in-points [state pixels]
  (mapv #(/ % (scale state)) pixels))

(defn in-pixels [state points]
  (mapv #(Math/round (double (* % (scale state)))) points))

(defn window [state]
  (into [0 0] (in-points state (:size state))))

(defn panel [state]
  (let [[_ _ width height] (window state)]
    [(- width panel-width) 0 panel-width height]))

(defn status-bar [state]
  (let [[left _ _ height] (panel state)]
    [0 (- height bar-height) left bar-height]))

(defn chart-strip
  "Returns the box under the pictures that holds the chart, or nil when the panel is tall enough to hold it."
  [state]
  (let [[_ top width] (status-bar state)]
    (when (< (+ top bar-height) 650)
      [0 (- top strip-height) width strip-height])))

(defn stage
  "Returns the box that the pictures share."
  [state]
  (let [[_ bottom width] (or (chart-strip state) (status-bar state))]
    [0 0 width bottom]))

(defn panes
  "Returns the box of each side."
  [{:keys [edits] :as state}]
  (let [[x y width height] (stage state)
        half (/ (- width gutter) 2)]
    (if (next edits)
      [[x y half height] [(- width half) y half height]]
      [[x y width height]])))

(defn inside? [[left top width height] [x y]]
  (and (<= left x) (< x (+ left width)) (<= top y) (< y (+ top height))))

(defn pane-at
  "Returns the number of the side under the mouse, or nil."
  [state mouse]
  (first (keep-indexed #(when (inside? %2 (in-points state mouse)) %1) (panes state))))

(defn picture-size
  "Returns the size in pixels at which to draw a scene that has no viewport."
  [state]
  (mapv #(max 1 %) (subvec (in-pixels state (first (panes state))) 2)))

(defn picture-box
  "Returns the pixels that a picture of `size` takes: centred, and as large as fits."
  [state side [width height]]
  (let [[x y pane-width pane-height] (in-pixels state ((panes state) side))
        zoom (min (/ pane-width width) (/ pane-height height))
        [shown-width shown-height] (map #(max 1 (long (* zoom %))) [width height])]
    [(+ x (quot (- pane-width shown-width) 2)) (+ y (quot (- pane-height shown-height) 2)) shown-width shown-height]))

(defn pixel-at
  "Returns the pixel, from the bottom left, that lies under the mouse in a picture of `size`, or nil."
  [state side [width height :as size] [x y :as mouse]]
  (let [[left top shown-width shown-height :as box] (picture-box state side size)]
    (when (inside? box mouse)
      [(quot (* (- x left) width) shown-width)
       (- height 1 (quot (* (- y top) height) shown-height))])))

(defn pixel-centre
  "Returns where the centre of a pixel of a picture of `size` is, in points."
  [state side [width height :as size] [x y]]
  (let [[left top shown-width shown-height] (picture-box state side size)]
    (in-points state [(+ left (/ (* (+ x 0.5) shown-width) width))
                      (+ top (/ (* (- height y 0.5) shown-height) height))])))
