(ns fathom.command.check
  "Internal. The check command."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [fathom.check :as check]
   [fathom.check.views :as views]
   [fathom.command.terminal :as cli-report]
   [fathom.core :as core]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.table :as table]
   [fathom.number :as number]
   [fathom.pipeline :as pipeline]
   [fathom.report.page :as page]
   [fathom.report.words :as words]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]))

(set! *warn-on-reflection* true)

(def options
  [[:scene "The scene or mesh file"]
   [:out "The folder to write into. The default is out"]
   [:fail? "true ends with status 1 when the verdict is :z-fighting"]
   [:advice? "false skips the search for fixes"]
   [:orbit "A number of views around the camera's target"]
   [:degrees "How far the orbit goes. The default is 360"]
   [:path "A vector of cameras to look through in turn"]
   [:views "A number of views, spread evenly along the path"]
   [:threads "How many threads work. The default is one for each core"]
   [:patch "A map of key paths to values, which override the scene's"]])

(def ^:private report-version 1)
(def ^:private most-listed 8)

(defn- progress-printer
  "A function that tells on standard error what is being done, at most every three seconds."
  []
  (let [spoke (volatile! (System/nanoTime))]
    (fn [activity]
      (when (< 3e9 (- (System/nanoTime) (long @spoke)))
        (vreset! spoke (System/nanoTime))
        (binding [*out* *err*] (println (str activity " ...")))))))

(defn- for-json [report]
  (update report :advice (partial mapv #(update % :patch (partial mapv (fn [[path value]] {:path path :value value}))))))

(defn- storable?
  "Returns false for a scene from the REPL that holds a function or a Java mesh."
  [scene]
  (every? (some-fn coll? number? string? ident? boolean? nil?) (tree-seq coll? seq scene)))

(defn- files [report scene fixed out]
  (let [[scene-view fixed-view] (map #(some-> % (views/seen-through (get-in report [:motion :camera]))) [scene fixed])
        draw #(core/render (:scene (check/showing (pipeline/plan %))))
        before (draw scene-view)
        images (cond-> {:fights (core/image before :fights)}
                 fixed (assoc :before (core/image before) :after (core/image (draw fixed-view))))
        stored (into {:version report-version} report)]
    (cond-> [["report.edn" (data/edn-text stored)]
             ["report.json" (data/json-text (for-json stored))]
             ["report.html" (page/page report {:title (or (some-> (file/source scene) io/file .getName) "scene")
                                               :scene scene-view :fixed fixed-view :images images})]
             ["fights.png" (:fights images)]]
      (and fixed (storable? fixed)) (conj ["fixed.edn" (data/edn-text (file/for-folder fixed out))]))))

(defn- lines [{:keys [summary pixels motion fights advice]}]
  (concat [summary (words/pixel-counts pixels)]
          (when motion [(words/motion motion)])
          (when (seq fights) (cons "" (table/lines 3 (page/fight-rows (take most-listed fights)))))
          (when (< most-listed (count fights))
            [(str "  and " (number/counted (- (count fights) most-listed) "more fight"))])
          (when (seq advice)
            (if (every? #(= :clean (:verdict %)) advice)
              (concat ["" "Each of these was applied, and the scene checked clean:"]
                      (map-indexed #(str "  " (inc %1) ". " (:summary %2)) advice))
              ["" (str "The best found: " (:summary (first advice))) (words/outcome (first advice))]))
          [""]))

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
        best (first (:advice report))
        fixed (when (words/fixes? report best) (core/patch scene (:patch best)))
        inputs (:sources (pipeline/plan scene))
        written (cli-report/write! out
                                   {:files (files report scene fixed out) :warnings (:warnings report)}
                                   inputs
                                   (lines report))]
    (remove-stale-fix! out written inputs)
    (when (and fail? (= :z-fighting (:verdict report)))
      (throw (ex-info "The scene has z-fighting." {:type :fathom/gate-failed :report report})))
    report))
