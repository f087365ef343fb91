(ns fathom.cli.commands
  "Internal. The table of commands. Each one's namespace loads only when it is used, and has
  `run`, a function of one map, and `options`, a vector of [key description] pairs."
  {:no-doc true}
  (:refer-clojure :exclude [find])
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.cli.args :as args]
   [fathom.error :as error]))

(def table
  "The commands in the order of the help. :bare is the key that takes words given without one, and :flags need no value."
  [{:command "render" :bare :scene :usage "SCENE" :summary "Draw a scene, and write its pictures and depth arrays"}
   {:command "check" :bare :scene :usage "SCENE" :summary "Find z-fighting, its cause and a change that cures it"}
   {:command "scan" :bare :scene :many? true :usage "PATH ..."
    :summary "Find every place where a model can flicker, from any view"}
   {:command "repair" :bare :scene :many? true :usage "PATH ..."
    :summary "Write models again with their z-fighting gone"}
   {:command "explain" :bare :scene :usage "SCENE" :summary "Follow each fragment of one pixel through the pipeline"}
   {:command "precision" :bare :scene :usage "[SCENE]" :summary "Tabulate and chart depth resolution over distance"}
   {:command "sweep" :bare :scene :usage "SCENE" :summary "Vary keys of a scene, and measure every case"}
   {:command "merge" :bare :from :many? true :usage "DIR ..." :summary "Join the shards of a sweep"}
   {:command "linearize" :bare :file :usage "FILE" :summary "Turn a raw depth dump into distances"}
   {:command "live" :window? true :bare :scene :usage "[SCENE]"
    :summary "Show a scene in a window that follows its file"}
   {:command "repl" :window? true :summary "Start a Clojure REPL with fathom loaded"}
   {:command "run" :window? true :script? true :usage "FILE.clj [ARG ...]"
    :summary "Run a Clojure file with fathom on the classpath"}
   {:command "bench" :ns 'fathom.bench :checkout? true :summary "Time the rasterizer beside Mesa llvmpipe and Embree"}
   {:command "test" :ns 'fathom.test.runner :checkout? true :bare :namespaces :many? true :flags #{:quick}
    :usage "[:quick] [NAMESPACE ...]"
    :summary "Run the tests"}
   {:command "package" :ns 'build :checkout? true :summary "Build the library jar, its pom and the standalone jar"}])

(defn find
  "The table's entry for the name `command`."
  [command]
  (or (first (filter #(= command (:command %)) table))
      (error/fail! (error/brief command) " is not a command. "
                   (error/suggestion (symbol command) (map (comp symbol :command) table)))))

(defn headless?
  "Returns true when the command named `command` never opens a window."
  [command]
  (not-any? #(and (= command (:command %)) (or (:window? %) (:checkout? %))) table))

(defn prepare-jvm!
  "Sets the system properties of a JVM that runs only the command named `command`."
  [command]
  ;; Java2D fails on a DISPLAY that is set and dead, even to draw a chart into a file.
  (when (headless? command)
    (System/setProperty "java.awt.headless" "true"))
  ;; Some of JOML's accessors would use sun.misc.Unsafe, of which JDK 24 and later warn.
  (System/setProperty "joml.nounsafe" "true"))

(defn- require-java-classes! []
  (when-not (io/resource "fathom/InputException.class")
    (error/fail! "fathom's Java classes are not compiled yet. In its checkout, run: clj -T:build compile-java")))

(defn- load-var [{:keys [command] :as spec} var-name]
  (require-java-classes!)
  @(requiring-resolve (symbol (str (:ns spec (str "fathom.command." command))) var-name)))

(defn elsewhere?
  "Returns true when the command of `spec` needs a classpath that only bin/fathom can give it."
  [{:keys [command checkout?]}]
  (and checkout? (not= command (System/getProperty "fathom.command"))))

(defn launch
  "Runs the command of `spec` with `words` through the bin/fathom of this checkout."
  [{:keys [command]} words]
  (let [source (io/resource "fathom/cli.clj")
        launcher (when (= "file" (some-> source .getProtocol))
                   (io/file (.getParentFile (io/file source)) "../../bin/fathom"))]
    (when-not (some-> launcher .isFile)
      (error/fail! command " needs a checkout of fathom. In one, run: bin/fathom " command))
    (let [^java.util.List line (into ["bash" (str launcher) command] words)
          status (-> (ProcessBuilder. line) .inheritIO .start .waitFor)]
      (when-not (zero? status)
        (throw (ex-info (str "bin/fathom " command " ended with status " status ".")
                        {:type (if (= 2 status) :fathom/bad-input :fathom/gate-failed)}))))))

(defn options
  "The [key description] pairs that the command of `spec` takes."
  [spec]
  (load-var spec "options"))

(def ^:private scene-keys
  (delay @(requiring-resolve 'fathom.scene.schema/top-level-keys)))

(defn- whole-job-of-jvm?
  "Returns true when clj -X or clj -T called the command itself, with no function of the user's in between."
  []
  (let [callers (map #(.getClassName ^StackTraceElement %) (.getStackTrace (Thread/currentThread)))]
    (and (some #(str/starts-with? % "clojure.run.exec") callers)
         (every? #(re-find #"^(java\.|clojure\.|fathom\.cli)" %) callers))))

(defn call
  "Runs the command named `command` with the map `given`, and returns its result."
  [command given]
  ;; clj -X does not pass through -main. Any other program is left alone, since it may open a window later.
  (when (whole-job-of-jvm?)
    (prepare-jvm! command))
  (let [spec (find command)]
    (if (elsewhere? spec)
      (launch spec (map pr-str (mapcat identity given)))
      ((load-var spec "run") (args/normalize command (map first (options spec)) scene-keys given)))))
