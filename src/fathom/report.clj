(ns fathom.report
  "Internal. The report of fathom.core/check."
  {:no-doc true}
  (:require
   [fathom.advice :as advice]
   [fathom.check.cameras :as cameras]
   [fathom.check.views :as views]
   [fathom.report.words :as words]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]))

(set! *warn-on-reflection* true)

(def ^:private options-rule
  (let [views (rule/whole 1 100000)]
    (rule/table {:advice? rule/boolean
                 :orbit views
                 :degrees rule/number
                 :path (rule/where #(and (sequential? %) (seq %))
                                   "a vector of cameras, such as [{:eye [0 1 5]} {:eye [0 1 9]}]")
                 :views views
                 :progress (rule/where ifn? "a function of a sentence")
                 :threads (fn [_ threads] threads)
                 :kernel (fn [_ kernel] kernel)})))

(defn- motion [cameras {:keys [views worst]}]
  {:views (count views)
   :worst-view (:index worst)
   :camera (cameras (:index worst))
   :flipped (reduce max 0 (keep :flipped views))
   :by-view (mapv #(merge (select-keys % [:verdict :flipped]) (select-keys (:pixels %) [:wrong :tied])) views)})

(def ^:private longest-printed 20)

(defmethod print-method ::long-report [report out]
  (binding [*print-length* (min longest-printed (or *print-length* longest-printed))]
    (print-method (with-meta report nil) out)))

(defn- briefly-printed [{:keys [fights advice motion] :as report}]
  (cond-> report
    (some #(< (* 5 longest-printed) (count %)) (list* fights (:by-view motion) (map :patch advice)))
    (with-meta {:type ::long-report})))

(defn report [scene given]
  (let [options (options-rule [] (or given {}))
        scene (file/as-scene scene)
        cameras (cameras/of scene options)
        context (views/context cameras options)
        {:keys [plan worst] :as checked} (views/of context scene "Checking" true)
        report (cond-> (update (select-keys worst [:verdict :pixels :fights]) :fights (partial mapv #(with-meta % nil)))
                 (:advice? options true) (assoc :advice (advice/for-check context checked)))]
    (cond-> (merge {:verdict nil :summary (words/summary report) :pixels nil :fights nil :advice []} report)
      cameras (assoc :motion (motion cameras checked))
      (seq (:warnings plan)) (assoc :warnings (:warnings plan))
      :always briefly-printed)))
