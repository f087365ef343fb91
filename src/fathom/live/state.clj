(ns fathom.live.state
  "Internal. The viewer's state, and what changes it from outside the window. All of it is pure.

  :scene    the followed scene, or a function that gives one: of :time, or of the :params if there are any
  :beside   what the right side shows, if not that scene: a :target of it, or another :source and its :scene
  :edits    a patch for each side, made by the keys and sliders; :side is the one that they act on
  :camera   nil until the user moves it
  :drawn    the last good frame: see fathom.live.renderer
  :judged   the :reports for some :request, and whether they are :advised?
  :scale    the pixels to a point that the user chose, or nil
  :history  the :rows of the pixel that :probe names
  :errors   a message for each worker whose last job failed"
  {:no-doc true}
  (:require
   [fathom.live.layout :as layout]
   [fathom.live.params :as params]
   [fathom.live.reversal :as reversal]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.passes :as passes]
   [fathom.report.words :as words]
   [fathom.scene.patch :as patch]))

(def views
  "The views of fathom.core/image, in the order of their keys and buttons."
  [:color :depth :linear-depth :step-size :fights :normals :ids :overdraw :stencil])

(defn initial
  "The state of a window that has yet to get a scene."
  [{:keys [size scale view]}]
  {:size (or size (mapv #(max %1 (Math/round (double (* (or scale 1) %2)))) [1280 760] layout/smallest))
   :scale scale
   :view (or view :color)
   :edits [{}]
   :side 0
   :time 0.0
   :revision 0
   :snapshots 0
   :held #{}
   :errors {}})

(defn with-beside
  "`state` with a right side that shows `beside`: a patch, a target's name or another source. With nil there is none."
  [state beside]
  (let [own (first (:edits state))
        state (assoc (dissoc state :beside) :side 0)]
    (cond
      (nil? beside) (assoc state :edits [own])
      (and (map? beside) (every? vector? (keys beside))) (assoc state :edits [own beside] :side 1)
      (or (keyword? beside) (:target beside)) (assoc state :edits [own {}] :beside {:target (:target beside beside)})
      :else (assoc state :edits [own {}] :beside {:source beside}))))

(defn follow
  "`state` with a new `source`, and with nothing left of what the user did to the last one."
  [state source {:keys [view scale beside patch params]}]
  (-> (dissoc state :camera :probe :history :notice :paused? :walk? :apply-advice? :scene :overlaps :overlap-steps)
      (assoc :source {:value source :patch patch :id (inc (get-in state [:source :id] 0))}
             :time 0.0
             :params params
             :own-view (when-not (keyword? view) view)
             :edits [{}])
      (with-beside beside)
      (cond-> (not (keyword? (:view state))) (assoc :view :color)
              view (assoc :view view)
              scale (assoc :scale scale))))

(defn- touched?
  "Returns true when the scenes `old` and `new` differ in what an edit of `path` overrides."
  [old new [head :as path]]
  (let [path (cond
               (= reversal/flag path) [:projection :reversed?]
               (#{:objects :passes} head) [head]
               :else path)]
    (not= (get-in old path) (get-in new path))))

(defn with-scene
  "`state` once its source gives `scene`. Where the source has changed, it wins over the window's edits."
  [{old :scene :as state} scene title]
  (let [changed? #(and (map? old) (map? scene) (touched? old scene %))]
    (-> (assoc state :scene scene :title title :notice nil)
        (update :revision inc)
        (update :errors dissoc :source)
        (update :edits (partial mapv #(into {} (remove (comp changed? key)) %)))
        (cond-> (or (changed? [:camera]) (changed? [:up])) (dissoc :camera)
                (and (:light scene) (not (:light old)) (not (next (:edits state)))) (with-beside :light)))))

(defn- prefix? [prefix path]
  (= prefix (take (count prefix) path)))

(defn edit
  "`state` with the patch `changes` laid over the edits of one side, or of the active one."
  ([state changes] (edit state (:side state) changes))
  ([state side changes]
   (update-in state [:edits side]
              (fn [edits]
                (into changes (remove (fn [[path]] (some #(prefix? % path) (keys changes)))) edits)))))

(defn own-side
  "Returns the active side, or the left one while the right shows a target of it."
  [state]
  (if (:target (:beside state)) 0 (:side state)))

(defn shown
  "Returns what was last drawn for one side, or for the active one; nil before the first frame."
  ([state] (shown state (:side state)))
  ([state side]
   (let [sides (get-in state [:drawn :sides])]
     (get sides side (first sides)))))

(defn setting
  "The value at `path` on the active side: an edit that may not be drawn yet, or else what was drawn."
  [{:keys [edits side] :as state} path]
  (if-some [value (get-in edits [side path])]
    value
    (get-in (shown state) (into [:settings] path))))

(defn draw-request
  "All that decides the pictures, or nil. While this stays equal, nothing is drawn again."
  [{:keys [scene] :as state}]
  (when scene
    (assoc (select-keys state [:scene :revision :time :params :beside :edits :camera :view])
           :pane-size (layout/picture-size state))))

(defn- any-shape?
  "Returns true when the projection of `scene` follows the viewport's shape."
  [{{:keys [type aspect left fx matrix]} :projection :keys [passes]}]
  (and (contains? #{nil :perspective :orthographic} type)
       (not (or aspect left fx matrix (some :viewport passes)))))

(defn base-scene
  "The followed scene of a draw request, at its time and with the parameters in the `edits` of a side.
  `timed!` is called if that depends on the time."
  ([request edits] (base-scene request edits (constantly nil)))
  ([{:keys [scene time params]} edits timed!]
   (cond
     (not (fn? scene)) scene
     params (scene (params/watched (assoc (params/values params edits) :seconds time) timed!))
     :else (do (timed!) (scene time)))))

(defn edited
  "Returns the scene `base` with the `edits` of one side."
  [base edits]
  (patch/apply-to (cond-> base (edits reversal/flag) reversal/turn-scene)
                  (into {} (remove #(#{:params (first reversal/flag)} (ffirst %))) edits)))

(defn- filling
  "Returns `scene` at a pane's size. In a tall pane the field of view is that across, so that the sides stay in view."
  [scene [width height] split?]
  (let [fovy (when (and split? (< width height)) (get-in (passes/settings scene) [:projection :fovy]))]
    (cond-> (assoc scene :viewport {:width width :height height})
      fovy (assoc-in [:projection :fovy]
                     (Math/toDegrees (* 2 (Math/atan (* (/ height width) (Math/tan (Math/toRadians (/ fovy 2.0)))))))))))

(defn compose
  "`base` as one `side` of a draw `request` shows it: with its edits, the window's `camera` if any, and the pane's size
  where it leaves that open."
  [{:keys [edits pane-size] {:keys [target]} :beside} side base camera]
  (let [for-target (when (map? (get-in base [:targets target]))
                     (update-keys (dissoc (edits 1) reversal/flag) #(into [:targets target] %)))
        scene (edited base (merge (edits side) for-target))]
    (cond-> scene
      ;; A file's camera brings a lens, which stays.
      camera (-> camera/from-file (assoc :camera camera))
      (and (nil? (:viewport scene)) (any-shape? scene)) (filling pane-size (next edits)))))

(defn judge-request
  "The scenes on show, which want a verdict."
  [{:keys [drawn]}]
  (when drawn
    {:scenes (mapv :scene (:sides drawn)) :revision (get-in drawn [:request :revision])}))

(defn judged-now?
  "Returns true when the reports are of the very frames on show, and no newer frame is due."
  [{:keys [judged drawn] :as state}]
  (and judged
       (= (:request judged) (judge-request state))
       (= (:request drawn) (draw-request state))))

(defn report
  "The last report for one side, or for the active one. It may be of an earlier frame."
  ([state] (report state (:side state)))
  ([state side] (get-in state [:judged :reports side])))

(defn settle-advice
  "`state` with the best advice applied, if that was asked for and the advice for this very frame has come."
  [{:keys [apply-advice? judged] :as state}]
  (if-not (and apply-advice? (:advised? judged) (judged-now? state))
    state
    (let [{:keys [patch summary]} (words/best-advice (report state))]
      (cond-> (assoc state
                     :apply-advice? false
                     :notice (cond
                               patch (str "Applied: " summary)
                               (words/all-clean? (report state)) "Nothing fights in this view."
                               :else "No fix was found for this view."))
        patch (edit (own-side state) patch)))))

(defn with-reports [state judged]
  (settle-advice (assoc state :judged judged)))

(defn advising?
  "Returns true while the verdict on the frames on show is in, and the advice for them is being searched for."
  [{:keys [judged] :as state}]
  (and (judged-now? state) (not (:advised? judged)) (not (get-in state [:errors :judge]))))

(defn probe-request
  "The :scene and the :pixel whose history is wanted, or nil."
  [{:keys [probe] :as state}]
  (when-let [{:keys [scene size]} (and probe (shown state))]
    (when (every? true? (map < probe size))
      {:scene scene :pixel probe :revision (get-in state [:drawn :request :revision])})))

(defn error
  "The message to show over the picture, or nil."
  [{:keys [errors]}]
  (some errors [:source :draw :judge :probe :scan :save]))
