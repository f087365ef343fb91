(ns fathom.bench.formats
  "The cost of each compare function, each format and reversed depth, against the default's."
  (:require
   [fathom.bench.table :as table]
   [fathom.bench.timing :as timing]
   [fathom.bench.workloads :as workloads]
   [fathom.core :as fathom]))

(def ^:private variants
  (into [[:default {}]
         [:unorm16 {[:depth-buffer :format] :unorm16}]
         [:float32 {[:depth-buffer :format] :float32}]
         [:reversed {[:projection :reversed?] true}]
         [:reversed-float32 {[:projection :reversed?] true [:depth-buffer :format] :float32}]]
        (for [compare [:never :equal :lequal :greater :notequal :gequal :always]]
          ;; Cleared to 1, these two would pass nothing and have nothing to do.
          [compare {[:depth-func :compare] compare [:depth-buffer :clear] (if (#{:greater :gequal} compare) 0 1)}])))

(defn- slowdowns [{:keys [seconds] :as options} workload]
  (let [scene (workloads/scene options workload)
        times (map :ms (timing/race (mapv #(timing/redrawing (fathom/patch scene (second %)) options) variants)
                                    (* 2 seconds)))]
    (zipmap (map first variants) (map #(/ % (first times)) times))))

(defn run
  "For each workload, each variant's time over the default's."
  [options]
  (println "Depth only: time over that of :less with 24 bits")
  (let [workloads (workloads/chosen options)
        columns (mapv #(slowdowns options %) workloads)]
    (apply table/print-row "" (map name workloads))
    (doseq [[variant] (rest variants)]
      (apply table/print-row variant (map (comp table/ratio variant) columns)))
    (zipmap workloads columns)))
