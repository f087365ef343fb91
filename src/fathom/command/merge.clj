(ns fathom.command.merge
  "Internal. The merge command."
  {:no-doc true}
  (:require
   [fathom.command.terminal :as terminal]
   [fathom.error :as error]
   [fathom.rule :as rule]
   [fathom.sweep.merge :as merge]
   [fathom.sweep.results :as results]))

(def options
  [[:from "The :out folders of the shards, or a folder that holds them"]
   [:out "The folder to write into. The default is out"]
   [:partial? "true joins what there is when cases are missing"]
   [:chart "The column to chart, in place of the experiment's"]])

(defn run
  "The joined sweep's counts of :cases, :failed ones and :verdicts, its :missing cases, and the :files written."
  [{:keys [from out partial? chart]}]
  (when (empty? from)
    (error/fail! "merge needs the folders of the shards, as in: fathom merge shards/* :out out"))
  (let [summary (merge/run from (or out "out") {:partial? (some->> partial? (rule/boolean [:partial?])) :chart chart})]
    (run! println (results/summary-lines summary))
    (terminal/warn! (:warnings summary))
    summary))
