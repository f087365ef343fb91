(ns fathom.live.support
  "A small scene, and the viewer's steps taken by hand, with no window and no threads."
  (:require
   [fathom.live.input :as input]
   [fathom.live.renderer :as renderer]
   [fathom.live.state :as state]))

(def sign
  "A sign 0.5 before a wall at 200, where a step is 2.4. The wall is drawn first, so it wins the ties."
  {:viewport {:width 80 :height 60}
   :camera {:eye [0 0 200] :target [0 0 0]}
   :projection {:near 0.25 :far 2000}
   :depth-buffer {:format :unorm16}
   :objects [{:id :wall :mesh {:shape :quad :size 150} :transform {:rotate [0 10 0]} :color [0 0 1]}
             {:id :sign :mesh {:shape :quad :size 80} :transform [{:translate [0 0 0.5]} {:rotate [0 10 0]}]
              :color [1 0 0]}]})

(def size
  "A window with one pixel to a point, and a stage of 480 by 660."
  [800 688])

(defn redraw [state]
  (assoc state :drawn (renderer/draw! (renderer/renderer) (state/draw-request state))))

(defn showing
  "Returns the state of a window that has drawn `scene`."
  ([scene] (showing scene nil))
  ([scene options]
   (-> (state/initial (merge {:size size} options))
       (state/follow scene options)
       (state/with-scene scene "test")
       redraw)))

(defn press
  "`state` after each of `characters` is typed, as Quil reports it."
  [state characters]
  (reduce (fn [state character]
            (let [event {:key (if (= \space character) :space (keyword (str character))) :raw-key character}]
              (-> state (input/key-pressed event) (input/key-released event))))
          state
          characters))

(defn settings
  "The active side's settings, once what `state` asks for is drawn."
  [state]
  (:settings (state/shown (redraw state))))

(defn close? [expected actual]
  (every? #(< (abs %) 1e-9) (map - expected actual)))
