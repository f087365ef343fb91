(ns classpath
  "Prints what `clojure -Srepro -Sdeps DEPS -Spath -A:ALIASES` would. Its arguments are DEPS and :ALIASES."
  (:require
   [clojure.edn :as edn]
   [clojure.string :as str]
   [clojure.tools.deps :as deps]))

(let [[extra aliases] *command-line-args*]
  (try
    (->> (deps/create-basis {:user nil
                             :extra (edn/read-string extra)
                             :aliases (map keyword (re-seq #"[^:]+" aliases))})
         :classpath-roots
         (str/join java.io.File/pathSeparator)
         println)
    (System/exit 0)
    (catch Exception e
      (binding [*out* *err*]
        (run! println (distinct (keep ex-message (take-while some? (iterate ex-cause e))))))
      (System/exit 1))))
