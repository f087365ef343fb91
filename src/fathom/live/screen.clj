(ns fathom.live.screen
  "Internal. The whole window as marks: the pictures, what lies over them, the status bar and the panel."
  {:no-doc true}
  (:require
   [fathom.live.history :as history]
   [fathom.live.layout :as layout]
   [fathom.live.marks :as marks :refer [card text]]
   [fathom.live.panel :as panel]
   [fathom.live.panel.controls :as controls]
   [fathom.live.params :as params]
   [fathom.live.source :as source]
   [fathom.live.state :as state]
   [fathom.number :as number]
   [fathom.report.words :as words]))

(def ^:private help
  [["drag, arrows" "orbit, or look around in a walk"]
   ["right or shift drag" "pan"]
   ["wheel, + -" "zoom, or set the pace of a walk"]
   ["w a s d q e" "walk; shift runs"]
   ["m" "switch between orbit and walk"]
   ["o O" "go to the next overlap, or the one before"]
   ["0" "back to the scene's camera"]
   ["click, x" "show and hide a pixel's history"]
   ["1 to 9" "the views, in the order of their buttons"]
   ["n N, f F" "near and far plane: out, in"]
   ["i, r" "infinite far plane, reversed depth"]
   ["b, l, c" "next format, encoding, compare"]
   ["v, Tab" "side by side, the other side"]
   ["Enter" "apply the best advice"]
   ["u" "undo this side's changes"]
   ["p" "save a picture"]
   ["Space" "pause the time"]
   ["] [" "larger and smaller text"]
   ["h, Esc" "hide this help, close the window"]])

(def ^:private legends
  {:depth "Window depth as stored: 0 is black, 1 is white"
   :linear-depth "Distance: the nearest is black"
   :step-size "Step as a share of distance: blue 1e-7, red 0.01"
   :normals "The normal in the world: x is red, y is green, z is blue"
   :ids "A colour for each object"
   :overdraw "Fragments that passed: blue is 1, red is 8 or more"
   :stencil "A colour for each stencil value: black is 0"})

(def ^:private fight-colors
  [[:wrong "wrong"] [:coplanar "coplanar"] [:tied "tied"] [:edge "edge"] [:unseen "look alike"] [:clipped "clipped"]])

(defn- inset [[left top width height]]
  [(+ left 10) (+ top 10) (- width 20) (- height 20)])

