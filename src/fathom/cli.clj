(ns fathom.cli
  "The commands, each a function of one map, for bin/fathom, clj -X:fathom and the REPL.

  A command prints a short summary and returns its result as data. `fathom COMMAND --help` lists its keys.
  A vector as a key overrides that path of the scene, as in {:scene \"city.edn\" [:projection :near] 0.5}."
  (:refer-clojure :exclude [merge test])
  (:require
   [fathom.cli.args :as args]
   [fathom.cli.commands :as commands]
   [fathom.cli.help :as help]
   [fathom.error.exit :as exit])
  (:gen-class))

(defn render
  "Draws :scene, writes its pictures and depth arrays into :out, and returns a summary."
  [options]
  (commands/call "render" options))

(defn check
  "Returns the z-fighting report of :scene, and writes it into :out.
  With :fail? true, a :z-fighting verdict throws."
  [options]
  (commands/call "check" options))

(defn scan
  "Returns the overlaps of :scene, and writes them into :out. :scene may be a folder, a pattern or a vector of paths.
  With :fail? true, a :z-fighting verdict throws."
  [options]
  (commands/call "scan" options))

(defn repair
  "Writes the model :scene into :out with its z-fighting gone, and returns the report of what was changed.
  With :fail? true, a fight that is left throws."
  [options]
  (commands/call "repair" options))

(defn explain
  "Returns the history of one pixel of :scene, fragment by fragment."
  [options]
  (commands/call "explain" options))

(defn precision
  "Returns the depth resolution over distance, for :scene or for overrides alone."
  [options]
  (commands/call "precision" options))

(defn sweep
  "Measures each case that :vary makes of :scene, writes the rows and a chart into :out, and returns a summary."
  [options]
  (commands/call "sweep" options))

(defn merge
  "Joins the shards of a sweep in the folders :from into :out, and returns a summary."
  [options]
  (commands/call "merge" options))

(defn linearize
  "Turns the raw depth dump :file into distances, writes them into :out, and returns a summary."
  [options]
  (commands/call "linearize" options))

(defn live
  "Opens a window that follows the file :scene, and waits until it is closed. Needs the :live alias."
  [options]
  (commands/call "live" options))

(defn repl
  "Starts a REPL on standard input, and waits until it ends."
  [options]
  (commands/call "repl" options))

(defn run
  "Loads the Clojure :file with :args as its *command-line-args*, and returns the value of its last form."
  [options]
  (commands/call "run" options))

(defn bench
  "Times fathom beside Mesa llvmpipe and Embree, and returns the figures. Runs in a checkout."
  [options]
  (commands/call "bench" options))

(defn test
  "Runs the test :namespaces, or all of them, and returns the counts. Throws when one fails. Runs in a checkout."
  [options]
  (commands/call "test" options))

(defn package
  "Builds the jar, the pom and the standalone jar into target/, and returns their paths. Runs in a checkout."
  [options]
  (commands/call "package" options))

(defn help
  "Prints the list of commands, or the keys of the one that :command names."
  ([] (help nil))
  ([{:keys [command]}]
   (println (if command
              (help/command (commands/find (if (ident? command) (name command) (str command))))
              (help/overview)))))

(def ^:private help-flag? #{"--help" "-h"})

(defn- run-command [{:keys [command script?] :as spec} words]
  (cond
    (commands/elsewhere? spec) (commands/launch spec words)
    ;; What follows a script's name belongs to the script.
    (some help-flag? (if script? (take 1 words) words)) (println (help/command spec))
    :else (commands/call command (args/parse spec words))))

(defn- dispatch [[command & words]]
  (cond
    (= "--version" command) (println (help/version))
    (and (= "help" command) words) (run-command (commands/find (first words)) ["--help"])
    (or (contains? #{nil "help"} command) (help-flag? command)) (println (help/overview))
    :else (run-command (commands/find command) words)))

(defn- execute
  "The exit status of the command line `words`, after running it."
  [words]
  (try
    (dispatch words)
    0
    (catch Throwable throwable
      (let [{:keys [status message]} (exit/outcome throwable)]
        (flush)
        (binding [*out* *err*]
          (cond
            (nil? status) (.printStackTrace throwable (java.io.PrintWriter. ^java.io.Writer *err* true))
            (seq message) (println message)))
        (or status 3)))))

(defn -main
  "Runs a command line and exits: with 0, with 1 for a failed gate, 2 for bad input, or 3 for a fault."
  [& words]
  (commands/prepare-jvm! (first words))
  (let [status (execute words)]
    (flush)
    (System/exit status)))
