(ns fathom.bench.check
  "The cost of check, in renders of the same scene."
  (:require
   [fathom.bench.timing :as timing]
   [fathom.bench.workloads :as workloads]
   [fathom.core :as fathom]
   [fathom.io.table :as table]
   [fathom.number :refer [text]]))

(defn- scenes [options]
  (let [lit #(dissoc (workloads/scene options %) :shading)
        doubled (fn [scene transform]
                  (update scene :objects #(conj % (assoc (first %) :color [0.2 0.4 0.9] :transform transform))))
        wall {:mesh {:shape :quad :size 2000} :transform {:translate [0 0 -500] :rotate [0 10 0]}}]
    (concat (for [workload (workloads/chosen options)] [(name workload) (lit workload)])
            [["examples/billboard.edn" (assoc (fathom/load-scene "examples/billboard.edn")
                                              :viewport (select-keys options [:width :height]))]
             ["the model twice in one place" (doubled (lit :model) nil)]
             ["a fight on every pixel" (doubled {:viewport (select-keys options [:width :height])
                                                 :camera {:eye [0 0 0] :target [0 0 -1]}
                                                 :projection {:near 0.1 :far 2000}
                                                 :objects [wall]}
                                                {:translate [0 0 -499.95] :rotate [0 10 0]})]])))

(defn run
  "For each scene, the milliseconds of a render and the renders that a check costs, without advice and with it."
  [{:keys [seconds] :as options}]
  (let [threads (select-keys options [:threads])
        rows (vec (for [[label scene] (scenes options)
                        :let [[render bare advised]
                              (map :ms (timing/race [(fn [_] (fathom/render scene threads))
                                                     (fn [_] (fathom/check scene (assoc threads :advice? false)))
                                                     (fn [_] (fathom/check scene threads))]
                                                    seconds))]]
                    {:scene label :verdict (:verdict (fathom/check scene {:advice? false}))
                     :render-ms render :check (/ bare render) :with-advice (/ advised render)}))]
    (println "The cost of check, in renders of the same scene")
    (run! println (table/lines 2 (cons ["scene" "verdict" "render ms" "check" "with advice"]
                                       (for [{:keys [scene verdict] :as row} rows]
                                         (list* scene (name verdict)
                                                (map #(text (row %)) [:render-ms :check :with-advice]))))))
    rows))