(defn- fights-legend [[left top _ height]]
  (let [lefts (reductions + (+ left 14) (map #(+ 22 (marks/text-width (second %) :small)) fight-colors))
        y (+ top height -12)]
    [(card [left (- y 12) (- (last lefts) left 4) 24] :plate)
     (for [[x [color label]] (map vector lefts fight-colors)]
       [(marks/dot [x y] 4 color)
        (text [(+ x 9) y] label :text :font :small)])]))

(defn- captions
  "Returns what stands at the foot of the pictures: the legend of the view, and above it any notice or warning."
  [{:keys [drawn notice] :as state}]
  (let [view (get-in drawn [:request :view])
        box (cond-> (inset (layout/stage state)) (controls/own-marks state) (update 2 #(max 150 (- % 330))))]
    [(when (= :fights view) (fights-legend box))
     (marks/plates (cond-> box (= :fights view) (update 3 - 28))
                   :bottom
                   [[(legends view) :text :small]
                    (if notice [notice :text :body] [(first (:warnings (state/shown state))) :at-risk :small])])]))

(defn- crosshair [[x y]]
  (for [[color weight] [[:ground 4] [:text 2]]
        [across down] [[1 0] [-1 0] [0 1] [0 -1]]]
    (marks/line [[(+ x (* 4 across)) (+ y (* 4 down))] [(+ x (* 12 across)) (+ y (* 12 down))]] color weight)))

(defn- distinction
  "Returns the words that tell the side `index` from the other."
  [{:keys [edits params beside title] :as state} index]
  (let [values (assoc (:settings (state/shown state index)) :params (params/values params (edits index)))]
    (cond
      (not beside) (marks/differences edits #(get (edits index) % (get-in values %)))
      (zero? index) title
      (:target beside) (str "the target " (marks/value-text (:target beside)))
      :else (source/title (:source beside)))))

(defn- pane [{:keys [edits probe side] :as state} index [x _ width height]]
  (when-let [{:keys [picture size settings]} (state/shown state index)]
    (let [report (state/report state index)
          split? (next edits)
          pixels (layout/picture-box state index size)
          ;; The labels stand above the picture where there is room, and over it where there is not.
          top (max 0 (- (second (layout/in-points state pixels)) 100))
          box [x top width (- height top)]]
      [{:mark :picture :picture picture :pixels pixels}
       (when (and split? (= side index)) (marks/rect [x top width 3] (marks/side-colors index)))
       (marks/plates (inset box) :top
                     [[(marks/set-up settings) (if split? (marks/side-colors index) :text) :body]
                      [(when split? (distinction state index)) (marks/side-colors index) :strong]
                      (when (and split? report) (conj (marks/headline report) :strong))
                      [(some-> report words/clipping) :at-risk :small]])
       (when (and probe (state/probe-request state))
         (crosshair (layout/pixel-centre state index size probe)))])))

(defn- help-card [state]
  (let [[_ _ window-width window-height] (layout/window state)
        [keys-width words-width] (for [column [first second]]
                                   (reduce max (map #(marks/text-width (column %) :body) help)))
        [width height] [(+ keys-width words-width 58) (+ 28 (* 22 (count help)))]
        left (max 10 (/ (- window-width layout/panel-width width) 2))
        top (/ (- window-height height) 2)]
    [(card [left top width height] :well)
     (for [[row [key-names meaning]] (map-indexed vector help)
           :let [y (+ top 25 (* 22 row))]]
       [(text [(+ left 20 keys-width) y] key-names :accent :align :right)
        (text [(+ left 38 keys-width) y] meaning :text)])]))

(defn- error-title [{:keys [drawn errors]}]
  (cond
    (not drawn) "Nothing to show yet"
    (some errors [:source :draw]) "Showing the last good frame"
    (:judge errors) "This frame could not be checked"
    (:probe errors) "This pixel could not be explained"
    (:scan errors) "This scene could not be scanned"
    :else "The picture was not saved"))

(defn- error-card [state message]
  (let [[_ _ width height] (layout/stage state)
        {:keys [marks size]} (marks/paragraph [26 110 (- width 52) (- height 132)] message :text :body)]
    [(card [10 76 (- width 20) (+ 46 (second size))] :alarm)
     (text [26 96] (error-title state) :z-fighting :font :strong)
     marks]))

(defn- status-bar [{:keys [drawn title walk? paused? time] :as state}]
  (let [[_ top width height :as box] (layout/status-bar state)
        y (+ top (/ height 2))
        facts (str (when (:timed? drawn)
                     (str (when paused? "paused at ") (number/whole time) " s    "))
                   (when drawn
                     (str (number/counted (:triangles (state/shown state)) "triangle") "    "
                          (number/text (:millis drawn) 2) " ms")))
        room (- width 40 (marks/text-width facts :small))
        mouse (if walk? "Walking: w a s d q e move, drag looks" "Drag orbits, wheel zooms, click explains")
        source (some-> title (str "    "))]
    [(marks/rect box :well)
     (text [12 y]
           (or (first (filter #(<= (marks/text-width % :small) room)
                              [(str source mouse ", h lists the keys") (str source "h lists the keys")]))
               "h lists the keys")
           :dim :font :small)
     (text [(- width 12) y] facts :dim :font :small :align :right)]))

(defn marks
  "Returns all that the window shows of `state`, back to front, in pixels."
  [state]
  (->> [(marks/rect (layout/window state) :ground)
        (map-indexed (partial pane state) (layout/panes state))
        (controls/own-marks state)
        (history/marks state)
        (when-not (and (state/probe-request state) (not (:notice state))) (captions state))
        (some->> (state/error state) (error-card state))
        (status-bar state)
        (panel/marks state)
        (when (:help? state) (help-card state))]
       flatten
       (into [] (comp (remove nil?) (map #(marks/in-pixels % (layout/scale state)))))))
