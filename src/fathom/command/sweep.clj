(ns fathom.command.sweep
  "Internal. The sweep command."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.command.terminal :as terminal]
   [fathom.export :as export]
   [fathom.io.progress :as progress]
   [fathom.number :as number]
   [fathom.sweep.kept :as kept]
   [fathom.sweep.results :as results]
   [fathom.sweep.run :as run]))

(def options
  [[:scene "An experiment file, a scene or mesh file, or the symbol of your function from :params to a scene.
            The keys below replace an experiment's own"]
   [:params "The map that the function is called with. [:params :bias] in :vary changes one of them"]
   [:vary "A map from key paths to their values: a vector, {:from 0.01 :to 10 :steps 13 :scale :log},
           {:ring 12 :radius 3} for cameras, {:poses \"trajectory.txt\"} for those of a TUM, COLMAP or NeRF file,
           {:files \"models/*.obj\"}, or {:patches [[name patch] ...]}"]
   [:measure "More to measure: a vector of :depth-error, :time, {:resolution [10 100]}, and the symbols of your own
              functions of a frame and a scene"]
   [:check? "false leaves out the verdict and the pixel counts, which saves time. It is the default for a :depth-camera"]
   [:keep (str "The files to keep of each case: true, or a vector of " (str/join " " kept/kinds))]
   export/png-scale-option
   [:distance ":ray makes :exr, :pfm and :png16 hold the distance along each ray, and not along the view axis"]
   [:chart "The column to chart. The default is the first that :measure adds, or else :wrong"]
   [:out "The folder to write into, and to resume from. The default is out"]
   [:shard "[i n] runs only every nth case, from case i, for merge to join. i counts from 0"]
   [:threads "How many cases run at once. The default is one for each core"]
   [:patch "A map of key paths to values, which override the scene's"]])

(defn- run-with-progress [experiment]
  (let [meter (volatile! nil)
        on-start (fn [total done]
                   (println (str (if (pos? done) (str "Resuming after " done " of ") "Running ")
                                 (number/counted total "case") "."))
                   (flush)
                   (vreset! meter (progress/start "case" total done)))]
    (try
      (run/run experiment {:on-start on-start :on-row (fn [_row] ((:step! @meter)) true)})
      (finally
        (when @meter ((:close! @meter)))))))

(defn- as-source
  "Returns `scene`, or its symbol if it has the shape of one and names no file."
  [scene]
  (if (and (string? scene) (re-matches #"[\p{L}][\w.-]*/[\p{L}][\w?!*<>-]*" scene) (not (.exists (io/file scene))))
    (symbol scene)
    scene))

(defn run
  "The sweep's counts of :cases, :failed ones, :resumed ones and :verdicts, and the :files that were written."
  [{:keys [scene] :as given}]
  (let [summary (run-with-progress (run/prepare (as-source scene) (update (dissoc given :scene) :out #(or % "out"))))]
    (run! println (results/summary-lines summary))
    (terminal/warn! (:warnings summary))
    summary))
