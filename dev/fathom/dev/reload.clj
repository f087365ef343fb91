(ns fathom.dev.reload
  "What user/reload does, with tools.namespace."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.tools.namespace.dir :as dir]
   [clojure.tools.namespace.repl :as repl]
   [clojure.tools.namespace.track :as track])
  (:import
   (java.lang.management ManagementFactory)))

(def ^:private sources
  "The checkout's own. bin/fathom also has a compiled copy of them on the classpath."
  (.getCanonicalFile (io/file (str (.getParentFile (io/file (or (io/resource "fathom/dev/reload.clj") *file*))) "/../../../src"))))

(defn- source-file [lib]
  (io/file sources (str (str/replace (munge lib) "." "/") ".clj")))

(defn- keep-pending! [keep?]
  (alter-var-root #'repl/refresh-tracker
                  (fn [tracker] (reduce #(update %1 %2 (partial filter keep?)) tracker [::track/load ::track/unload]))))

(defn- learn-dependencies!
  "A first scan takes every file for changed. Only those saved since the JVM started are."
  []
  (repl/set-refresh-dirs (str (io/file sources "fathom")))
  (repl/scan)
  (keep-pending! (constantly false))
  (alter-var-root #'repl/refresh-tracker assoc ::dir/time (.getStartTime (ManagementFactory/getRuntimeMXBean))))

(defn reload!
  ":ok, or the exception of a namespace that did not load."
  []
  ((requiring-resolve 'fathom.live/close!))
  (when-not (::dir/time repl/refresh-tracker)
    (learn-dependencies!))
  (repl/scan)
  ;; What needs Quil stays unloaded, since that may be absent. All else is loaded, so that no compiled copy is used.
  (keep-pending! #(or (find-ns %) (not (str/includes? (slurp (source-file %)) "[quil."))))
  (let [plain require]
    (with-redefs [require (fn [& [lib flag :as args]]
                            (if (= :reload flag)
                              (do (load-file (str (source-file lib))) (dosync (commute @#'clojure.core/*loaded-libs* conj lib)))
                              (apply plain args)))]
      (or (repl/refresh-scanned :after 'fathom.command.repl/furnish-user!) :ok))))
