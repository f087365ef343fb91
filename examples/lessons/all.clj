(ns lessons.all
  "Runs every lesson, with the same arguments. This makes the pictures of the manual:

  bin/fathom run examples/lessons/all.clj docs/images/lessons"
  (:require
   [clojure.java.io :as io]))

(doseq [file-name (sort (.list (.getParentFile (.getAbsoluteFile (io/file *file*)))))
        :when (re-matches #"\d\d-.*\.clj" file-name)]
  (println (str "\n" file-name))
  (load-file (str (io/file (.getParent (io/file *file*)) file-name))))
