(ns fathom.sweep.folder
  "Internal. The :out folder, which belongs to one shard of one experiment, and to one run at a time."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.output :as output]
   [fathom.io.version :as version]
   [fathom.sweep.cases :as cases]
   [fathom.sweep.experiment :as experiment]
   [fathom.sweep.fingerprint :as fingerprint]
   [fathom.sweep.function :as function]
   [fathom.sweep.journal :as journal]
   [fathom.sweep.kept :as kept])
  (:import
   (fathom.io Inputs)
   (java.io File IOException RandomAccessFile)
   (java.nio.file Files)
   (java.nio.file.attribute FileAttribute)))

(set! *warn-on-reflection* true)

(defonce ^:private locked-here
  ;; Closing any handle of a file drops the whole process's lock on it, so a second run must not open it.
  (atom #{}))

(defn- create! [^File folder]
  (when (.isFile folder)
    (error/fail! "Cannot write into " folder ": it is a file. Give a folder as :out."))
  (when-not (.isDirectory folder)
    (Files/createDirectories (.toPath folder) (make-array FileAttribute 0))))

(defn- busy! [out]
  (error/fail! "Another run is writing to " out ". Wait for it, or choose another :out folder."
               " Each shard needs its own."))

(defn with-lock
  "Calls `f` while no other run can write to `out`. The system frees the lock of a killed process."
  [out f]
  (try
    (create! (.toFile (output/as-path out)))
    (let [lock-file (.getCanonicalFile (io/file out ".lock"))]
      (when (contains? (first (swap-vals! locked-here conj lock-file)) lock-file)
        (busy! out))
      (try
        (with-open [handle (RandomAccessFile. lock-file "rw")]
          (if (.tryLock (.getChannel handle)) (f) (busy! out)))
        (finally
          (swap! locked-here disj lock-file))))
    (catch IOException e
      (error/fail! "Cannot write into " out ": " (Inputs/reason e) "."))))

(defn resumable
  "Calls `f`. If a full disk or a changed file stops it, the message says that no row is lost."
  [out f]
  (let [stop! #(error/fail! % " The finished rows are safe. Once that is put right, the same command resumes.")]
    (try
      (f)
      (catch IOException e
        (stop! (str "Cannot write into " out ": " (Inputs/reason e) ".")))
      (catch clojure.lang.ExceptionInfo e
        ;; Another folder, which write-files! suggests, would start from nothing.
        (if (error/bad-input? e) (stop! (str/replace (ex-message e) #" Choose an :out folder.*" "")) (throw e))))))

(defn header
  "The first line of the journal of `shard` of the experiment with `fingerprint`."
  [fingerprint shard]
  {:version experiment/format-version :fathom version/text :shard shard :fingerprint fingerprint})

(defn- shard-text [shard]
  (if (= cases/whole-sweep shard) "the whole sweep" (str "shard " shard)))

(defn check-owner!
  "The header of the journal in `out`, or nil if it has none. Refuses one that is not of the same run as `wanted`."
  [out wanted]
  (when-let [found (journal/header out)]
    (when-let [difference (fingerprint/difference (:fingerprint wanted) (:fingerprint found))]
      (error/fail! out " holds the rows of a different experiment: " difference
                   ". Choose another :out folder, or delete that one."))
    (when (not= (:shard wanted) (:shard found))
      (error/fail! out " holds " (shard-text (:shard found)) ", and this is " (shard-text (:shard wanted))
                   ". Give each its own :out folder."))
    found))

(defn- check-unused! [out]
  (doseq [^File file [(io/file out experiment/file-name) (io/file out "results.csv") (kept/root out)]
          :when (.exists file)]
    (error/fail! "A new sweep would replace " file ", which no journal there accounts for."
                 " Choose another :out folder.")))

(defn- experiment-text [experiment out {:keys [fathom shard] {:keys [functions files]} :fingerprint}]
  (data/edn-text (experiment/stored experiment out (cond-> {:fathom fathom :java (System/getProperty "java.version")}
                                                     (not= cases/whole-sweep shard) (assoc :shard shard)
                                                     (nil? (:scene experiment)) (assoc :scene (or (some-> (:function experiment) function/lasting-name) (:scene (:record experiment))))
                                                     (seq functions) (assoc :functions functions)
                                                     (seq files) (assoc :files files)))))

(defn discard-leftovers!
  "Deletes the files that a killed run was about to rename in `folder`."
  [folder]
  (doseq [^File file (.listFiles (io/file folder))
          :when (re-matches #"\..+\.\p{XDigit}{8,16}\.part" (.getName file))]
    (.delete file)))

(defn claim!
  "The header of the journal in the locked folder `out`, which is `wanted` unless an earlier run began it."
  [{:keys [inputs] :as experiment} out wanted]
  (let [found (check-owner! out wanted)
        header (or found wanted)]
    (when-not found
      (check-unused! out)
      (output/write-files! out {journal/file-name (journal/line header)} {:inputs inputs}))
    (when-not (.exists (io/file out experiment/file-name))
      (output/write-files! out {experiment/file-name (experiment-text experiment out header)}))
    (discard-leftovers! out)
    ;; Made here, or a thread that tidies up after itself could remove it under another.
    (when (seq (:keep experiment))
      (create! (kept/root out)))
    header))
