(ns fathom.live.overlaps
  "Internal. Steps the camera from one overlap of fathom.core/scan to the next. All of it is pure.

  In the state, :overlap-steps is how far the user has asked to go, and :overlaps has the last scan's :report."
  {:no-doc true}
  (:require
   [fathom.live.state :as state]
   [fathom.number :as number]
   [fathom.scan.words :as words]))

(defn- subject
  "Returns all that decides a scan. The camera is no part of it, so one scan serves for every step."
  [{:keys [edits side] :as state}]
  (assoc (select-keys state [:scene :revision :time :params]) :edits (edits side)))

(defn scan-request
  "Returns what to scan while a step waits for it, and otherwise nil."
  [{:keys [overlap-steps scene] :as state}]
  (when (and overlap-steps scene)
    (subject state)))

(defn- stops
  "Returns each place that can be seen to flicker, worst first: its :camera, and the :words that say what is there."
  [{:keys [overlaps]}]
  (vec (for [overlap (filter words/open? overlaps)
             place (:places overlap [nil])
             :let [here (merge (dissoc overlap :place-count) place)]
             :when (:camera here)]
         {:camera (:camera here) :words (words/sentence here)})))

(defn- assumed-planes
  "Returns the patch to the planes that the scan assumed. Planes that are fitted to the view would hide a gap's fight."
  [{:keys [settings]}]
  (into {} (for [plane (filter #{:near :far} (:assumed settings))] [[:projection plane] (plane settings)])))

(defn- settle
  "Returns `state` after the steps that were asked for, if the scan of this very scene has come."
  [{:keys [overlap-steps] {:keys [request report index]} :overlaps :as state}]
  (if-not (and overlap-steps (= request (subject state)))
    state
    (let [stops (stops report)
          state (dissoc state :overlap-steps)]
      (if (empty? stops)
        (assoc state :notice (:summary report))
        (let [index (mod (+ (or index (if (pos? overlap-steps) -1 0)) overlap-steps) (count stops))
              {:keys [camera words]} (stops index)
              state (state/edit state (assumed-planes report))]
          (-> (dissoc state :probe :walk?)
              (update :overlaps assoc :index index :request (subject state))
              (assoc :camera camera
                     :notice (str "Overlap " (inc index) " of " (number/whole (count stops)) ", " words))))))))

(defn step
  "Returns `state` with its camera `steps` overlaps further on, or waiting for the scan that finds them."
  [state steps]
  (-> (update state :overlap-steps (fnil + 0) steps)
      (assoc :paused? true :notice "Scanning for overlaps...")
      settle))

(defn with-report [state request report]
  (settle (assoc state :overlaps {:request request :report report})))
