(ns fathom.repair.rounds
  "Internal. The rounds of a repair. In each, a model is mended, written, looked at and scanned again."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [fathom.pipeline :as pipeline]
   [fathom.repair.report :as report]
   [fathom.repair.rules :as rules]
   [fathom.scan :as scan]
   [fathom.scan.words :as scan-words]
   [fathom.scene.cache :as cache]
   [fathom.scene.file :as file]
   [fathom.scene.patch :as patch])
  (:import
   (fathom.draw DrawList Extent)
   (fathom.repair Limits Repair)
   (fathom.repair.edit Folder)
   (fathom.scan Scan)
   (java.util.function DoubleUnaryOperator)))

(set! *warn-on-reflection* true)

(defn- most-rounds
  "A cut or a lift can bring other surfaces together, which the next round parts. A round costs about two scans,
  which only a small model can spare more than twice."
  [{:keys [report]}]
  (if (< (:triangles report) 2000) 4 2))

(def ^:private most-looks
  "Dropping a change alters those beside it, which are then looked at again."
  4)

(def ^:private rounding-steps
  "What float32 arithmetic can cost two surfaces together, in steps of a 24-bit or a float buffer."
  5)

(def ^:private model-share
  "By default no vertex moves farther than this share of the model's diagonal, or the next of its winner's."
  1/2000)

(def ^:private winner-share 1/100)

