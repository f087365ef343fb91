(ns fathom.command.scan
  "Internal. The scan command."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.command.terminal :as terminal]
   [fathom.core :as core]
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.io.progress :as progress]
   [fathom.number :as number]
   [fathom.pipeline.passes :as passes]
   [fathom.rule :as rule]
   [fathom.scan :as scan]
   [fathom.scan.batch :as batch]
   [fathom.scan.files :as files]
   [fathom.scan.ignore :as ignore]
   [fathom.scan.paths :as paths]))

(set! *warn-on-reflection* true)

(def options
  [[:scene "The models or scenes: files, folders, or patterns such as 'assets/**/*.glb'"]
   [:out "The folder to write into. The default is out"]
   [:fail? "true ends with status 1 when the verdict is :z-fighting, and 2 when a file cannot be read whole"]
   [:distance "The farthest that a model is seen from. The default is twice its diagonal"]
   [:baseline "The baseline.edn of an earlier scan. The overlaps in it are accepted"]
   [:ignore "Patterns of parts, pairs of parts or files to leave out, such as '[\"rug*\" [\"poster\" \"wall\"]]'"]
   [:roles "false draws colliders and all levels of detail together, whatever their names"]
   [:patch "A map of key paths to values, which override the scene's"]])

(defn- scan-one [scene patch scan-options]
  (let [{:keys [report plan] :as result} (scan/run (core/patch scene patch) scan-options)]
    {:report report :files (files/of-model result) :warnings (:warnings report) :sources (:sources plan)}))

(defn- scan-several [words out patch scan-options]
  (let [checked ((rule/table scan/option-rules) [] scan-options)
        own-report? #(and (re-matches #"(scan|baseline)\.(edn|json)" (.getName (io/file %)))
                          (= (paths/real out) (.getParent (paths/real %))))
        found (distinct (map files/label (paths/expand words own-report?)))
        kept (remove #(ignore/file? (:ignore checked) %) found)
        _ (when (empty? kept) (error/fail! ":ignore leaves out every file, so there is nothing to scan."))
        ;; A mistake in the overrides is one message, and not a row for each file.
        _ (passes/settings (core/patch {} (into {} (remove (comp #{:objects :passes} ffirst)) patch)))
        meter (progress/start "file" (count kept) 0)
        {:keys [report pages sources thumbnails]} (try
                                                    (batch/run kept #(core/patch % patch) checked (:step! meter))
                                                    (finally ((:close! meter))))
        warned (count (filter :warnings (:files report)))]
    {:report report
     :files (files/of-several report thumbnails)
     :pages pages
     :sources sources
     :notes (concat (when (< (count kept) (count found))
                      [(str ":ignore left out " (number/counted (- (count found) (count kept)) "file") ".")])
                    (when (pos? warned)
                      [(str "scan.json has the warnings of " (number/counted warned "file") ".")]))}))

(defn- end-gate! [{:keys [verdict files] :as report}]
  (let [unread (count (filter (some-fn :error :unread) (or files [report])))]
    (cond
      (= :z-fighting verdict) (throw (ex-info "The scan found z-fighting." {:type :fathom/gate-failed :report report}))
      (pos? unread) (throw (ex-info (str (number/counted unread "file") " could not be read whole.")
                                    {:type :fathom/bad-input :report report})))))

(defn run
  "Returns the report, after writing its files. With :fail? true, z-fighting or an unread file then throws."
  [{:keys [scene out patch fail? baseline] :or {out "out" fail? false} :as given}]
  (rule/boolean [:fail?] fail?)
  (let [words (if (sequential? scene) scene (some-> scene vector))
        _ (when-not (or (seq words) (some (comp #{:objects :passes} first) (keys patch)))
            (error/fail! "scan needs a model, a folder or a pattern, as in: fathom scan model.glb :out out"))
        scan-options (select-keys given (keys scan/option-rules))
        {:keys [report files pages sources notes warnings]}
        (if (and (string? (first words)) (paths/several? words))
          (scan-several words out patch scan-options)
          (scan-one (or (first words) {}) patch scan-options))
        ;; The baseline in use may be the one in :out. It is kept as it is, or the next run would accept everything.
        in-use? (fn [[file-name]]
                  (and baseline (not (map? baseline)) (= "baseline.edn" file-name)
                       (apply = (map #(.getCanonicalFile (.toFile (output/as-path %))) [baseline (str out "/" file-name)]))))
        written (remove in-use? files)
        inputs (cond-> sources (and baseline (not (map? baseline))) (conj (str baseline)))]
    (output/write-files! out (concat written pages) {:inputs inputs :tidy? true})
    (run! (comp println error/printable)
          (concat (scan/lines report)
                  notes
                  [(str "Wrote " (str/join ", " (map first written))
                        (when (seq pages) (str " and " (number/counted (count pages) "page"))) " into " out)]))
    (terminal/warn! warnings)
    (when fail? (end-gate! report))
    report))
