(ns fathom.bench.stages
  "Criterium benchmarks of each stage of a frame, for the REPL. It needs the :bench alias.

  (bench :soup)                              every stage of a workload
  (bench :model {:only [:geometry] :kernel :scalar :threads 1})"
  (:require
   [criterium.core :as criterium]
   [fathom.bench.table :as table]
   [fathom.bench.workloads :as workloads]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.frame :as frame])
  (:import
   (fathom.draw DrawList)
   (fathom.frame Frame Readback)
   (fathom.raster.bin TileVisitor)
   (java.util.function Supplier)))

(set! *warn-on-reflection* true)

(def ^:private idle-visitors
  (reify Supplier
    (get [_] (reify TileVisitor (visit [_ _ _ _])))))

(defn stages
  "Pairs of a name and a function that runs that stage of `scene`. Each drawing stage includes those before it.

  :compile    the scene map to a draw list      :replan  the same, when only the camera has moved
  :geometry   transform, clip, set up and bin   :depth   and fill the depth buffer
  :ids        and keep each pixel's triangle    :shade   and light each pixel
  :read-back  the buffer to eye depths"
  [scene options]
  (let [rasterizer (frame/rasterizer (select-keys options [:threads :kernel]))
        plan (pipeline/plan scene)
        ^DrawList depth-only (:draw-list plan)
        ^DrawList lit (:draw-list (pipeline/plan (assoc scene :shading {:type :lambert})))
        [^Frame depth ^Frame ids ^Frame shaded] (repeatedly #(Frame.))
        drawn (.draw rasterizer depth-only (Frame.))]
    [[:compile #(pipeline/plan scene)]
     [:replan #(pipeline/plan (workloads/at-frame scene 1) plan)]
     [:geometry #(.visit rasterizer depth-only ^Supplier idle-visitors)]
     [:depth #(.draw rasterizer depth-only depth)]
     [:ids #(.drawUnshaded rasterizer lit ids)]
     [:shade #(.draw rasterizer lit shaded)]
     [:read-back #(Readback/eyeDepths (.eyeDepths rasterizer drawn))]]))

(defn bench
  "The mean milliseconds of each stage of a `workload`, after printing them.

  The `options` are :only (some stages), :threads, :kernel, :width, :height, and :criterium for its own options."
  ([workload] (bench workload nil))
  ([workload {:keys [only] :as options}]
   (table/print-row "" "mean ms" "deviation")
   (into {}
         (for [[stage f] (stages (workloads/scene (merge {:width 1920 :height 1080} options) workload) options)
               :when (or (nil? only) (some #{stage} only))]
           (let [{[mean] :mean [variance] :variance} (criterium/quick-benchmark* f (:criterium options {}))]
             (table/print-row stage (table/ms (* 1e3 mean)) (table/ms (* 1e3 (Math/sqrt variance))))
             [stage (* 1e3 mean)])))))
