(ns fathom.check.views
  "Internal. The check of several views: one scene through each of some cameras."
  {:no-doc true}
  (:require
   [fathom.check :as check]
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.frame :as frame])
  (:import
   (fathom.check Flicker ViewCheck)
   (fathom.draw DrawList Pass)
   (fathom.draw.state Projection$Volume)
   (fathom.frame Frame)
   (fathom.raster Rasterizer)))

(set! *warn-on-reflection* true)

(defn context
  "Returns what all views of one check share: the `cameras`, the rasterizer and :min-pixels of `options`, two frames
  and the last plan."
  [cameras options]
  {:cameras (or cameras [nil])
   :rasterizer (frame/rasterizer (select-keys options [:threads :kernel]))
   :min-pixels (:min-pixels options)
   :progress (or (:progress options) (constantly nil))
   :frames [(Frame.) (Frame.)]
   :plan (volatile! nil)})

(defn seen-through [scene camera]
  (cond-> scene camera (assoc :camera camera)))

(defn- check-view [{:keys [^Rasterizer rasterizer frames plan cameras min-pixels]} scene index]
  (let [shown (check/showing (vreset! plan (pipeline/plan (seen-through scene (cameras index)) @plan)))
        ;; In turn, so that the view before is still there to compare with.
        pixels (frames (mod index 2))]
    (check/of-pixels rasterizer shown (error/translating (.drawUnshaded rasterizer (:draw-list shown) pixels))
                     min-pixels)))

(defn- planes
  "The least and the greatest eye depth that any pass of `plan` draws."
  [{:keys [^DrawList draw-list]}]
  (let [volumes (map #(.volume (.projection ^Pass %)) (.passes draw-list))]
    (if (some (memfn ^Projection$Volume clamp) volumes)
      [##-Inf ##Inf]
      [(reduce min (map (memfn ^Projection$Volume near) volumes))
       (reduce max (map (memfn ^Projection$Volume far) volumes))])))

(defn- view [{:keys [^ViewCheck view-check plan fights] :as checked} index]
  (let [visible (filter :visible? fights)]
    (assoc (select-keys checked [:verdict :judged :pixels :min-pixels :fights :clipped])
           :index index
           :camera-count (.cameraCount view-check)
           :planes (planes plan)
           :seen [(.leastEyeDepth view-check) (.greatestEyeDepth view-check)]
           :harm [(transduce (map ::check/flickers) + visible) (transduce (map :seen) + visible)])))

(defn- badness [{:keys [verdict harm pixels]}]
  [(check/severity verdict) harm (:clipped pixels)])

(defn of
  "Checks `scene` in every view. Returns its :views, the :worst of them, and over all of them the :verdict, the
  visible :fights, the range of eye depth that is :seen, and the :harm, which is the pixels that flicker and those that
  might. With `flips?` each view after the first has the pixels :flipped since the one before."
  [{:keys [cameras progress] :as context} scene activity flips?]
  (let [views (loop [index 0, before nil, views []]
                (if (= index (count cameras))
                  views
                  (let [_ (progress (str activity
                                         (when (next cameras) (str ", view " (inc index) " of " (count cameras)))))
                        now (check-view context scene index)]
                    (recur (inc index) now
                           (conj views (cond-> (view now index)
                                         (and flips? before)
                                         (assoc :flipped (Flicker/between (:view-check before) (:view-check now)))))))))
        worst (reduce #(if (pos? (compare (badness %2) (badness %1))) %2 %1) views)]
    {:scene scene
     :plan @(:plan context)
     :views views
     :worst worst
     :verdict (:verdict worst)
     :fights (into [] (comp (mapcat :fights) (filter :visible?)) views)
     :seen [(reduce min (map (comp first :seen) views)) (reduce max (map (comp second :seen) views))]
     :harm (reduce #(mapv + %1 %2) (map :harm views))}))

(defn clipped
  "The most pixels of any view of the check `before` whose surface the planes of `after` cut away."
  [context before after]
  (reduce max (map (fn [{:keys [index] [old-near old-far] :planes [least greatest] :seen} {[near far] :planes}]
                     (let [near (if (> near old-near) near ##-Inf)
                           far (if (< far old-far) far ##Inf)]
                       (if (and (<= near least) (<= greatest far))
                         0
                         (.pixelsOutside ^ViewCheck (:view-check (check-view context (:scene before) index)) near far))))
                   (:views before)
                   (:views after))))
