(ns aot
  "Compiles fathom's namespaces, and the Clojure libraries they use, into the folder that is its argument.
  The window stays as source, because Quil may be absent."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]))

(binding [*compile-path* (first *command-line-args*)
          *compile-files* true]
  (doseq [path (sort (map str (file-seq (io/file "src"))))
          :when (and (str/ends-with? path ".clj") (not (re-find #"\blive\b" path)))]
    (require (-> path (str/replace #"^src.|\.clj$" "") (str/replace #"[/\\]" ".") (str/replace "_" "-") symbol))))

(System/exit 0)
