(ns fathom.live.screen
  "Internal. The whole window as marks: the pictures, what lies over them, the status bar and the panel."
  {:no-doc true}
  (:require
   [fathom.live.history :as history]
   [fathom.live.layout :as layout]
   [fathom.live.marks :as marks :refer [card text]]
   [fathom.live.panel :as panel]
   [fathom.live.state :as state]
   [fathom.number :as number]
   [fathom.report.words :as words]))

(def help
  [["drag, arrows" "orbit, or look around in a walk"]
   ["right or shift drag" "pan"]
   ["wheel, + -" "zoom, or set the pace of a walk"]
   ["w a s d q e" "walk; shift runs"]
   ["m" "switch between orbit and walk"]
   ["0" "back to the scene's camera"]
   ["click, x" "show and hide a pixel's history"]
   ["1 2 3 4 5" "colour, raw, linear, step size, fights"]
   ["n N, f F" "near and far plane: out, in"]
   ["i, r" "infinite far plane, reversed depth"]
   ["b, l, c" "next format, encoding, compare"]
   ["v, Tab" "side by side, the other side"]
   ["Enter" "apply the best advice"]
   ["u" "undo this side's changes"]
   ["p" "save a picture"]
   ["Space" "pause a function of time"]
   ["h, Esc" "hide this help, close the window"]])

(def ^:private legends
  {:depth "Window depth as stored: 0 is black, 1 is white"
   :linear-depth "Distance: the nearest is black"
   :step-size "Step as a share of distance: blue 1e-7, red 1e-2"})

(defn- legend [view y]
  (if (= :fights view)
    [(card [10 (- y 12) 420 24] :plate)
     (for [[x color] (map vector [24 96 184 244 308] [:wrong :coplanar :tied :edge :unseen])]
       [(marks/dot [x y] 4 color)
        (text [(+ x 10) y] (if (= :unseen color) "sides look alike" (name color)) :text :font :small)])]
    (when-let [words (legends view)]
      (text [18 y] words :text :font :small :plate :plate))))

(defn- crosshair [[x y]]
  (for [[color weight] [[:ground 4] [:text 2]]
        [across down] [[1 0] [-1 0] [0 1] [0 -1]]]
    (marks/line [[(+ x (* 4 across)) (+ y (* 4 down))] [(+ x (* 12 across)) (+ y (* 12 down))]] color weight)))

(defn- pane [{:keys [edits probe side] :as state} index [x y width :as box]]
  (when-let [{:keys [picture size settings]} (state/shown state index)]
    (let [{:keys [verdict]} (state/report state index)]
      [{:mark :picture :picture picture :box (layout/picture-box box size)}
       (text [(+ x 18) (+ y 24)] (marks/set-up settings) (if (next edits) (marks/side-colors index) :text)
             :plate :plate :width (- width 36))
       (when (next edits)
         [(when verdict (text [(+ x 18) (+ y 52)] (words/verdicts verdict) verdict :plate :plate :font :strong))
          (when (= side index) (marks/rect [x y width 3] (marks/side-colors index)))])
       (when (and probe (state/probe-request state))
         (crosshair (layout/pixel-centre box size probe)))])))

(defn- help-card [state]
  (let [[_ _ width height] (layout/stage state)
        card-height (+ 28 (* 22 (count help)))
        [left top] [(max 0 (quot (- width 460) 2)) (max 0 (quot (- height card-height) 2))]]
    [(card [left top 460 card-height] :plate)
     (for [[row [key-names meaning]] (map-indexed vector help)
           :let [y (+ top 25 (* 22 row))]]
       [(text [(+ left 160) y] key-names :accent :align :right)
        (text [(+ left 178) y] meaning :text)])]))

(defn- error-title [{:keys [drawn errors]}]
  (cond
    (not drawn) "Nothing to show yet"
    (some errors [:source :draw]) "Showing the last good frame"
    (:judge errors) "This frame could not be checked"
    (:probe errors) "This pixel could not be explained"
    :else "The picture was not saved"))

(defn- error-card [state message]
  (let [[_ _ width] (layout/stage state)
        lines (min 10 (inc (quot (* 8 (count message)) (max 1 (- width 56)))))]
    [(card [12 76 (- width 24) (+ 48 (* 19 lines))] :alarm)
     (text [28 96] (error-title state) :z-fighting :font :strong)
     (marks/paragraph [28 112 (- width 56) (+ 8 (* 19 lines))] message :text :body)]))

(defn- status-bar [{:keys [drawn notice title walk? scene paused? time] :as state}]
  (let [[_ _ width top] (layout/stage state)
        {:keys [triangles warnings]} (state/shown state)
        y (+ top (/ layout/bar-height 2))
        facts (when drawn
                (str (when (fn? scene) (str (when paused? "paused at ") (/ (Math/round (* 10.0 time)) 10.0) " s     "))
                     (number/counted triangles "triangle") "     " (number/text (:millis drawn) 2) " ms"))]
    [(marks/rect [0 top width layout/bar-height] :well)
     (text [12 y]
           (or notice
               (first warnings)
               (str (some-> title (str "     "))
                    (if walk? "Walking: w a s d q e move, drag looks" "Drag orbits, wheel zooms, click explains")
                    ", h lists the keys"))
           (cond notice :text (seq warnings) :at-risk :else :dim)
           :font :small :width (- width 36 (* 7 (count facts))))
     (text [(- width 12) y] (str facts) :dim :font :small :align :right)]))

(defn marks
  "All that the window shows of `state`, back to front."
  [{:keys [drawn help?] :as state}]
  (let [[_ _ _ height :as stage] (layout/stage state)]
    (->> [(marks/rect stage :ground)
          (map-indexed (partial pane state) (layout/panes state))
          (legend (get-in drawn [:request :view]) (- height 24))
          (history/marks state)
          (some->> (state/error state) (error-card state))
          (when help? (help-card state))
          (status-bar state)
          (panel/marks state)]
         flatten
         (filterv some?))))
