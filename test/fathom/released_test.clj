(ns fathom.released-test
  "Programs written against a release keep working. released.edn lists what they may use, and only ever grows."
  (:require
   [clojure.edn :as edn]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.cli.commands :as commands]
   [fathom.presets :as presets]
   [fathom.scene.schema :as schema])
  (:import
   (java.lang.reflect Executable)))

(def released (delay (edn/read-string (slurp "test/fathom/released.edn"))))

(defn arities
  "Returns the argument counts that the var `v` takes. A variadic one is its least count in a vector."
  [v]
  (vec (for [arguments (:arglists (meta v))
             :let [fixed (count (take-while #(not= '& %) arguments))]]
         (if (some #{'&} arguments) [fixed] fixed))))

(defn- accepts? [available arity]
  (some #(if (vector? %) (<= (first %) (if (vector? arity) (first arity) arity)) (= % arity)) available))

(defn- options-in-source [file]
  (last (first (filter #(= 'options (second %)) (read-string (str "[" (slurp file) "]"))))))

(defn command-keys [command]
  (let [spec (commands/find command)]
    ;; The benchmark and the packager load only on a classpath of their own.
    (mapv first (case command
                  "bench" (options-in-source "dev/fathom/bench.clj")
                  "package" (options-in-source "build.clj")
                  (commands/options spec)))))

(defn signatures
  "Returns the public constructors and methods that the class named `class-name` declares, as Java prints them."
  [class-name]
  (let [type (Class/forName class-name)]
    (vec (sort (for [^Executable member (concat (.getConstructors type) (.getMethods type))
                     :when (= type (.getDeclaringClass member))]
                 (str/replace (.toGenericString member) #"^public (final )?" ""))))))

(deftest every-released-var-takes-its-arguments
  (doseq [[ns-name vars] (:vars @released)
          [var-name wanted] vars
          :let [v (requiring-resolve (symbol (str ns-name) (str var-name)))]]
    (testing (str ns-name "/" var-name)
      (is (and v (not (:private (meta v)))))
      (is (every? #(accepts? (arities v) %) wanted)))))

(deftest every-released-command-takes-its-keys
  (doseq [[command wanted] (:commands @released)]
    (is (empty? (remove (set (command-keys command)) wanted)) command)))

(deftest every-released-key-of-a-scene-is-known
  (let [known? #(try (schema/scene [] (assoc-in {:objects [{:mesh {:shape :cube}}] :passes [{}]} % nil))
                     (catch clojure.lang.ExceptionInfo _ false))]
    (is (not (known? [:camera :no-such-key])))
    (doseq [[path ks] (:keys @released)]
      (is (empty? (remove #(known? (conj path %)) ks)) (str path))))
  (is (empty? (remove presets/by-name (:presets @released)))))

(deftest every-released-java-member-is-there
  (doseq [[class-name wanted] (:java @released)]
    (is (empty? (remove (set (signatures class-name)) wanted)) class-name))
  (is (= RuntimeException (.getSuperclass fathom.InputException))))
