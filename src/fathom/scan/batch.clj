(ns fathom.scan.batch
  "Internal. The scan of many files in one JVM. A file that cannot be read is a row, and the others go on."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.check :refer [severity]]
   [fathom.error :as error]
   [fathom.error.exit :as exit]
   [fathom.scan :as scan]
   [fathom.scan.baseline :as baseline]
   [fathom.scan.page :as page]
   [fathom.scan.rows :as rows]
   [fathom.scan.words :as words])
  (:import
   (java.util.concurrent Callable ExecutorService Executors Future)))

(set! *warn-on-reflection* true)

(defn- page-name
  "Returns a name that is safe in a link and on any file system. The number keeps two files of one name apart."
  [index file]
  (let [plain (str/replace (.getName (io/file file)) #"[^\w.-]" "_")]
    (str "pages/" (inc index) "-" (subs plain 0 (min 80 (count plain))) ".html")))

(defn- scan-file
  "Returns the :row of one file, its :overlaps, its :sources, its :thumbnail, and the text of
  its :page if it has anything to show."
  [load-scene options index file]
  (try
    (let [{:keys [report plan rows]} (scan/run-checked (load-scene file)
                                                       (update options :baseline #(some-> % (baseline/for-file file))))
          shown? (some words/open? rows)]
      {:row (cond-> (into (array-map :file file) (dissoc report :version :overlaps))
              shown? (assoc :page (page-name index file)))
       :overlaps (mapv #(assoc % :file file) (:overlaps report))
       :sources (:sources plan)
       :thumbnail (page/thumbnail rows plan)
       :page (when shown? (page/of-model (assoc report :overlaps rows) plan file))})
    (catch Throwable throwable
      {:row {:file file
             :verdict :error
             :error (or (:message (exit/outcome throwable)) (error/printable (str "A fault in fathom: " throwable)))}
       :sources [file]
       :short-of-memory? (some? (:heap-option (exit/outcome throwable)))})))

(defn- on-all-cores [f items]
  (let [^ExecutorService pool (Executors/newFixedThreadPool (.availableProcessors (Runtime/getRuntime)))
        f (bound-fn* f)]
    (try
      (mapv #(.get ^Future %) (mapv (fn [item] (.submit pool ^Callable (fn [] (f item)))) items))
      (finally
        (.shutdownNow pool)))))

(defn run
  "Scans `files`, and calls `step!` after each. Returns the :report, the :pages as [name text], the :thumbnails
  and the :sources. `options` are those that fathom.scan/option-rules gave."
  [files load-scene options step!]
  (let [scan-one (fn [[index file]] (scan-file load-scene options index file))
        numbered (map-indexed vector files)
        lock (Object.)
        results (->> (on-all-cores #(let [result (scan-one %)] (locking lock (step!)) result) numbered)
                     ;; A file that ran out of memory beside another may fit alone.
                     (mapv #(if (:short-of-memory? %2) (scan-one %1) %2) numbered))
        rows (mapv :row results)]
    {:report (array-map :version 1
               :verdict (rows/worst-verdict (filter severity (map :verdict rows)))
               :summary (words/files-summary rows)
               :files rows
               :overlaps (vec (sort-by (juxt (comp boolean :accepted?) (comp - severity :verdict))
                                       (mapcat :overlaps results))))
     :pages (for [{:keys [row page]} results, :when page] [(:page row) page])
     :thumbnails (zipmap files (map :thumbnail results))
     :sources (mapcat :sources results)}))
