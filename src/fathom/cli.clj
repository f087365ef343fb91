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
  "A summary of the frame of :scene, whose pictures and depth arrays go into :out."
  [options]
  (commands/call "render" options))

(defn check
  "The z-fighting report of :scene, also written into :out. With :fail? true, a :z-fighting verdict throws."
  [options]
  (commands/call "check" options))

(defn explain
  "The history of one pixel of :scene, fragment by fragment."
  [options]
  (commands/call "explain" options))

(defn precision
  "The depth resolution over distance, for :scene or for overrides alone."
  [options]
  (commands/call "precision" options))

(defn sweep
  "A summary of the cases that :vary makes of :scene, whose rows and chart go into :out."
  [options]
  (commands/call "sweep" options))

(defn merge
  "A summary of the sweep whose shards are in the folders :from, joined into :out."
  [options]
  (commands/call "merge" options))

(defn linearize
  "A summary of the distances in the raw depth dump :file, written into :out."
  [options]
  (commands/call "linearize" options))

(defn live
  "Returns when the window that follows the file :scene is closed. Needs the :live alias."
  [options]
  (commands/call "live" options))

(defn repl
  "Returns when the REPL that it starts on standard input ends."
  [options]
  (commands/call "repl" options))

(defn run
  "The value of the last form of the Clojure :file, loaded with :args as its *command-line-args*."
  [options]
  (commands/call "run" options))

(defn bench
  "The frame times of fathom and of Mesa llvmpipe on the benchmark's workloads. Runs in a checkout."
  [options]
  (commands/call "bench" options))

(defn test
  "The counts of a run of the test :namespaces, or of all of them. Throws when a test fails. Runs in a checkout."
  [options]
  (commands/call "test" options))

(defn package
  "The paths of the jar, the pom and the standalone jar, built into target/. Runs in a checkout."
  [options]
  (commands/call "package" options))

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
