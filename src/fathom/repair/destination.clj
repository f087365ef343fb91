(ns fathom.repair.destination
  "Internal. Which files of a folder a repair may replace: only those that it wrote for the same model, and that
  nobody has changed since. The reports in the folder say which those are."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.output :as output]
   [fathom.scan.paths :as paths])
  (:import
   (java.io File)))

(set! *warn-on-reflection* true)

(defn sha-256 [file]
  (output/sha-256 #(io/copy (io/file file) %)))

(defn report-names
  "Returns the names of the files of a report, which starts with `stem`."
  [stem]
  (map #(str stem %) [".edn" ".json" ".html"]))

(defn stem-for
  "Returns the stem of the report that belongs to one `model` among several. It is short enough for any file system."
  [^String model]
  (str (if (< (count (.getBytes model "UTF-8")) 200) model (str (re-find #".{40}" model) "-" (abs (hash model))))
       ".repair"))

(defn- read-report [^File file]
  (let [report (try (data/read-data file) (catch clojure.lang.ExceptionInfo _ nil))]
    (when (and (map? report) (:verdict report) (or (string? (:model report)) (:files report)))
      (assoc (select-keys report [:model :source :written]) :stem (str/replace (.getName file) #"\.edn$" "")))))

(defn reports
  "Returns the :stem, the :model, the :source and the files :written of each report in the folder `out`."
  [out]
  (keep #(when (re-matches #"(.*\.)?repair\.edn" (.getName ^File %)) (read-report %)) (.listFiles (io/file (str out)))))

(defn source-name
  "Returns the way from the folder `out` to the model `path`, which is what makes it the same model."
  [out path]
  (str/replace (str (try (.relativize (paths/real out) (paths/real path)) (catch IllegalArgumentException _ path)))
               File/separator "/"))

(defn- about?
  "A report of release 0.1.0 names no source, so it is taken to be about any model of its name."
  [{:keys [source model]} report]
  (if (:source report) (= source (:source report)) (= model (:model report))))

(defn earlier
  "Returns the names and the digests of what the `reports` say was written for the same model as `report`."
  [reports report]
  (into {} (comp (filter (partial about? report)) (map :written)) reports))

(defn- replaceable? [out reports report file-name]
  (let [{ours true theirs false} (group-by (partial about? report) reports)
        digest (sha-256 (io/file (str out) file-name))]
    (and (not-any? #(get (:written %) file-name) theirs)
         (some #(if (:source %) (= digest (get (:written %) file-name)) (= file-name (:model %))) ours))))

(defn blocked
  "Returns those of the names that `report` has :written which stand for another file in `out`, and must be left."
  [out reports report]
  (for [[file-name digest] (:written report)
        :let [file (io/file (str out) file-name)]
        :when (and (.isFile file) (not= digest (sha-256 file)) (not (replaceable? out reports report file-name)))]
    file-name))

(defn refuse! [out file-name]
  (error/fail! (io/file (str out) file-name) " is there already, and is not as a repair of this model left it."
               " Move it away, or choose another :out folder."))

(defn- check-report-names! [out reports stem]
  (when-not (some #(= stem (:stem %)) reports)
    (some->> (report-names stem) (filter #(.exists (io/file (str out) %))) first (refuse! out))))

(defn kept-reports
  "Returns [name content] for the files of another model's report that has the `stem`, under that model's own name.
  Refuses the folder if files of those names are no report."
  [out reports report stem]
  (check-report-names! out reports stem)
  (for [other reports
        :when (and (= stem (:stem other)) (:model other) (not (about? report other)))
        :let [own-stem (stem-for (.getName (io/file (:model other))))]
        :when (if (= stem own-stem) (refuse! out (str stem ".edn")) (nil? (check-report-names! out reports own-stem)))
        [from to] (map vector (report-names stem) (report-names own-stem))
        :let [file (io/file (str out) from)]
        :when (.isFile file)]
    [to #(io/copy file %)]))

(defn outdated
  "Returns the files of `out` that `report` supersedes: the buffers and the reports of the model's earlier repairs."
  [out reports report stem]
  (map #(io/file (str out) %)
       (concat (for [file-name (keys (earlier reports report))
                     :when (and (re-matches #"[^/\\]+\.bin" file-name) (not (get (:written report) file-name))
                                (.isFile (io/file (str out) file-name)) (replaceable? out reports report file-name))]
                 file-name)
               (for [old reports
                     :when (and (:source old) (about? report old) (not= stem (:stem old)))
                     file-name (report-names (:stem old))]
                 file-name))))
