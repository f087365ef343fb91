(ns fathom.bench
  "The bench command: fathom's frame times, beside Mesa llvmpipe's and Embree's from the same run."
  (:require
   [clojure.string :as str]
   [clojure.walk :as walk]
   [fathom.bench.real-scenes :as real-scenes]
   [fathom.bench.timing :as timing]
   [fathom.bench.workloads :as workloads]
   [fathom.core :as fathom]
   [fathom.rule :as rule]
   [fathom.test.mesa :as mesa]))

(def sections
  "Each section's name and function, which takes the options, prints a table and returns its figures."
  [[:jobs 'fathom.bench.jobs/run]
   [:real 'fathom.bench.real-frames/depth]
   [:materials 'fathom.bench.real-frames/materials]
   [:hidden 'fathom.bench.real-frames/hidden]
   [:shaders 'fathom.bench.shaders/run]
   [:shadows 'fathom.bench.shadows/run]
   [:samples 'fathom.bench.real-frames/multisampled]
   [:shadow-volume 'fathom.bench.frames/shadow-volume]
   [:depth 'fathom.bench.frames/depth]
   [:color 'fathom.bench.frames/color]
   [:scalar 'fathom.bench.frames/scalar]
   [:objects 'fathom.bench.frames/objects]
   [:formats 'fathom.bench.formats/run]
   [:scaling 'fathom.bench.scaling/run]
   [:first-frames 'fathom.bench.first-frames/run]
   [:agreement 'fathom.bench.agreement/run]
   [:check 'fathom.bench.check/run]
   [:scan 'fathom.bench.scan/run]
   [:repair 'fathom.bench.repair/run]
   [:readers 'fathom.bench.readers/run]
   [:sweep 'fathom.bench.sweep/run]
   [:data-sets 'fathom.bench.data-sets/run]
   [:viewer 'fathom.bench.viewer/run]])

(def ^:private workload-names (distinct (concat real-scenes/names workloads/names)))

(def ^:private defaults
  {:only [:jobs :real :materials :hidden] :workloads workload-names :seconds 4 :peer? true :width 1920 :height 1080})

(def options
  [[:only (str "The sections to run, or :all. The default is the first four of " (str/join " " (map first sections)))]
   [:workloads (str "Some of " (str/join " " workload-names))]
   [:seconds "How long each row is measured for, after a warm-up. The default is 4"]
   [:peer? "false leaves llvmpipe and Embree out"]
   [:clock "For a busy machine: :thread counts this thread's processor time. Give :threads 1 and LP_NUM_THREADS=0"]
   [:threads "fathom's threads. The default is one for each core, as llvmpipe has"]
   [:width "The frame's width. The default is 1920"]
   [:height "The frame's height. The default is 1080"]
   [:triangles "The sizes of the files that :readers reads. The default is [1000000 10000000]"]])

(defn- some-of [choices]
  (let [each (rule/each (rule/choice choices))]
    (fn [path value]
      (if (= :all value) (vec choices) (each path (if (sequential? value) value [value]))))))

(def ^:private options-rule
  (rule/table {;; The jobs took the place of :start-up.
               :only (let [named (some-of (map first sections))] #(named %1 (walk/postwalk-replace {:start-up :jobs} %2)))
               :workloads (some-of workload-names)
               :seconds rule/positive
               :peer? rule/boolean
               :clock (rule/choice [:wall :thread])
               :threads (rule/whole 1 1024)
               :triangles (rule/each (rule/whole 1 100000000))
               :width (rule/whole 16 16384)
               :height (rule/whole 16 16384)}))

(defn- print-setting [{:keys [width height peer?] :as options} renderer]
  (let [{:keys [kernel threads]} (fathom/render {:viewport {:width 1 :height 1}} (select-keys options [:threads]))]
    (println (str width "x" height " on Java " (Runtime/version) ", " (.availableProcessors (Runtime/getRuntime))
                  " cores. fathom: " kernel ", " threads " threads."))
    (println (cond
               renderer (str "Peer: " renderer ".")
               peer? "Mesa's libOSMesa is not installed, so these are fathom's times alone."
               :else "These are fathom's times alone."))
    (some-> (workloads/model-note) println)))

(defn run
  "The figures of each section in :only, by name, after printing their tables."
  [given]
  (let [options (merge defaults (options-rule [] (or given {})))
        renderer (when (:peer? options) (mesa/renderer))
        thread-clock? (= :thread (:clock options))
        ;; Embree runs in another process, which this thread's clock does not see.
        options (assoc options :embree? (and (:peer? options) (not thread-clock?)))]
    (print-setting options renderer)
    (binding [timing/*thread-clock?* thread-clock?]
      (into {} (for [[section function] sections
                     :when (some #{section} (:only options))]
                 (do (println)
                     [section ((requiring-resolve function) (assoc options :peer? (some? renderer)))]))))))
