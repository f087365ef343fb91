(ns fathom.bench.timing
  "Times rivals side by side. A rival is a function of a frame number."
  (:require
   [fathom.bench.workloads :as workloads]
   [fathom.core :as fathom])
  (:import
   (com.sun.management ThreadMXBean)
   (java.lang.management ManagementFactory)))

(set! *warn-on-reflection* true)

(def ^:private turns
  "How often each rival has the machine during one measurement. Taking turns spreads any drift over all of them."
  7)

(defn median [numbers]
  (nth (sort numbers) (quot (count numbers) 2)))

(defn geometric-mean [numbers]
  (Math/exp (/ (transduce (map #(Math/log %)) + numbers) (count numbers))))

(def ^:dynamic *thread-clock?*
  "True to count the processor time of the calling thread, in place of the time that passes."
  false)

(defn- nanoseconds ^long []
  (if *thread-clock?* (.getCurrentThreadCpuTime (ManagementFactory/getThreadMXBean)) (System/nanoTime)))

(defn milliseconds
  "How long a call of `f` takes."
  [f]
  (let [start (nanoseconds)]
    (f)
    (/ (- (nanoseconds) start) 1e6)))

(defn- allocated-by-thread []
  (let [^ThreadMXBean threads (ManagementFactory/getThreadMXBean)
        ids (.getAllThreadIds threads)]
    (zipmap ids (.getThreadAllocatedBytes threads ids))))

(defn allocation
  "The bytes that all of the JVM's threads allocate during a call of `f`, and a few thousand for asking."
  [f]
  (let [before (allocated-by-thread)]
    (f)
    (reduce-kv (fn [sum id bytes] (+ sum (max 0 (- bytes (before id 0))))) 0 (allocated-by-thread))))

(defn- frame-times
  "The milliseconds of each call of `rival`, over `seconds` and at least `least` calls."
  [rival counter seconds least]
  (let [end (+ (System/nanoTime) (* 1e9 seconds))]
    (loop [times []]
      (if (and (<= least (count times)) (< end (System/nanoTime)))
        times
        (recur (conj times (milliseconds #(rival (swap! counter inc)))))))))

(defn- seconds-compiling []
  (/ (.getTotalCompilationTime (ManagementFactory/getCompilationMXBean)) 1e3))

(defn warm-up!
  "Runs `rival` for `seconds`, and up to ten times as long while it still gets faster or the JIT
  is still at work. On two cores the compiler takes one from whoever is being timed."
  [rival seconds]
  (let [counter (atom 0)]
    (loop [previous ##Inf, left 20]
      (let [compiled (seconds-compiling)
            current (double (median (frame-times rival counter (/ seconds 2) 1)))]
        (when (and (pos? left)
                   (or (< current (* 0.9 previous)) (< (* 0.05 seconds) (- (seconds-compiling) compiled))))
          (recur current (dec left)))))))

(defn race
  "For each of `rivals`, the median :ms and the :bytes allocated of a frame. They share `seconds`, after a warm-up."
  [rivals seconds]
  (let [share (/ seconds (count rivals))
        counters (mapv (fn [_] (atom 0)) rivals)
        _ (run! #(warm-up! % (/ share 2)) rivals)
        rounds (vec (repeatedly turns #(mapv (fn [rival counter] (frame-times rival counter (/ share turns) 1))
                                             rivals counters)))]
    (apply mapv
           (fn [rival counter & times]
             {:ms (median (apply concat times))
              :bytes (quot (allocation #(frame-times rival counter 0 3)) 3)})
           rivals counters rounds)))

(defn redrawing
  "The rival that redraws one frame of `scene` with a moving camera, and returns it. See fathom.core/render.
  Its kernel does not change halfway, as the default one would."
  [scene options]
  (let [frame (fathom/render scene (merge {:kernel :vector} (select-keys options [:threads :kernel])))]
    #(fathom/render! frame (workloads/at-frame scene %))))
