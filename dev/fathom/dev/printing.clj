(ns fathom.dev.printing
  "Makes the REPLs that clj, Leiningen and editors start on this project print a report as bin/fathom repl does.

  Only the printing of a result changes. pr-str, pprint and a file still get the whole map."
  (:require
   [clojure.java.io :as io]))

(defn- summary
  "Looks the function up each time, since (reload) makes it anew."
  [value]
  (when (map? value)
    ((requiring-resolve 'fathom.command.repl/summary) value)))

(defn- summarising [print-whole result?]
  (fn [value ^java.io.Writer out & options]
    (if-let [text (when (result? value out) (summary value))]
      (.write out ^String text)
      (apply print-whole value out options))))

(defn- install-in-clojure-main!
  "clojure.main has no hook for its printer. What it prints is *1, and it prints that to the terminal."
  []
  (let [terminal (.getRawRoot #'*out*)]
    (.addMethod ^clojure.lang.MultiFn print-method clojure.lang.IPersistentMap
                (summarising (get-method print-method clojure.lang.IPersistentMap)
                             (fn [value out] (and (identical? value *1) (identical? out terminal)))))))

(defn- install-in-nrepl! []
  (when (io/resource "nrepl/middleware/print.clj")
    (let [print-fn (requiring-resolve 'nrepl.middleware.print/*print-fn*)
          printer (alter-var-root print-fn summarising (constantly true))]
      ;; Some versions start each session from a copy of the printer, which they took when they were loaded.
      (some-> (resolve 'nrepl.middleware.print/default-bindings) (alter-var-root assoc print-fn printer)))))

(defonce ^:private installed
  (delay (install-in-clojure-main!) (install-in-nrepl!)))

(defn install! []
  @installed)
