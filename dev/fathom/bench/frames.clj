(ns fathom.bench.frames
  "Stress tests against llvmpipe at its best: buffers uploaded once, the least shaders, no read-back and all cores."
  (:require
   [fathom.bench.table :as table]
   [fathom.bench.timing :as timing]
   [fathom.bench.workloads :as workloads]
   [fathom.dsl :as dsl]
   [fathom.test.agreement :as agreement]
   [fathom.test.mesa :as mesa]))

(defn- against-peer [scene ours seconds]
  (let [stage (mesa/upload scene)
        theirs #(mesa/draw! stage (workloads/at-frame scene %))]
    (try
      (let [[own peer] (timing/race [ours theirs] seconds)]
        (assoc own
               :peer-ms (:ms peer)
               :ratio (/ (:ms peer) (:ms own))
               :agreement (agreement/measure scene (agreement/read-back (ours 0)) (mesa/read-back (theirs 0)))))
      (finally (mesa/release! stage)))))

(defn- measure-row [label scene {:keys [peer? seconds] :as options}]
  (let [ours (timing/redrawing scene options)
        {:keys [ms peer-ms ratio bytes agreement] :as row} (if peer?
                                                             (against-peer scene ours seconds)
                                                             (first (timing/race [ours] seconds)))]
    (apply table/print-row label (table/ms ms) (table/size bytes)
           (when peer?
             [(table/ms peer-ms) (table/ratio ratio) (table/percent (:depth agreement))
              (when-not (agreement/close? agreement) "NOT THE SAME")]))
    row))

(defn- measure-table
  "The figures of each of `labels`, whose scenes `scene-of` makes, and the :geometric-mean of their ratios."
  [title labels scene-of {:keys [peer?] :as options}]
  (println title)
  (apply table/print-row "" "fathom ms" "allocated" (when peer? ["llvmpipe ms" "ratio" "same depth"]))
  (let [rows (into {} (map (fn [label] [label (measure-row label (scene-of label) options)])) labels)]
    (if (and peer? (next rows))
      (let [mean (timing/geometric-mean (map :ratio (vals rows)))]
        (table/print-row "geometric mean" nil nil nil (table/ratio mean))
        (assoc rows :geometric-mean mean))
      rows)))

(defn depth [options]
  (measure-table "Stress tests, depth only" (workloads/chosen options) #(workloads/scene options %) options))

(defn color [options]
  (measure-table "Stress tests, flat colour" (workloads/chosen options) #(assoc (workloads/scene options %) :shading {:type :unlit})
                 options))

(defn scalar [options]
  (measure-table "Stress tests, depth only, scalar kernel" (workloads/chosen options) #(workloads/scene options %)
                 (assoc options :kernel :scalar)))

(defn shadow-volume [options]
  (let [{[{:keys [mesh]}] :objects :as scene} (workloads/scene options :model)
        floor {:mesh {:positions [[-3 -0.5 3] [3 -0.5 3] [3 -0.5 -3] [-3 -0.5 -3]] :triangles [[0 1 2] [0 2 3]]} :color [1 1 1]}
        solids [floor {:mesh mesh :color [0.8 0.6 0.2]}]
        volume {:mesh (dsl/shadow-volume mesh [-2 3 1.5 1]) :cull :none :shading {:type :none} :depth-func {:write? false}
                :stencil {:depth-fail :decrement-wrap :back {:depth-fail :increment-wrap}}}
        shadows (map #(assoc % :color [0.2 0.2 0.4] :depth-func {:compare :equal :write? false} :stencil {:compare :notequal}) solids)]
    (measure-table "A stencil shadow volume" ["the bunny"]
                   (constantly (-> (assoc scene :shading {:type :unlit} :objects (vec (concat solids [volume] shadows)))
                                   (assoc-in [:camera :eye] [0 0.5 1.6])
                                   (assoc-in [:projection :clamp?] true)))
                   options)))

(defn objects [options]
  (measure-table "Many small objects, depth only" ["10,000 cubes"] (fn [_] (workloads/small-objects options 10000))
                 options))
