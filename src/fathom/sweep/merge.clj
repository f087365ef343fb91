(ns fathom.sweep.merge
  "Internal. Joins the journals of shards into the folder that one whole run would have made."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.number :as number]
   [fathom.sweep.cases :as cases]
   [fathom.sweep.experiment :as experiment]
   [fathom.sweep.fingerprint :as fingerprint]
   [fathom.sweep.folder :as folder]
   [fathom.sweep.journal :as journal]
   [fathom.sweep.kept :as kept]
   [fathom.sweep.results :as results])
  (:import
   (java.io Closeable File)
   (java.util BitSet)))

(set! *warn-on-reflection* true)

(defn- shards-in
  "The :folder and the :header of `given` if it holds a sweep, or else of the folders in it that do."
  [given]
  (let [file (.toFile (output/as-path given))
        sweeps #(seq (for [folder %, :let [header (journal/header folder)], :when header]
                       {:folder (str folder) :header header}))]
    (or (sweeps [file]) (sweeps (sort (.listFiles file))))))

(defn- shared-experiment
  "The experiment of `shards`, once it is known that they all have the same."
  [[{:keys [folder header]} & others] options]
  (doseq [other others
          :let [difference (fingerprint/difference (:fingerprint header) (:fingerprint (:header other)))]
          :when difference]
    (error/fail! folder " and " (:folder other) " hold different experiments: " difference "."))
  (let [file (str (io/file folder experiment/file-name))
        experiment (experiment/prepare file options)]
    (when-let [difference (fingerprint/difference (fingerprint/of-definition experiment) (:fingerprint header))]
      (error/fail! file " has been edited since its sweep ran: " difference "."))
    (dissoc experiment :inputs)))

(defn- found-cases ^BitSet [experiment folders]
  (let [found (BitSet.)]
    (doseq [folder folders]
      (journal/reduce-rows #(when (kept/whole? experiment folder %2) (.set found (int (:case %2)))) nil folder))
    found))

(defn- listing
  "The first of the ascending `numbers`, with runs shortened: \"1, 4-7, 9\"."
  [numbers]
  (let [runs (->> (map vector (range) numbers)
                  (partition-by (fn [[place number]] (- number place)))
                  (map #(str (second (first %)) (when (next %) (str "-" (second (last %)))))))]
    (str (str/join ", " (take 100 runs)) (when (seq (drop 100 runs)) " and more"))))

(defn- missing-text [missing total shards]
  (let [splits (disj (set (map (comp second :shard :header) shards)) 1)]
    (str (count missing) " of " (number/counted total "case") (if (next missing) " are" " is") " missing: "
         (listing missing) "."
         (when (= 1 (count splits))
           (str " Run :shard [i " (first splits) "] for i = "
                (listing (into (sorted-set) (map #(rem % (first splits))) missing)) ".")))))

(defn- interleaved
  "The rows of the ascending `sources` as one ascending sequence. A case that several have is taken once."
  [sources]
  (let [offer (fn offer [heads rows]
                (cond
                  (empty? rows) heads
                  (contains? heads (:case (first rows))) (recur heads (rest rows))
                  :else (assoc heads (:case (first rows)) rows)))
        step (fn step [heads]
               (lazy-seq (when-let [[number rows] (first heads)]
                           (cons (first rows) (step (offer (dissoc heads number) (rest rows)))))))]
    (step (reduce offer (sorted-map) sources))))

(defn- copy-kept! [experiment out {from ::folder :as row}]
  (when-let [files (and (not= from out) (seq (kept/files experiment from row)))]
    (output/write-files! (kept/folder out (:case row))
                         (for [^File file files] [(.getName file) #(io/copy file %)]))))

(defn- whole-rows [experiment folder in]
  (for [row (journal/rows in)
        :when (kept/whole? experiment folder row)]
    (assoc row ::folder folder)))

(defn- write-journal [experiment header folders out stream]
  (let [readers (mapv journal/open folders)]
    (try
      (io/copy (journal/line header) stream :encoding "UTF-8")
      (doseq [row (interleaved (map (partial whole-rows experiment) folders readers))]
        (copy-kept! experiment out row)
        (io/copy (journal/line (dissoc row ::folder)) stream :encoding "UTF-8"))
      (finally
        (run! (memfn ^Closeable close) readers)))))

(defn- join!
  "The summary of `folders`, joined in `out`. What an earlier merge left there counts too, so no row is ever lost."
  [experiment header folders out]
  (let [header (folder/claim! experiment out header)]
    (output/write-files! out {journal/file-name #(write-journal experiment header (cons out folders) out %)})
    (results/write! experiment out)))

(defn run
  "The summary of the sweep whose shards are in the folders `from`, once they are joined in `out`.
  Missing cases are refused, unless it may be `partial?`: then the summary has them as :missing."
  [from out {:keys [partial? chart]}]
  (let [shards (or (seq (mapcat shards-in from))
                   (error/fail! (str/join ", " (take 5 from)) ": no sweep has written there. Give the :out folders"
                                " of the shards, or the folder that holds them."))
        experiment (shared-experiment shards {:chart chart})
        header (assoc (:header (first shards)) :shard cases/whole-sweep)
        total (cases/total (:axes experiment))
        folders (mapv :folder shards)
        earlier (folder/check-owner! out header)
        found (found-cases experiment (cond-> folders earlier (conj out)))
        missing (filterv #(not (.get found (int %))) (range total))
        versions (distinct (keep :fathom (cons earlier (map :header shards))))]
    (when (and (seq missing) (not partial?))
      (error/fail! (missing-text missing total shards) " To join the rest without them, give :partial? true."))
    (-> (folder/with-lock out #(join! experiment header folders out))
        (assoc :missing missing)
        (update :warnings concat
                (for [given from, :when (not (shards-in given))] (str given " holds no sweep."))
                (when (seq missing) [(missing-text missing total shards)])
                (when (next versions) [(str "The rows are from fathom " (str/join " and " versions) ".")])))))
