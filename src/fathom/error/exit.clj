(ns fathom.error.exit
  "Internal. What a throwable means for the process: an exit status and a message."
  {:no-doc true}
  (:require
   [fathom.error :as error]))

(defn- causes [throwable]
  (take 100 (take-while some? (iterate ex-cause throwable))))

(defn- bad-input? [throwable]
  ;; By name, because this namespace must load before the Java is compiled.
  (or (error/bad-input? throwable)
      (= "fathom.InputException" (.getName (class throwable)))))

(defn- out-of-memory []
  (let [heap-mib (quot (.maxMemory (Runtime/getRuntime)) (* 1024 1024))
        option (str "-Xmx" (max 1 (quot (+ (* 2 heap-mib) 1023) 1024)) "g")]
    {:status 2
     :heap-option option
     :message (str "This needs more memory than the heap's " heap-mib " MiB. Try " option
                   " or more; for bin/fathom, set FATHOM_JAVA_OPTS=" option ".")}))

(defn- refusal
  "Returns the outcome of bad input. bin/fathom takes no JVM options, so it says where a larger heap goes."
  [throwable]
  (let [option (some #(when (= "fathom.util.HeapGuard$Exhausted" (.getName (class %))) (ex-message %))
                     (causes throwable))]
    (cond-> {:status 2 :message (error/printable (ex-message throwable))}
      option (assoc :heap-option option)
      (and option (System/getProperty "fathom.command"))
      (update :message str " For bin/fathom, set FATHOM_JAVA_OPTS=" option "."))))

(defn outcome
  "The :status and :message for `throwable`, however it is wrapped; nil when it is a fault in the code.
  Where memory ran short, :heap-option is the JVM option to try."
  [throwable]
  (some (fn [cause]
          (cond
            (= :fathom/gate-failed (:type (ex-data cause))) {:status 1 :message (ex-message cause)}
            (bad-input? cause) (refusal cause)
            (instance? OutOfMemoryError cause) (out-of-memory)))
        (causes throwable)))
