(ns fathom.io.font-test
  "The commands that draw charts, in a JVM that finds no font."
  (:require
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [clojure.test :refer [deftest is]]
   [fathom.sweep.support :refer [wall write!]]
   [fathom.test.support :refer [clojure-command skip! with-temp-dir]]))

(defn- run-without-fonts [dir form]
  (apply shell/sh (conj (clojure-command ["-Djava.awt.headless=true" (str "-Duser.home=" dir)]
                                         "-e" "(require 'fathom.cli)" "-e" (pr-str form) "-e" "(shutdown-agents)")
                        :env {"FONTCONFIG_FILE" (write! dir "fonts.conf" "<fontconfig/>")})))

(deftest results-are-written-without-their-charts
  (if-not (= "Linux" (System/getProperty "os.name"))
    (skip! "Only on Linux can Java's fonts be hidden")
    (with-temp-dir [dir]
      (let [out (io/file dir "out")
            options {:scene (write! dir "wall.edn" wall) :out (str out)}
            {:keys [exit err]} (run-without-fonts dir `(do (fathom.cli/check ~options)
                                                           (fathom.cli/precision ~options)
                                                           (fathom.cli/sweep ~(assoc options
                                                                                     :out (str out "/sweep")
                                                                                     :vary {:cull [:none :back]}
                                                                                     :keep :color))))]
        (is (zero? exit) err)
        (is (= 2 (count (re-seq #"Warning: .*install fontconfig" err))))
        (is (str/includes? (slurp (io/file out "report.html")) "install fontconfig"))
        (is (every? #(.isFile (io/file out %)) ["fights.png" "precision.csv" "sweep/results.csv"]))))))
