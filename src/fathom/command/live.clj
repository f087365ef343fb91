(ns fathom.command.live
  "Internal. The live command: a window that follows a file."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.live :as live])
  (:import
   (fathom.io Inputs)))

(set! *warn-on-reflection* true)

(def options
  [[:scene "A scene or mesh file, followed as it is saved. Without one, a demonstration."]
   [:view "The first view, by the name on its button, such as :depth or :fights."]
   [:beside "What to show on the right: a patch of the same scene, the name of a target, or another file."]
   [:scale "How much larger than usual the text is, such as 2 for a projector."]
   [:size "The window's [width height]."]
   [:out "The folder for saved pictures; the working directory unless given."]
   [:patch "Overrides, as a map of key paths to values."]])

(defn run
  "Returns when the window is closed. A file that is there but wrong opens the window too, to be put right."
  [{:keys [scene] :as given}]
  (when (string? scene)
    (error/translating (Inputs/size (output/as-path scene))))
  (live/show! (or scene (requiring-resolve 'fathom.live.demo/avenue)) (dissoc given :scene))
  (println "Opening the window. In it, h lists the keys and Esc closes it.")
  (live/await-close))
