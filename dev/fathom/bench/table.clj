(ns fathom.bench.table
  "Tables that appear a row at a time, as the rows are measured."
  (:require
   [fathom.number :as number]))

(defn print-row
  "Prints a `label` and its `cells`."
  [label & cells]
  (println (apply str (format "%-22s" (name label)) (map #(format "%14s" (or % "")) cells)))
  (flush))

(defn ms [milliseconds]
  (some-> milliseconds number/text))

(defn ratio [factor]
  (some-> factor number/text (str "x")))

(defn size [bytes]
  (if (< bytes 1e6) (str (number/text (/ bytes 1e3)) " kB") (str (number/text (/ bytes 1e6)) " MB")))

(defn percent [share]
  (some-> share (* 100) (number/floor-to 5) (number/text 5) (str "%")))
