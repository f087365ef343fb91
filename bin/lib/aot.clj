(ns aot
  "Compiles fathom's namespaces, and the Clojure libraries they use, into the folder that is its argument.
  Those that use Quil are left out, because it may be absent."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]))

(binding [*compile-path* (first *command-line-args*)
          *compile-files* true]
  (doseq [path (sort (map str (file-seq (io/file "src"))))
          :when (and (str/ends-with? path ".clj") (not (str/includes? (slurp path) "[quil.")))
          :let [copy (io/file *compile-path* (subs path (count "src/")))]]
    (require (-> path (str/replace #"^src.|\.clj$" "") (str/replace #"[/\\]" ".") (str/replace "_" "-") symbol))
    ;; Clojure prefers a class only if it is newer than its source, whatever has touched the checkout since.
    (io/copy (io/file path) copy)
    (.setLastModified copy (inst-ms #inst "2000"))))

(System/exit 0)
