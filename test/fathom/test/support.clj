(ns fathom.test.support
  "What tests of every part share: visible skips, temporary folders, child JVMs and real models."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :as test]
   [fathom.io.font :as font])
  (:import
   (java.io File)
   (java.nio.file Files LinkOption Path)
   (java.nio.file.attribute FileAttribute)))

(def ^:dynamic *require-tools?*
  "True where a missing tool is a failure, as in CI."
  (= "1" (System/getenv "FATHOM_REQUIRE_TOOLS")))

(defmethod test/report :skip [{:keys [message]}]
  (test/with-test-out
    (println "SKIP" (str (some-> (first test/*testing-vars*) symbol) ":") message)))

(defn skip!
  "Marks the running test as skipped for `reason`. It does not leave the test: use it in an `if`.

  (skip! :missing-tool reason) is for what .ci/run installs, and fails under FATHOM_REQUIRE_TOOLS=1."
  ([reason] (skip! nil reason))
  ([kind reason]
   (test/do-report (if (and (= :missing-tool kind) *require-tools?*)
                     {:type :fail :message reason :expected 'installed :actual 'missing}
                     {:type :skip :message reason}))
   nil))

(def ^:dynamic *quick?*
  "True under `test :quick`."
  false)

(defn outside!
  "Says that the running test needs a browser, a child process or another program. Under :quick, that ends it."
  [& _]
  (when *quick?*
    (throw (ex-info "Left out under :quick" {::outside? true}))))

(defn left-out?
  "Returns true when `throwable`, or a cause of it, came from `outside!`."
  [throwable]
  (some (comp ::outside? ex-data) (take-while some? (iterate ex-cause throwable))))

(defmacro with-font
  "The value of `body`, which draws text. The test is skipped where Java cannot."
  [& body]
  `(if-let [problem# (font/problem)]
     (skip! :missing-tool problem#)
     (do ~@body)))

(defn temp-dir
  "A new empty folder."
  ^File []
  (.toFile (Files/createTempDirectory "fathom-test" (make-array FileAttribute 0))))

(defn delete-tree!
  "Deletes `file` and all below it. Links are not followed."
  [^File file]
  (let [^Path path (.toPath file)]
    (when (Files/isDirectory path (into-array [LinkOption/NOFOLLOW_LINKS]))
      (.setWritable file true)
      (run! delete-tree! (.listFiles file)))
    (Files/deleteIfExists path)
    nil))

(defmacro with-temp-dir
  "The value of `body`, with `dir` bound to a java.io.File for a new folder that is deleted afterwards."
  [[dir] & body]
  `(let [folder# (temp-dir)
         ~dir folder#]
     (try
       ~@body
       (finally (delete-tree! folder#)))))

(defn clojure-command
  "The words that run clojure.main on `arguments`, from any folder, in a new JVM with this one's classpath."
  [jvm-options & arguments]
  (outside!)
  (let [classpath (->> (str/split (System/getProperty "java.class.path") (re-pattern File/pathSeparator))
                       (map #(.getAbsolutePath (io/file %)))
                       (str/join File/pathSeparator))]
    (mapv str (concat [(io/file (System/getProperty "java.home") "bin/java") "-XX:TieredStopAtLevel=1"]
                      jvm-options
                      ["-cp" classpath "clojure.main"]
                      arguments))))

(defn shared-model
  "The java.io.File of the real model `file-name`, or nil where it is absent. FATHOM_MODELS names the folder."
  ^File [file-name]
  (let [file (io/file (or (System/getenv "FATHOM_MODELS") "../shared/models") file-name)]
    (when (.isFile file)
      (.getCanonicalFile file))))
