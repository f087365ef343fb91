(ns fathom.command.render
  "Internal. The render command."
  {:no-doc true}
  (:require
   [fathom.command.terminal :as terminal]
   [fathom.core :as core]
   [fathom.error :as error]
   [fathom.export :as export]
   [fathom.number :as number]
   [fathom.pipeline.frame :as frame])
  (:import
   (fathom.io.depth Grid)))

(set! *warn-on-reflection* true)

(def options
  (concat [[:scene "The scene or mesh file"]
           [:out "The folder to write into. The default is out"]]
          export/options
          [[:threads "How many threads draw. The default is one for each core"]
           [:kernel ":best (the default), :scalar or :vector. All give the same bits"]
           [:patch "A map of key paths to values, which override the scene's"]]))

(defn- summary-lines [{:keys [width height format triangles kernel threads covered] [nearest farthest] :eye-depth}]
  [(str "Rendered " (number/counted triangles "triangle") " at " width "x" height " into " (name format)
        " depth, on " (number/counted threads "thread") ". Kernel: " kernel ".")
   (if (pos? covered)
     (str (number/counted covered "pixel") " covered, at distances from " (number/text nearest 4)
          " to " (number/text farthest 4) ".")
     "No pixel holds a depth. Are the objects in front of the camera, between the near and far planes?")])

(defn run
  "The frame's summary, with its :covered pixels, their range of :eye-depth, and the :files that were written."
  [{:keys [scene out patch] :as given}]
  (when-not (or scene (some (comp #{:objects :passes} first) (keys patch)))
    (error/fail! "render needs a scene or a mesh file, as in: fathom render model.obj :out out"))
  (let [wanted (export/check-options given)
        frame (core/render (core/patch (or scene {}) (or patch {})) (select-keys given [:threads :kernel]))
        plan (frame/plan frame)
        result (update (export/frame-files frame wanted) :warnings #(into (vec (:warnings plan)) %))
        span (.span ^Grid @(:eye-depths result))
        summary (cond-> (assoc (frame/summary frame) :covered (.count span))
                  (pos? (.count span)) (assoc :eye-depth [(.least span) (.greatest span)])
                  (seq (:warnings result)) (assoc :warnings (:warnings result)))]
    (assoc summary :files (terminal/write! (or out "out") result (:sources plan) (summary-lines summary)))))
