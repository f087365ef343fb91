(ns fathom.bench.readers
  "The time and memory that reading an OBJ file takes, beside `assimp info` on the same file."
  (:require
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [fathom.bench.table :as table]
   [fathom.number :as number]
   [fathom.test.support :as support])
  (:import
   (fathom.io.model MeshFiles)
   (fathom.mesh Mesh Part)
   (java.io File Writer)
   (java.lang.management ManagementFactory MemoryPoolMXBean MemoryType)))

(defn- write-terrain!
  "Writes rolling ground of at least `triangles` triangles, with six decimals as exporters write them."
  [file triangles]
  (let [cells (long (Math/ceil (Math/sqrt (/ triangles 2.0))))
        side (inc cells)
        decimal #(.toPlainString (BigDecimal/valueOf (Math/round (* 1e6 (double %))) 6))]
    (with-open [^Writer out (io/writer file)]
      (dotimes [i (* side side)]
        (let [x (/ (rem i side) 97.0) z (/ (quot i side) 97.0)]
          (.write out (str "v " (decimal x) " " (decimal (* (Math/sin x) (Math/cos z))) " " (decimal z) "\n"))))
      (dotimes [i (* cells cells)]
        (let [a (+ 1 i (quot i cells)) b (+ a side)]
          (.write out (str "f " a " " b " " (inc a) "\nf " (inc a) " " b " " (inc b) "\n")))))))

(defn- timed [f]
  (let [start (System/nanoTime)
        value (f)]
    [(/ (- (System/nanoTime) start) 1e6) value]))

(defn- read-once
  "The :ms of one read, the :mesh-bytes that it keeps, and its :peak-bytes of heap, garbage included."
  [^File file]
  (let [pools (filter #(= MemoryType/HEAP (MemoryPoolMXBean/.getType %)) (ManagementFactory/getMemoryPoolMXBeans))
        peak (fn [] (reduce + (map #(.getUsed (MemoryPoolMXBean/.getPeakUsage %)) pools)))
        _ (System/gc)
        _ (run! MemoryPoolMXBean/.resetPeakUsage pools)
        before (peak)
        [ms ^Mesh mesh] (timed #(Part/.mesh (first (.parts (MeshFiles/read (.toPath file))))))]
    {:triangles (.triangleCount mesh)
     :ms ms
     :mesh-bytes (+ (* 24 (.vertexCount mesh)) (* 12 (.triangleCount mesh)))
     :peak-bytes (- (peak) before)}))

(defn- assimp-ms
  "The milliseconds of `assimp info`, or nil where it is not installed or fails."
  [file & flags]
  (let [[ms {:keys [exit]}] (timed #(apply shell/sh "env" "assimp" "info" (str file) flags))]
    (when (zero? exit) ms)))

(defn- measure [triangles]
  (support/with-temp-dir [dir]
    (let [file (doto (io/file dir "terrain.obj") (write-terrain! triangles))
          own (second (sort-by :ms (repeatedly 3 #(read-once file))))]
      (assoc own :file-bytes (.length file) :assimp-ms (assimp-ms file) :assimp-raw-ms (assimp-ms file "--raw")))))

(defn run
  "The figures for each size in :triangles, by default 1 and 10 million. fathom's are the median of three reads."
  [{:keys [triangles] :or {triangles [1000000 10000000]}}]
  (println "Reading OBJ. The ratios are the time of assimp info, and of assimp info --raw, over fathom's.")
  (table/print-row "" "file" "ms" "mesh" "peak heap" "assimp" "assimp --raw")
  (mapv (fn [size]
          (let [{:keys [ms] :as figures} (measure size)
                ratio #(table/ratio (some-> (figures %) (/ ms)))]
            (table/print-row (number/counted (:triangles figures) "triangle") (table/size (:file-bytes figures))
                             (table/ms ms) (table/size (:mesh-bytes figures)) (table/size (:peak-bytes figures))
                             (ratio :assimp-ms) (ratio :assimp-raw-ms))
            figures))
        triangles))
