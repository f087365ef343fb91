(ns fathom.bench.scan
  "The cost of a scan: in llvmpipe's frames of the same model, and as the model grows tenfold."
  (:require
   [fathom.bench.peer.llvmpipe :as llvmpipe]
   [fathom.bench.real-scenes :as scenes]
   [fathom.bench.table :as table]
   [fathom.bench.timing :as timing]
   [fathom.bench.workloads :as workloads]
   [fathom.number :as number]
   [fathom.pipeline :as pipeline]
   [fathom.scan :as scan])
  (:import
   (fathom.draw Draw)
   (fathom.mesh Mesh)
   (java.util Random)
   (org.joml Matrix4d Vector3d)))

(set! *warn-on-reflection* true)

(defn- draws [scene]
  (first (get-in (pipeline/plan scene) [:objects :draws])))

(defn- joined
  "Returns the triangles of `objects` as one mesh, in the world, with a colour for each vertex."
  [objects]
  (let [draws (draws {:objects objects})
        total (fn [f] (transduce (map #(f (.mesh ^Draw %))) + draws))
        positions (double-array (* 3 (total (memfn ^Mesh vertexCount))))
        triangles (int-array (* 3 (total (memfn ^Mesh triangleCount))))
        colors (float-array (alength positions))
        random (Random. 1)
        point (Vector3d.)]
    (reduce (fn [[^long at ^long corner] ^Draw draw]
              (let [xyz (.positions (.mesh draw))
                    indices (.triangles (.mesh draw))]
                (dotimes [vertex (quot (alength xyz) 3)]
                  (.transformPosition (.model draw) (.set point (aget xyz (* 3 vertex)) (aget xyz (+ 1 (* 3 vertex)))
                                                          (aget xyz (+ 2 (* 3 vertex)))))
                  (dotimes [axis 3]
                    (aset positions (+ at (* 3 vertex) axis) (double (float (.get point axis))))
                    (aset colors (+ at (* 3 vertex) axis) (.nextFloat random))))
                (dotimes [i (alength indices)]
                  (aset triangles (+ corner i) (int (+ (quot at 3) (aget indices i)))))
                [(+ at (alength xyz)) (+ corner (alength indices))]))
            [0 0] draws)
    (.withColors (Mesh/of positions triangles) colors)))

(defn- grid
  "Returns a unit square of about so many `triangles`, in one plane at an odd angle."
  [triangles]
  (let [cells (long (Math/sqrt (/ triangles 2)))
        side (inc cells)
        tilt (.rotateXYZ (Matrix4d.) -0.4 0.3 0.2)
        positions (double-array (* 3 side side))
        indices (int-array (* 6 cells cells))]
    (dotimes [vertex (* side side)]
      (let [point (.transformPosition tilt (Vector3d. (- (/ (double (rem vertex side)) cells) 0.5)
                                                      (- (/ (double (quot vertex side)) cells) 0.5) 0.0))]
        (dotimes [axis 3] (aset positions (+ (* 3 vertex) axis) (.get point axis)))))
    (dotimes [cell (* cells cells)]
      (let [corner (+ cell (quot cell cells))]
        (System/arraycopy (int-array (map #(+ corner %) [0 1 (inc side) 0 (inc side) side])) 0 indices (* 6 cell) 6)))
    (Mesh/of positions indices)))

(defn- cards
  "Returns so many squares of many sizes, scattered and turned about one spot of a plane."
  [n]
  (let [random (Random. 2)
        jitter #(* 0.2 (.nextGaussian random))]
    (vec (repeatedly n (fn [] {:mesh {:shape :quad}
                               :transform {:translate [(jitter) (jitter) 0] :rotate [0 0 (* 90 (.nextDouble random))]
                                           :scale (+ 0.5 (.nextDouble random))}})))))

(defn- town [plots share]
  (let [side (Math/round (* plots (Math/sqrt share)))] (scenes/town side side)))

(def ^:private models
  "For each model: whether it needs the town's files, and a function from a share of its full size to its objects."
  [["town" true #(town 48 %)]
   ["town as one mesh" true #(vector {:mesh (joined (town 35 %))})]
   ["one plane" false #(vector {:mesh (grid (* % 1e6))})]
   ["two in one plane" false #(vector {:mesh (grid (* % 6e5))} {:mesh (grid (* % 4e5))})]
   ["pile of parts" false #(cards (long (* % 1e4)))]
   ["pile in one mesh" false #(vector {:mesh (joined (cards (long (* % 1e4))))})]])

(defn- scan-cost
  "Returns the median :ms of three scans after a first, the :bytes that one allocates, and its :report."
  [objects options]
  (let [scan! #(scan/scan {:objects objects :cull :back} options)
        report (scan!)
        times (volatile! [])
        bytes (timing/allocation #(dotimes [_ 3] (vswap! times conj (timing/milliseconds scan!))))]
    {:report report :ms (timing/median @times) :bytes (quot bytes 3)}))

(defn- frame-ms
  "Returns llvmpipe's time for a frame that shows all of `objects`."
  [objects {:keys [seconds] :as options}]
  (let [given {:objects objects :viewport (select-keys options [:width :height]) :shading {:type :none} :cull :back}
        {:keys [camera projection]} (first (:passes (pipeline/plan given)))
        scene (assoc given :camera camera :projection (select-keys projection [:fovy :near :far]))
        stage (llvmpipe/upload (draws scene) scene)]
    (try
      (:ms (first (timing/race [#(llvmpipe/draw! stage (workloads/at-frame scene %))] (/ seconds 2))))
      (finally (llvmpipe/release! stage)))))

(defn- measure [objects-at options]
  (let [objects (objects-at 1.0)
        full (scan-cost objects nil)
        ;; From its own default distance, a smaller model would be searched for narrower gaps.
        tenth (scan-cost (objects-at 0.1) (select-keys (:settings (:report full)) [:distance]))
        ;; A town grows by whole rows, so it is not exactly ten times as large.
        per-tenfold #(* 10 (/ (% full) (% tenth)) (/ (:triangles (:report tenth)) (double (:triangles (:report full)))))]
    {:triangles (:triangles (:report full))
     :rows (count (:overlaps (:report full)))
     :ms (:ms full)
     :frames (when (:peer? options) (/ (:ms full) (frame-ms objects options)))
     :time-growth (per-tenfold :ms)
     :memory-growth (per-tenfold :bytes)}))

(defn run [options]
  (println "A scan, on all cores. Frames are llvmpipe's, of the same model.")
  (println "Growth is from a tenth of the triangles at the same :distance, in time and in bytes allocated.")
  (println (str "The heap is " (table/size (.maxMemory (Runtime/getRuntime))) "."))
  (table/print-row "" "triangles" "rows" "ms" "in frames" "time growth" "memory growth")
  (into {} (for [[label town? objects-at] models]
             (if-let [missing (and town? (scenes/missing :street))]
               (println "SKIP" (str label ":") missing)
               (let [{:keys [triangles rows ms frames time-growth memory-growth] :as figures} (measure objects-at options)]
                 (table/print-row label (number/whole triangles) rows (table/ms ms) (some-> frames number/text)
                                  (table/ratio time-growth) (table/ratio memory-growth))
                 [label figures])))))
