(ns user
  "The REPL's home: fathom.core, fathom.dsl, fathom.live and some ready scenes. See docs/repl.md.

  Clojure loads this file whenever dev/ is on the classpath, so it leaves Quil and tools.namespace until they are used."
  (:require
   [clojure.java.io :as io]))

(defn- call-dev
  "Calls a function of a namespace under dev/. Leiningen keeps that folder off the classpath, and loads it by path."
  [function]
  (let [path (str (.replace (namespace function) "." "/") ".clj")]
    (when-not (or (io/resource path) (find-ns (symbol (namespace function))))
      (load-file (str "dev/" path)))
    ((requiring-resolve function))))

(defn reload
  "Reloads the files of fathom's src/ that have changed, and all that depend on them. Returns :ok or an exception.
  An open window closes first. A change to the Java needs a new REPL."
  []
  (call-dev 'fathom.dev.reload/reload!))

(cond
  (not (io/resource "fathom/InputException.class"))
  (binding [*out* *err*]
    (println "fathom's Java classes are not compiled yet. Run clj -T:build compile-java, and start again."))

  ;; bin/fathom repl furnishes its own REPL, and the benchmark has none.
  (not (#{"bench" "repl"} (System/getProperty "fathom.command")))
  (do ((requiring-resolve 'fathom.command.repl/furnish-user!))
      (call-dev 'fathom.dev.printing/install!)))
