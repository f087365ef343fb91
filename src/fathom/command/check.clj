(ns fathom.command.check
  "Internal. The check command."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [fathom.command.terminal :as terminal]
   [fathom.core :as core]
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.report :as report]
   [fathom.report.shadows :as shadows]
   [fathom.rule :as rule]))

(set! *warn-on-reflection* true)

(def options
  [[:scene "The scene or mesh file"]
   [:out "The folder to write into. The default is out"]
   [:fail? "true ends with status 1 when the verdict is :z-fighting, or the shadows have acne or leaks"]
   [:min-pixels "A fight seen on fewer pixels is at most :at-risk. The default is 1 in 25,000 of the frame"]
   [:advice? "false skips the search for fixes"]
   [:orbit "A number of views around the camera's target"]
   [:degrees "How far the orbit goes. The default is 360"]
   [:path "A vector of cameras to look through in turn"]
   [:views "A number of views, spread evenly along the path"]
   [:roles "false also draws the parts whose names make them colliders or coarser levels of detail"]
   [:threads "How many threads work. The default is one for each core"]
   [:patch "A map of key paths to values, which override the scene's"]])

(defn- progress-printer
  "A function that tells on standard error what is being done, at most every three seconds."
  []
  (let [spoke (volatile! (System/nanoTime))]
    (fn [activity]
      (when (< 3e9 (- (System/nanoTime) (long @spoke)))
        (vreset! spoke (System/nanoTime))
        (binding [*out* *err*] (println (str activity " ...")))))))

(defn- remove-stale-fix!
  "Deletes the fixed.edn of an earlier check, which would pass for this one's, unless it is an input."
  [out written inputs]
  (let [stale (.getCanonicalFile (io/file out "fixed.edn"))]
    (when (and (.isFile stale) (not-any? #(= stale (.getCanonicalFile (io/file %))) (concat written inputs)))
      (.delete (io/file out "fixed.edn")))))

(defn run
  "The report, after writing its files. With :fail? true, a :z-fighting verdict then throws."
  [{:keys [scene out patch fail?] :or {out "out" fail? false} :as given}]
  (when-not (or scene (some (comp #{:objects :passes} first) (keys patch)))
    (error/fail! "check needs a scene or a mesh file, as in: fathom check model.obj :out out"))
  (rule/boolean [:fail?] fail?)
  (let [scene (core/patch (or scene {}) patch)
        report (core/check scene (assoc (dissoc given :scene :out :patch :fail?) :progress (progress-printer)))
        inputs (:sources (pipeline/plan scene))
        written (terminal/write! out
                                 {:files (report/files report scene out) :warnings (:warnings report)}
                                 inputs
                                 (concat (report/lines report) [""]))]
    (remove-stale-fix! out written inputs)
    (when-let [fault (and fail? (cond (= :z-fighting (:verdict report)) "z-fighting"
                                      (shadows/faulty? (:shadows report)) "acne or leaks in its shadows"))]
      (throw (ex-info (str "The scene has " fault ".") {:type :fathom/gate-failed :report report})))
    report))
