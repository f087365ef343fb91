(ns fathom.sweep.worker
  "Internal. One case, from its number to its row."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.pipeline.frame :as frame]
   [fathom.sweep.cases :as cases]
   [fathom.sweep.folder :as folder]
   [fathom.sweep.kept :as kept]
   [fathom.sweep.measure :as measure]))

(set! *warn-on-reflection* true)

(defn- error-text [throwable]
  (error/printable (if (or (error/bad-input? throwable) (instance? fathom.InputException throwable))
                     (ex-message throwable)
                     (str (.getSimpleName (class throwable)) (some->> (ex-message throwable) (str ": "))))))

(defn- shaded?
  "Returns false if nothing will look at the colours of a case, or at the time that they take."
  [{kept :keep :keys [check? measure]}]
  (boolean (or check? (seq measure) (some #{:color :ply} kept))))

(defn- measured
  "The :frame of the case `number`, drawn into `old-frame` if there is one; its :row, :kept files and :warnings.

  A case that fails has a row with its :error. A full heap is not the case's own doing, and may not happen
  again, so it ends the run and leaves the case to the next one."
  [{:keys [axes out] :as experiment} old-frame number]
  (let [cells (cases/cells axes number)]
    (try
      (let [scene (cases/scene experiment number)
            start (System/nanoTime)
            frame (if old-frame (frame/draw! old-frame scene) (frame/draw-with scene (frame/rasterizer {:threads 1}) (shaded? experiment)))
            row (measure/fill cells experiment frame (/ (- (System/nanoTime) start) 1e6))
            kept (when (and out (seq (:keep experiment))) (kept/contents experiment frame))]
        {:frame frame
         :row row
         :kept (:files kept)
         :warnings (concat (:warnings (frame/plan frame)) (map #(str "In case " number ", " %) (:warnings kept)))})
      (catch OutOfMemoryError e
        (throw e))
      (catch Throwable e
        {:row (assoc cells :error (error-text e))}))))

(defn create
  "A function from a case's number to its :row and :warnings, for one thread. It keeps one frame for all
  its cases. A case's files are whole before its row is given out. See fathom.sweep.sources/watch."
  [{:keys [out inputs] :as experiment} check-unchanged!]
  (let [last-frame (volatile! nil)]
    (fn [number]
      (let [{:keys [frame kept] :as outcome} (measured experiment @last-frame number)]
        (vreset! last-frame frame)
        (check-unchanged! (some-> frame frame/plan :sources))
        (when kept
          (folder/discard-leftovers! (kept/folder out number))
          (output/write-files! (kept/folder out number) kept {:inputs (concat inputs (:sources (frame/plan frame)))}))
        (select-keys outcome [:row :warnings])))))
