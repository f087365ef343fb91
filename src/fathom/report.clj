(ns fathom.report
  "Internal. The report of fathom.core/check."
  {:no-doc true}
  (:require
   [fathom.advice :as advice]
   [fathom.check :as check]
   [fathom.check.cameras :as cameras]
   [fathom.check.shadows :as shadows]
   [fathom.check.unjudged :as unjudged]
   [fathom.check.views :as views]
   [fathom.pipeline.roles :as roles]
   [fathom.report.files :as files]
   [fathom.report.text :as text]
   [fathom.report.words :as words]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]))

(set! *warn-on-reflection* true)

(def ^:private options-rule
  (let [views (rule/whole 1 100000)]
    (rule/table {:advice? rule/boolean
                 :roles rule/boolean
                 :min-pixels (rule/where #(and (number? %) (>= % 0)) "a number of pixels, 0 or more")
                 :orbit views
                 :degrees rule/number
                 :path (rule/where #(and (sequential? %) (seq %))
                                   "a vector of cameras, such as [{:eye [0 1 5]} {:eye [0 1 9]}]")
                 :views views
                 :progress (rule/where ifn? "a function of a sentence")
                 :threads rule/anything
                 :kernel rule/anything})))

(defn- motion [cameras {:keys [views worst]}]
  {:views (count views)
   :worst-view (:index worst)
   :camera (cameras (:index worst))
   :flipped (reduce max 0 (keep :flipped views))
   :by-view (mapv #(merge (select-keys % [:verdict :flipped]) (select-keys (:pixels %) [:wrong :tied :clipped]))
                  views)})

(defn report
  "Returns the report of `scene` under the options `given`. See fathom.core/check."
  [scene given]
  (let [options (options-rule [] (or given {}))
        scene (roles/at-level (file/as-scene scene) options 0)
        cameras (cameras/of scene options)
        context (views/context cameras options)
        {:keys [plan worst] :as checked} (views/of context scene "Checking" true)
        advice (when (:advice? options true) (advice/for-check context checked))
        not-drawn (roles/not-drawn (get-in plan [:objects :surfaces]))
        judged (reduce min (map :judged (:views checked)))
        shadows (when (shadows/cast? plan)
                  ((requiring-resolve 'fathom.advice.shadows/of) context scene (:advice? options true)))
        summary (words/summary (assoc worst :advice advice :judged judged :shadows shadows))]
    ;; In this order for people who read the report.
    (apply array-map
           (concat [:verdict (:verdict worst)
                    :summary summary
                    :judged judged
                    :pixels (:pixels worst)
                    :min-pixels (:min-pixels worst)
                    :fights (mapv check/reported (:fights worst))
                    :clipped (:clipped worst)
                    :unjudged (into (vec (unjudged/sentences checked))
                                    (some-> (roles/sentence not-drawn "went undrawn, though scan covers them") vector))
                    :advice (or advice [])]
                   (when shadows [:shadows shadows])
                   (when (seq not-drawn) [:not-drawn not-drawn])
                   (when cameras [:motion (motion cameras checked)])
                   (when (seq (:warnings plan)) [:warnings (:warnings plan)])))))

(defn lines
  "Returns the lines that the command line prints for `report`, which may have been read back from report.edn."
  [report]
  (text/lines report))

(defn pictures
  "Returns images of the worst view of `scene`: its :fights, and where the first advice cures them, :before and :after."
  [report scene]
  (files/pictures report (file/as-scene scene)))

(defn files
  "Returns the [name content] of each file that the check command writes into the folder `out`."
  [report scene out]
  (files/of report (file/as-scene scene) out))
