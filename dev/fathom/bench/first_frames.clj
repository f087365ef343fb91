(ns fathom.bench.first-frames
  "What comes before the steady state: the first frames of a JVM, and the first frame of a mesh."
  (:require
   [clojure.edn :as edn]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [fathom.bench.real-scenes :as scenes]
   [fathom.bench.table :as table]
   [fathom.bench.timing :as timing]
   [fathom.core :as fathom]
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.test.support :as support])
  (:import
   (fathom.mesh Mesh)))

(set! *warn-on-reflection* true)

(defn -main
  "Prints the milliseconds of this JVM's first 30 frames. The `job` is the size, the workload and the kernel, as EDN."
  [job]
  (let [[size workload kernel] (edn/read-string job)
        scene (scenes/scene size workload)]
    ;; This reads the files, which is no part of a frame.
    (pipeline/plan scene)
    (prn (timing/milliseconds #(run! (timing/redrawing scene {:kernel kernel}) (range 29))))
    (shutdown-agents)))

(defn- in-new-jvm [options workload kernel]
  (let [job (pr-str [(select-keys options [:width :height]) workload kernel])
        {:keys [exit out err]} (apply shell/sh (support/clojure-command
                                                 ["-XX:TieredStopAtLevel=4" "--add-modules=jdk.incubator.vector"]
                                                 "-m" "fathom.bench.first-frames" job))]
    (if (zero? exit) (parse-double (str/trim out)) (error/fail! "The new JVM failed: " (str/trim err)))))

(defn- new-jvm-row [options workload]
  (let [rounds (repeatedly 3 #(mapv (partial in-new-jvm options workload) [:scalar :best :vector]))
        [scalar best vector] (apply map #(timing/median %&) rounds)]
    (table/print-row workload (table/ms scalar) (table/ratio (/ best scalar)) (table/ratio (/ vector scalar)))
    [workload {:scalar-ms scalar :best (/ best scalar) :vector (/ vector scalar)}]))

(defn- new-mesh-row [{:keys [seconds] :as options}]
  (let [scene (scenes/scene options :model)
        ^Mesh mesh (get-in scene [:objects 0 :mesh])
        renew #(assoc-in scene [:objects 0 :mesh] (Mesh/of (.positions mesh) (.triangles mesh)))
        [known new] (map :ms (timing/race [(fn [_] (fathom/render scene {:kernel :vector}))
                                           (fn [_] (fathom/render (renew) {:kernel :vector}))]
                                          seconds))]
    (table/print-row "A mesh's first frame" "later ms" "first ms" "ratio")
    (table/print-row :model (table/ms known) (table/ms new) (table/ratio (/ new known)))
    [:new-mesh {:later-ms known :first-ms new}]))

(defn run [options]
  (table/print-row "A JVM's 30 frames" "scalar ms" ":best" ":vector")
  (let [present (remove scenes/missing (filter #{:model :level :skyline} (:workloads options)))]
    (conj (into {} (map #(new-jvm-row options %)) present) (new-mesh-row options))))
