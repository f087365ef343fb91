(ns fathom.sweep.run
  "Internal. Runs an experiment: in memory alone, or through the journal in its :out folder.

  A listener is a map of functions, each optional:

  :on-start  of the number of cases and of how many an earlier run left done
  :on-row    of each new row; a false result cancels the run
  :on-old    the same, for each row of an earlier run"
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.sweep.cases :as cases]
   [fathom.sweep.experiment :as experiment]
   [fathom.sweep.fingerprint :as fingerprint]
   [fathom.sweep.folder :as folder]
   [fathom.sweep.journal :as journal]
   [fathom.sweep.kept :as kept]
   [fathom.sweep.pool :as pool]
   [fathom.sweep.results :as results]
   [fathom.sweep.sources :as sources]
   [fathom.sweep.table :as table]
   [fathom.sweep.worker :as worker]))

(defn prepare
  "The experiment of `source` and `options`, once nothing is in sight that would fail all its cases."
  [source options]
  (let [{:keys [scene function record] :as experiment} (experiment/prepare source options)]
    (when-not (or scene function)
      (error/fail! "The scenes of this experiment came from the function " (:scene record) ", which a file cannot run."
                   " Give that as :scene, with the same :vary and :params."))
    (cases/check-axes! experiment)
    (when scene (sources/check-shared! experiment))
    experiment))

(def ^:private max-warnings 10)

(defn- compute
  "The :warnings of the cases `numbers`, whose rows go to `on-row`, and whether that :cancelled? them."
  [experiment check-unchanged! numbers on-row]
  (let [fixed (table/fixed-columns experiment)]
    (pool/reduce-cases (fn [result {:keys [row warnings]}]
                         (if (on-row (table/in-order fixed row))
                           (update result :warnings #(into [] (comp cat (distinct) (take max-warnings)) [% warnings]))
                           (reduced (assoc result :cancelled? true))))
                       {:warnings []}
                       {:threads (or (:threads experiment) (.availableProcessors (Runtime/getRuntime)))
                        :new-worker #(worker/create experiment check-unchanged!)}
                       numbers)))

(defn- doubts
  "Warnings that the rows of this run, whose journal would start with `wanted`, may not be those of an earlier one."
  [{:keys [record]} wanted found]
  (keep identity
        [(when-let [file (fingerprint/changed-file record (:fingerprint wanted))]
           (str file " has changed since this experiment was recorded."))
         (when (and (:functions record) (not= (:functions record) (:functions (:fingerprint wanted))))
           (str "This experiment was recorded with the functions " (error/brief (:functions record))
                ". To run them again, name them in :measure on the command line."))
         (when (not= (:fathom found) (:fathom wanted))
           (str "The earlier rows are from fathom " (:fathom found) ", and this is " (:fathom wanted) "."))]))

(defn- replay
  "Returns true unless `on-old` cancels at one of the rows in the journal."
  [{:keys [out] :as experiment} on-old]
  (let [fixed (table/fixed-columns experiment)]
    (journal/reduce-rows #(if (on-old (table/in-order fixed %2)) %1 (reduced false)) true out)))

(defn- carry-on
  "The summary of a run that adds the missing rows to the journal, and writes the results."
  [{:keys [out axes] [index shards] :shard :as experiment} check-unchanged! files {:keys [on-start on-row on-old]}]
  (let [done (journal/recover! out #(and (= (+ index (* shards %1)) (:case %2)) (kept/whole? experiment out %2)))
        numbers (cases/numbers axes [index shards])]
    (on-start (count numbers) done)
    (let [run (if (and on-old (not (replay experiment on-old)))
                {:cancelled? true}
                (with-open [append! (journal/appender out)]
                  (compute experiment check-unchanged! (drop done numbers) #(do (append! %) (on-row %)))))]
      (merge-with into
                  (assoc run :resumed done)
                  (when-not (:cancelled? run) (results/write! (update experiment :inputs into files) out))))))

(defn- journalled [{:keys [out shard] :as experiment} listener]
  (let [files (sources/all experiment)
        check-unchanged! (sources/watch files)
        wanted (folder/header (fingerprint/of experiment files) shard)]
    (folder/with-lock out
      (fn []
        (let [found (folder/claim! experiment out wanted)]
          (-> (folder/resumable out #(carry-on experiment check-unchanged! files listener))
              (update :warnings concat (doubts experiment wanted found))))))))

(defn run
  "The summary of `experiment`, once its rows have gone to the `listener` in case order."
  [{:keys [out axes shard] :as experiment} listener]
  (let [{:keys [on-start on-row] :as listener} (merge {:on-start (constantly nil) :on-row any?} listener)
        numbers (cases/numbers axes shard)]
    (if out
      (journalled experiment listener)
      (do (on-start (count numbers) 0)
          (compute experiment (constantly nil) numbers on-row)))))
