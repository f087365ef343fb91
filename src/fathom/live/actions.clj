(ns fathom.live.actions
  "Internal. What the keys, buttons and sliders do to the state. An action is a vector such as [:view :depth]."
  {:no-doc true}
  (:require
   [fathom.live.layout :as layout]
   [fathom.live.navigate :as navigate]
   [fathom.live.overlaps :as overlaps]
   [fathom.live.reversal :as reversal]
   [fathom.live.state :as state]
   [fathom.number :as number]
   [fathom.pipeline.projection :as projection]))

(def choices
  "For each setting that is picked from a list, its values in the order of the buttons."
  {[:depth-buffer :format] [:unorm16 :unorm24 :unorm32 :float32]
   [:depth-buffer :encoding] [:projective :linear :log]
   [:depth-func :compare] [:less :lequal :greater :gequal :equal :notequal :always :never]})

(defn- lens
  "The active side's projection as drawn, with the edits that may not be drawn yet."
  [state]
  (into {} (for [k (keys (state/setting state [:projection]))]
             [k (state/setting state [:projection k])])))

(defn- in-projection [entries]
  (update-keys entries #(vector :projection %)))

(defn- planes-fixed-by
  "Why the window cannot move the planes, or nil."
  [state]
  (cond
    (= :matrix (:type (lens state))) "A :matrix projection holds its own planes."
    (some (comp (some-fn :near :far) :projection) (:passes (:scene (state/shown state))))
    "The passes of this scene set their own planes."))

(defn- set-plane
  "`state` with the :near or the :far plane at `distance`, which stops short of the other one."
  [state plane distance]
  (let [{:keys [near far] :as projection} (lens state)
        distance (number/round-to distance 3)
        [near far] (if (= :near plane) [distance far] [near distance])]
    (cond
      (planes-fixed-by state) (assoc state :notice (planes-fixed-by state))
      (<= far near) (assoc state :notice "The near plane must stay before the far plane.")
      ;; The other plane stays as the scene has it, perhaps fitted.
      :else (state/edit state (in-projection (dissoc (projection/planes-patch projection near far)
                                                     ({:near :far :far :near} plane)))))))

(defn- finite-far
  "A far plane just beyond all the objects, to come back to from infinity."
  [state]
  (max (:reach (state/shown state)) (* 10 (:near (lens state) 1))))

(defn- scale-plane [state plane factor]
  (let [distance (get (lens state) plane 1)]
    (cond
      (infinite? distance) (if (< factor 1) (set-plane state plane (finite-far state)) state)
      ;; A parallel projection's plane may be at or behind the eye, where a factor would not move it.
      (<= distance 0) (set-plane state plane (+ distance (* (dec factor) 0.25 (:reach (state/shown state)))))
      :else (set-plane state plane (* distance factor)))))

(defn- toggle-infinite [state]
  (let [{:keys [type far]} (lens state)]
    (cond
      (and far (infinite? far)) (set-plane state :far (finite-far state))

      (or (= :orthographic type) (not= :projective (state/setting state [:depth-buffer :encoding])))
      (assoc state :notice "An infinite far plane needs a perspective projection and the :projective encoding.")

      :else (set-plane state :far ##Inf))))

(defn- choose [state path value]
  (cond-> (state/edit state {path value})
    (and (#{:linear :log} value) (= ##Inf (:far (lens state)))) (set-plane :far (finite-far state))))

(defn- next-choice [state path step]
  (let [values (choices path)
        index (get (zipmap values (range)) (state/setting state path) (if (pos? step) -1 0))]
    (choose state path (values (mod (+ index step) (count values))))))

(defn- toggle-reversed [{:keys [side] :as state}]
  (let [reversed? (not (state/setting state [:projection :reversed?]))
        clip-range [:projection :clip-range]]
    (if (= :matrix (:type (lens state)))
      (assoc state :notice "A :matrix projection holds its own direction of depth.")
      (cond-> (-> (update-in state [:edits side] reversal/turn-edits)
                  (state/edit {[:projection :reversed?] reversed?}))
        reversed? (state/edit {clip-range :zero-to-one})
        (not reversed?) (update-in [:edits side] dissoc clip-range)))))

(defn- toggle-split
  "The second side starts as the usual cure for the first: reversed float32."
  [{:keys [edits side] :as state}]
  (if (next edits)
    (assoc (dissoc state :beside) :edits [(edits (if (:beside state) 0 side))] :side 0)
    (cond-> (-> (assoc state :edits [(first edits) (first edits)] :side 1)
                (choose [:depth-buffer :format] :float32))
      (not (state/setting state [:projection :reversed?])) toggle-reversed)))

(defn- camera
  "The camera that the next move starts from."
  [state]
  (or (:camera state) (:camera (state/shown state 0))))

(defn- move-camera [state f & args]
  (assoc state :camera (apply f (camera state) args)))

(defn- scale-sides
  "Distance changes nothing in a parallel projection, so it zooms by its sides."
  [state factor]
  (let [sides (update-vals (select-keys (lens state) projection/sides) #(* factor %))]
    (reduce #(state/edit %1 %2 (in-projection sides)) state (range (count (:edits state))))))

(defn- zoom [state factor]
  (cond
    (:walk? state) (move-camera state navigate/reach (/ factor))
    (= :orthographic (:type (lens state))) (scale-sides state factor)
    :else (move-camera state navigate/zoom factor)))

(defn- pan
  "`state` with what lies at the camera's target carried right and up, by these shares of the picture's height."
  [state right upward]
  (let [{:keys [view-height perspective?]} (state/shown state)
        height (* view-height (if perspective? (navigate/distance (camera state)) 1))]
    (move-camera state navigate/move [(* -1 right height) (* -1 upward height) 0])))

(defn- walk [state direction seconds]
  (let [pace (* 0.6 (navigate/distance (camera state)) (if (contains? (:held state) :shift) 4 1))]
    (assoc (move-camera state navigate/move (map #(* % pace seconds) direction)) :walk? true)))

(defn- rescale [state factor]
  (let [wanted (* factor (layout/scale state))
        greatest (layout/greatest-scale state)]
    (cond-> (assoc state :scale (min greatest (max 0.5 wanted)))
      (< greatest wanted) (assoc :notice "This is the largest text that fits. A larger window allows more."))))

(defn- on-frame
  "The actions that start from what is drawn."
  [state [action a b]]
  (case action
    :plane (set-plane state a b)
    :scale-plane (scale-plane state a b)
    :infinite (toggle-infinite state)
    :choose (choose state a b)
    :beside (state/with-beside state a)
    :next-choice (next-choice state a b)
    :reverse (toggle-reversed state)
    :split (toggle-split state)
    :turn (move-camera state (if (:walk? state) navigate/look navigate/orbit) a b)
    :pan (pan state a b)
    :zoom (zoom state a)
    :walk (walk state a b)
    :advice (state/settle-advice (assoc state :apply-advice? true :paused? true :notice "Looking for the best fix..."))
    :overlap (overlaps/step state a)
    :snapshot (update state :snapshots inc)))

(defn perform
  "`state` after `action`."
  [state [action a b :as whole]]
  (let [state (-> (dissoc state :notice :apply-advice?) (update :errors dissoc :probe :scan :save))]
    (case action
      :view (assoc state :view a)
      :none state
      :page (assoc state :page a)
      :param (state/edit state (state/own-side state) {[:params a] b})
      :light (state/edit state (state/own-side state) {[:light a] b})
      :side (assoc state :side (mod (or a (inc (:side state))) (count (:edits state))))
      :probe (assoc state :probe a :history nil)
      :rescale (rescale state a)
      :toggle (update state a not)
      :reset-edits (assoc-in state [:edits (:side state)] {})
      :reset-camera (dissoc state :camera :walk?)
      (cond-> state (state/shown state) (on-frame whole)))))
