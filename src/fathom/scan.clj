(ns fathom.scan
  "Internal. The scan of a scene: every place where it can flicker, from any view."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.roles :as roles]
   [fathom.rule :as rule]
   [fathom.scan.baseline :as baseline]
   [fathom.scan.ignore :as ignore]
   [fathom.scan.rows :as rows]
   [fathom.scan.setup :as setup]
   [fathom.scan.words :as words]
   [fathom.scene.file :as file])
  (:import
   (fathom.scan Scan)
   (fathom.scan.exposure Surroundings)))

(set! *warn-on-reflection* true)

(def option-rules
  {:distance rule/positive :ignore ignore/rule :baseline baseline/rule :roles rule/boolean})

(defn- java-scan ^Scan [{:keys [plan viewing surroundings]}]
  (let [surfaces (get-in plan [:objects :surfaces])
        subjects (zipmap (map :name surfaces) (range))]
    (error/translating
      (Scan. (:draw-list plan)
             (int-array (map (comp subjects :name) surfaces))
             (long-array (map #(if (false? (get-in % [:state :check?])) 0 (:levels % -1)) surfaces))
             viewing
             surroundings))))

(defn run-checked
  "As `run`, with `options` that `option-rules` gave, and a baseline that is about this scene alone."
  [scene {:keys [distance ignore baseline] :as options}]
  (let [{:keys [plan settings ^Surroundings surroundings] :as setup} (setup/of (roles/at-level scene options :all) distance)
        scan (java-scan setup)
        surfaces (get-in plan [:objects :surfaces])
        {ignored true kept false} (group-by #(ignore/overlap? ignore %) (rows/copies (.overlaps scan) surfaces))
        rows (rows/of (baseline/accept kept baseline) surfaces (.up surroundings))
        near-plane (setup/near-for-gaps setup (map :gap (filter words/fight? rows)))
        not-drawn (roles/not-drawn surfaces)
        unread (get-in plan [:objects :unread])
        report (cond-> (array-map :version 1
                         :verdict (rows/worst-verdict (map :verdict (remove :accepted? rows)))
                         :summary nil
                         :overlaps (mapv rows/public rows)
                         :triangles (.triangleCount scan)
                         :settings settings)
                 near-plane (assoc :near-plane near-plane)
                 (seq not-drawn) (assoc :not-drawn not-drawn)
                 (seq unread) (assoc :unread unread)
                 ignored (assoc :ignored (count ignored))
                 (seq (:warnings plan)) (assoc :warnings (:warnings plan)))]
    {:report (assoc report :summary (words/summary report))
     :plan plan
     :scan scan
     :rows rows
     :overlaps (mapv ::rows/overlaps rows)}))

(defn run
  "Scans `scene`. Returns the :report, the :plan that was scanned, the Java :scan, the report's :rows with the keys
  that it drops, and under :overlaps the Java overlaps behind each row."
  [scene options]
  (let [options ((rule/table option-rules) [] (or options {}))
        scene (file/as-scene scene)]
    (run-checked scene (update options :baseline #(some-> % (baseline/for-file (file/source scene)))))))

(defn scan
  "Returns the report of `scene`. The `options` are :distance, :ignore, :baseline and :roles."
  [scene options]
  (:report (run scene options)))

(def lines
  "Returns what the command prints for a report."
  words/lines)
