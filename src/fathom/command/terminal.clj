(ns fathom.command.terminal
  "Internal. What commands that write files say on the terminal."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.output :as output]))

(defn warn!
  "Prints each of `warnings` on standard error."
  [warnings]
  (binding [*out* *err*]
    (doseq [warning warnings]
      (println "Warning:" (error/printable warning)))))

(defn write!
  "The paths of the :files of `result`, after writing them into `out` and printing `lines`, their names,
  its :notes and its :warnings. A refusal prints nothing, so that its message stands alone."
  [out {:keys [files notes warnings]} inputs lines]
  (let [paths (output/write-files! out files {:inputs inputs :tidy? true})]
    (doseq [line (concat lines [(str "Wrote " (str/join ", " (map first files)) " into " out)] notes)]
      (println (error/printable line)))
    (warn! warnings)
    paths))
