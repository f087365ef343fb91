(ns fathom.bench.data-sets
  "Depth pictures and masks from a pose file, as whole processes, against pyrender on OSMesa and Open3D's rays.
  The two take turns, and each one's median counts."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.bench.jobs :as jobs]
   [fathom.bench.table :as table]
   [fathom.bench.timing :as timing]
   [fathom.test.support :as support])
  (:import
   (java.io File)
   (org.joml Quaterniond)))

(set! *warn-on-reflection* true)

(defn- walk
  "Returns a TUM file of `n` poses that cross the level and turn three times, nodding and tilting as in a hand."
  [n]
  (str/join "\n" (for [index (range n)
                       :let [share (/ (double index) n)
                             turn (-> (Quaterniond.) (.rotateY (* share 6 Math/PI))
                                      (.rotateX (+ Math/PI (* 0.25 (Math/sin (+ 1 (* 20 share))))))
                                      (.rotateZ (* 0.15 (Math/sin (+ 2 (* 31 share))))))]]
                   (str/join " " [index (- (* 18 share) 8) 3 (- 2 (* 4 share)) (.x turn) (.y turn) (.z turn) (.w turn)]))))

(defn- timed
  "Returns the seconds that `command` takes, and the megabytes of the PNG files that it writes."
  [dir command]
  (let [out (io/file dir "out")
        seconds (/ (timing/milliseconds #(apply jobs/output dir command)) 1000)
        size (reduce + (for [^File file (file-seq out) :when (str/ends-with? (.getName file) ".png")] (.length file)))]
    (support/delete-tree! out)
    [seconds (/ size 1e6)]))

(defn- compared [dir model python [peer n runs]]
  (let [lens? (= "open3d" peer)
        label (str peer ", " n)]
    (spit (io/file dir "poses.txt") (walk n))
    (spit (io/file dir "experiment.edn")
          (pr-str {:scene {:preset :depth-camera :viewport {:width 640 :height 480} :objects [{:mesh {:file model}}]
                           :projection (cond-> {:type :pinhole :fx 517.3 :fy 516.5 :cx 318.6 :cy 255.3}
                                         lens? (assoc :distortion [0.2624 -0.9531 -0.0054 0.0026 1.1633]))}
                   :vary {[:camera] {:poses "poses.txt"}} :keep (cond-> [:png16 :instances] lens? (conj :normals))}))
    (if (jobs/runs? dir python "-c" (str "import cv2, trimesh, " peer))
      (let [commands [(jobs/fathom "sweep" "experiment.edn" :out "out")
                      [python (io/file (io/resource "fathom/bench/peer/data_set.py")) peer model "poses.txt" "out"]]
            pairs (vec (repeatedly runs #(mapv (partial timed dir) commands)))
            [[own own-size] [other size]] (for [side [first second]] (nth (sort (map side pairs)) (quot runs 2)))]
        (table/print-row label (table/ms own) (table/ms other) (table/ratio (/ other own)) (table/ms own-size) (table/ms size))
        [label {:seconds own :ratio (/ other own) :size (/ own-size size)}])
      (println "SKIP" (str label ":") "the Python that FATHOM_PYTHON names needs cv2, trimesh and" (str peer ".")))))

(defn run [_]
  (if-let [model (support/shared-model "zdm2.glb")]
    (support/with-temp-dir [dir]
      (apply jobs/output dir (jobs/fathom "--version"))
      (table/print-row "Poses" "seconds" "peer" "peer / ours" "PNG, MB" "peer's")
      (into {} (keep #(compared dir (str model) (or (System/getenv "FATHOM_PYTHON") "python3") %))
            [["pyrender" 100 9] ["pyrender" 1000 3] ["open3d" 1000 3]]))
    (println "SKIP data sets: they need zdm2.glb in the folder that FATHOM_MODELS names.")))
