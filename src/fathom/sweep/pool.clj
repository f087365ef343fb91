(ns fathom.sweep.pool
  "Internal. Case numbers in, outcomes out in the same order.

      the caller -> jobs -> a thread for each core -> a promise for each outcome -> the caller

  It does without core.async, which clj -X would compile at every start, in more time than most sweeps take."
  {:no-doc true}
  (:import
   (clojure.lang PersistentQueue)
   (java.util.concurrent LinkedBlockingQueue)))

(set! *warn-on-reflection* true)

(defn- window
  "How many cases may be under way or waiting their turn. It is the back-pressure, and it is wide
  enough that one slow case does not leave the other threads idle."
  [threads]
  (min 1000 (* 16 threads)))

(defn- start-worker!
  "Returns a thread that does `jobs` until it takes an empty one."
  [^LinkedBlockingQueue jobs work]
  (let [serve (bound-fn []
                (when-let [[number outcome] (seq (.take jobs))]
                  (deliver outcome (try (work number) (catch Throwable fatal fatal)))
                  (recur)))]
    (doto (Thread. ^Runnable serve "fathom-sweep") (.setDaemon true) .start)))

(defn- submit!
  "Returns the promise of the outcome of the case `number`."
  [^LinkedBlockingQueue jobs number]
  (let [outcome (promise)]
    (.put jobs [number outcome])
    outcome))

(defn reduce-cases
  "The reduction by `f` of the outcomes of the cases `numbers`, in their order, on the caller's thread.

  Each of `threads` threads calls `new-worker` once, for its function from a number to an outcome. What that
  throws is thrown here. However this ends, it first waits for the cases under way, and starts no more."
  [f init {:keys [threads new-worker]} numbers]
  (let [jobs (LinkedBlockingQueue.)
        workers (mapv #(start-worker! jobs %) (doall (repeatedly threads new-worker)))
        submitting (map #(submit! jobs %))]
    (try
      (loop [result init
             pending (into PersistentQueue/EMPTY submitting (take (window threads) numbers))
             waiting (drop (window threads) numbers)]
        (let [outcome (when-not (reduced? result) (some-> (peek pending) deref))]
          (cond
            (nil? outcome) (unreduced result)
            (instance? Throwable outcome) (throw outcome)
            :else (recur (f result outcome) (into (pop pending) submitting (take 1 waiting)) (rest waiting)))))
      (finally
        (.clear jobs)
        (dotimes [_ threads] (.put jobs []))
        (run! #(.join ^Thread %) workers)))))