(defn- scene-of
  "Returns the scene of the model in `path`. A mended one is given the `names` that its parts had in the input."
  [{:keys [path names]} options]
  (let [scene (file/load-scene path)]
    (assert (= (count names) (count (:objects scene))) "The mended model has other parts than were written.")
    (-> (update scene :objects (partial mapv #(assoc %2 :id %1) names))
        (patch/apply-to (:patch options)))))

(defn scanned
  "Returns the scan of the model in :path, whose parts have these :names, with both of those and the :model."
  [{:keys [path names] :as source} options]
  (-> (scan/run-checked (scene-of source options) (select-keys options [:distance :ignore :roles]))
      (assoc :path path :names names :model (cache/model path))))

(defn- safe-gap
  "Returns the least gap that holds out to a `distance`. Like the margin of a check, it is one step of the
  buffer, the error of float32, and most of a subpixel for each surface, whose corners a GPU may snap."
  [{:keys [^Scan scan plan]} distance]
  (let [viewing (.viewing scan)
        format (.format ^DrawList (:draw-list plan))
        fineness (if (.floating format) 1 (Math/pow 2 (- (.bits format) 24)))
        subpixels (bit-shift-left 1 (get-in plan [:passes 0 :arithmetic :subpixel-bits] 8))]
    (+ (* (inc (* rounding-steps fineness)) (.gapAt viewing distance))
       (/ (* 1.5 (.pixelAt viewing distance)) subpixels))))

(defn- flicker
  "Returns the area that can flicker in a scan, and then that of the seams and crumbs."
  [{:keys [report]}]
  (vec (for [verdict [:z-fighting :at-risk]]
         (transduce (comp (filter #(= verdict (:verdict %))) (map #(* (:count %) (:area %)))) + 0.0 (:overlaps report)))))

(defn- worth-mending?
  "Returns false if all that can flicker would not fill a pixel with the model across a screen of 1,000."
  [{:keys [plan] :as result}]
  (let [[fights seams] (flicker result)]
    (or (pos? fights) (< (Math/pow (/ (.size ^Extent (:extent (:objects plan))) 1000) 2) seams))))

(defn- better? [after before]
  (let [[fights seams] (flicker after)
        [old-fights old-seams] (flicker before)]
    (or (< fights (* 0.99 old-fights)) (and (<= fights (* 1.001 old-fights)) (< seams (* 0.5 old-seams))))))

(defn- pairs
  "Returns the set of the two parts of each copy of `overlaps`."
  [overlaps]
  (for [overlap overlaps, copy (:copies overlap [overlap])] (hash-set (:front copy) (:back copy))))

(defn- hidden-pairs
  "Returns the pairs of parts that overlap in a scan, but nowhere that can be seen. Once the faces of solids that
  cross are cut, a scan may take their inside for a room, and find these."
  [{{:keys [overlaps]} :report}]
  (reduce disj (set (pairs overlaps)) (pairs (filter :exposed? overlaps))))

(defn- only-uncovers?
  "Returns true if a round ended every fight before it and moved nothing, so that any new one was merely hidden."
  [^Repair repair after before]
  (let [fights #(pairs (filter scan-words/fight? (:overlaps (:report %))))]
    (and (zero? (.largestMove repair)) (not-any? (set (fights before)) (fights after)))))

(defn with-limits
  "Returns `options` with the :distance, the :gap, the :least-gap and the :max-lift for the scan of the input.
  A lift makes the model a little larger, which must not change what it is held to."
  [{:keys [max-lift] :as options} {:keys [^Scan scan plan] :as before}]
  (let [viewing (.viewing scan)]
    (assoc options
           :distance (:distance options (.distance viewing))
           :gap (safe-gap before (.distance viewing))
           :least-gap (reify DoubleUnaryOperator
                        (applyAsDouble [_ area] (safe-gap before (min (.distance viewing) (.crumbDistance viewing area)))))
           :max-lift (or max-lift (* model-share (.size ^Extent (:extent (:objects plan)))))
           :winner-share (if max-lift ##Inf winner-share))))

(defn written
  "Returns the :folder that the function :write of `round` fills under `staging`, the :path and the :names of the
  model there, and which parts it :kept. No file gets one of the `reserved` names."
  [{:keys [write before] :as round} staging reserved]
  (let [root (.toPath (io/file (str staging) (str (random-uuid))))
        folder (Folder. root (:path before) reserved)
        kept (write folder)]
    (assoc round :folder folder :root root :kept kept
           :path (.resolve root (.model folder)) :names (mapv (:names before) kept))))

(defn- harmless
  "Returns what `repair` writes once no change of it harms the picture, or nil if none is left."
  [^Repair repair before options staging]
  (loop [looks 1]
    (when (and (seq (.changes repair)) (<= looks most-looks))
      (let [round (written {:write #(.write repair %) :before before} staging report/file-names)]
        (if (.dropHarmful repair (:draw-list (pipeline/plan (scene-of round options))) (:kept round))
          (recur (inc looks))
          round)))))

(defn- mended
  "Returns the :refusals of the round that follows the scan `before`. If it made the model better, it also has its
  :changes, its :largest-move, what it wrote, and the scan :after it."
  [before {:keys [gap least-gap max-lift winner-share] :as options} staging spent]
  (let [repair (Repair. (:model before) (:scan before) (rules/for-parts options (:names before))
                 (Limits. gap least-gap max-lift winner-share spent))
        attempt #(when-let [round (harmless repair before options staging)]
                   (let [after (scanned round options)]
                     (when (or (better? after before) (and (:hidden options) (only-uncovers? repair after before)))
                       (assoc round :after after :largest-move (.largestMove repair)
                              :changes (report/changes (.changes repair) (:names before))))))]
    ;; A lift can start new fights, which must not cost the round its cuts.
    (assoc (or (attempt) (when (.dropLifts repair) (attempt)))
           :refusals (report/refusals (.refusals repair) (:names before)))))

(defn- unexplained?
  "Returns true if the last of the rounds `done` leaves flicker that no round refused to mend."
  [done]
  (let [refusal (report/refusal-finder done)]
    (some #(and (scan-words/open? %) (not (refusal %))) (:overlaps (:report (:after (peek done)))))))

(defn of
  "Returns the rounds of a repair. The last has the model to keep, and the scan :after it."
  [first-scan options staging]
  (loop [done [], before first-scan]
    (let [round (when (if (empty? done) (worth-mending? before) (and (< (count done) (most-rounds before)) (unexplained? done)))
                  (mended before (cond-> options (seq done) (assoc :hidden (hidden-pairs first-scan))) staging
                          (transduce (map :largest-move) + 0.0 done)))]
      (cond
        (:after round) (recur (conj done round) (:after round))
        (seq done) (let [best (reduce #(if (better? (:after (done %2)) (:after (done %1))) %2 %1) (range (count done)))]
                     (update-in (subvec done 0 (inc best)) [best :refusals] concat (:refusals round)))
        :else [(-> {:write #(Repair/writeUnchanged (:model before) %) :before before :after before}
                   (merge round)
                   (written staging report/file-names))]))))
