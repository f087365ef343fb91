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

(defn- out-of-memory-message [heap-bytes]
  (let [heap-mib (quot heap-bytes (* 1024 1024))
        flag (str "-Xmx" (max 1 (quot (+ (* 2 heap-mib) 1023) 1024)) "g")]
    (str "This needs more memory than the heap's " heap-mib " MiB. Try " flag
         " or more; for bin/fathom, set FATHOM_JAVA_OPTS=" flag ".")))

(defn- with-launcher-hint
  "`message`, and where to put the heap size that it asks for, if it does: bin/fathom takes no JVM flags."
  [message]
  (if-let [flag (and (System/getProperty "fathom.command") (second (re-find #"with (-Xmx\d+[mg])" message)))]
    (str message " For bin/fathom, set FATHOM_JAVA_OPTS=" flag ".")
    message))

(defn outcome
  "The :status and :message for `throwable`, however it is wrapped; nil when it is a fault in the code."
  [throwable]
  (some (fn [cause]
          (cond
            (= :fathom/gate-failed (:type (ex-data cause))) {:status 1 :message (ex-message cause)}
            (bad-input? cause) {:status 2 :message (with-launcher-hint (error/printable (ex-message cause)))}
            (instance? OutOfMemoryError cause) {:status 2
                                                :message (out-of-memory-message (.maxMemory (Runtime/getRuntime)))}))
        (causes throwable)))
