(ns fathom.live.input
  "Internal. Keys, the mouse and the clock, as pure functions of the state and one of Quil's fun-mode events."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.live.actions :as actions]
   [fathom.live.layout :as layout]
   [fathom.live.panel :as panel]
   [fathom.live.panel.widgets :as widgets]
   [fathom.live.state :as state]))

(def ^:private plane-step
  "Five presses make a factor of ten."
  (Math/pow 10 0.2))

(def ^:private view-keys
  (into {} (map-indexed (fn [index view] [(keyword (str (inc index))) [:view view]]) state/views)))

(def ^:private key-actions
  {:n [:scale-plane :near plane-step]
   :N [:scale-plane :near (/ plane-step)]
   :f [:scale-plane :far plane-step]
   :F [:scale-plane :far (/ plane-step)]
   :i [:infinite]
   :b [:next-choice [:depth-buffer :format] 1]
   :B [:next-choice [:depth-buffer :format] -1]
   :l [:next-choice [:depth-buffer :encoding] 1]
   :L [:next-choice [:depth-buffer :encoding] -1]
   :c [:next-choice [:depth-func :compare] 1]
   :C [:next-choice [:depth-func :compare] -1]
   :r [:reverse]
   :v [:split]
   :tab [:side]
   :enter [:advice]
   :o [:overlap 1]
   :O [:overlap -1]
   :p [:snapshot]
   :x [:probe nil]
   :u [:reset-edits]
   :0 [:reset-camera]
   :m [:toggle :walk?]
   :space [:toggle :paused?]
   :h [:toggle :help?]
   :? [:toggle :help?]
   :left [:turn -5 0]
   :right [:turn 5 0]
   :up [:turn 0 5]
   :down [:turn 0 -5]
   :+ [:zoom 0.8]
   := [:zoom 0.8]
   :- [:zoom 1.25]
   (keyword "]") [:rescale 1.125]
   (keyword "[") [:rescale (/ 1.125)]})

(def ^:private walk-directions
  "Right, up and forward."
  {:w [0 0 1] :s [0 0 -1] :a [-1 0 0] :d [1 0 0] :e [0 1 0] :q [0 -1 0]})

(defn- key-of [{:keys [key raw-key]}]
  (get {\tab :tab \newline :enter \return :enter} raw-key key))

(defn- unshifted [k]
  (keyword (str/lower-case (name k))))

(defn key-pressed [{:keys [held] :as state} event]
  (let [k (key-of event)
        plain (unshifted k)
        action (or (view-keys k) (key-actions k) (key-actions plain))]
    (cond
      (or (held plain) (some #{:control :alt :meta} (:modifiers event))) state
      (= :shift k) (update state :held conj k)
      ;; A tap may begin and end between two ticks, so the press itself takes a step.
      (walk-directions plain) (actions/perform (update state :held conj plain) [:walk (walk-directions plain) 0.02])
      action (actions/perform state action)
      :else state)))

(defn key-released [state event]
  (update state :held disj (unshifted (key-of event))))

(defn focus-lost [state]
  (assoc state :held #{}))

(defn- slide [state slider x]
  (actions/perform state (widgets/slid slider (/ x (layout/scale state)))))

(defn mouse-pressed [state {:keys [x y button]}]
  (let [{:keys [action slider]} (panel/control-at state (layout/in-points state [x y]))
        state (dissoc state :drag)]
    (cond
      action (actions/perform state action)
      slider (slide (assoc state :drag {:slider slider}) slider x)
      (layout/pane-at state [x y]) (assoc state :drag {:start [x y] :last [x y] :button button})
      :else state)))

(defn- drag-camera [{:keys [drag held walk?] :as state} [x y :as point]]
  (let [[last-x last-y] (:last drag)
        [right upward] [(- x last-x) (- last-y y)]
        [_ _ _ height] (layout/picture-box state 0 (:size (state/shown state) [1 1]))
        degrees-per-pixel (if walk? 0.2 -0.3)]
    (actions/perform (update state :drag assoc :last point :moved? true)
                     (if (or (not= :left (:button drag)) (held :shift))
                       [:pan (/ right height) (/ upward height)]
                       [:turn (* right degrees-per-pixel) (* upward degrees-per-pixel)]))))

(defn mouse-dragged [{{:keys [slider start moved?]} :drag :as state} {:keys [x y]}]
  (cond
    slider (slide state slider x)
    ;; A hand shakes a little in a click.
    (or moved? (and start (some #(< 2 (abs %)) (map - start [x y])))) (drag-camera state [x y])
    :else state))

(defn- click [state point]
  (if-let [side (layout/pane-at state point)]
    (let [pixel (some-> (:size (state/shown state side))
                        (as-> size (layout/pixel-at state side size point)))]
      (reduce actions/perform state [[:side side] [:probe pixel]]))
    state))

(defn mouse-released [{{:keys [start moved? button]} :drag :as state} _event]
  (cond-> (dissoc state :drag)
    (and start (not moved?) (= :left button)) (click start)))

(defn mouse-wheel [state clicks]
  (actions/perform state [:zoom (Math/pow 1.12 clicks)]))

(defn tick
  "`state` at `millis` on the window's clock, in a window of `size`."
  [{:keys [clock held drawn paused?] :as state} millis size]
  (let [seconds (min 0.25 (/ (- millis (or clock millis)) 1000.0))
        directions (keep walk-directions held)]
    (cond-> (assoc state :clock millis :size size)
      (and (:timed? drawn) (not paused?)) (update :time + seconds)
      (seq directions) (actions/perform [:walk (apply map + directions) seconds]))))
