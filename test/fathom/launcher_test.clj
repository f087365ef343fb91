(ns fathom.launcher-test
  "bin/fathom as a process, in a small copy of the checkout whose path has a space in it."
  (:require
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing use-fixtures]]
   [fathom.test.support :refer [with-temp-dir]]))

(def ^:dynamic *folder* nil)

(defn- write! [path text]
  (spit (doto (io/file *folder* path) io/make-parents) text))

(defn- in-small-checkout [tests]
  (with-temp-dir [folder]
    (let [{:keys [exit err]}
          (shell/sh "bash" "-ec" "mkdir -p \"$0/a checkout\"/{java-src/fathom,target/launcher} \"$0/links\"
                                  cp -R bin deps.edn src resources \"$0/a checkout\"
                                  cp java-src/fathom/{InputException,util/HeapGuard,util/Cached}.java \"$0/a checkout/java-src/fathom\"
                                  cp target/launcher/*.classpath \"$0/a checkout/target/launcher\" || true
                                  ln -s '../a checkout/bin/fathom' \"$0/links/fathom\""
                    (str folder))]
      (assert (zero? exit) err))
    (binding [*folder* folder]
      (tests))))

(use-fixtures :once in-small-checkout)

(defn- fathom
  "The :exit, :out and :err of the launcher, called through a link, with `variables` added to the environment."
  [variables & words]
  (let [inherited (dissoc (into {} (System/getenv)) "JAVA_TOOL_OPTIONS" "JDK_JAVA_OPTIONS")]
    (shell/with-sh-env (merge inherited {"FATHOM_AOT" "0"} variables)
      (shell/with-sh-dir *folder*
        (apply shell/sh "bash" "links/fathom" words)))))

(defn- answer! [value]
  (write! "a checkout/java-src/fathom/Answer.java"
          (str "package fathom; public class Answer { public static int value = " value "; }")))

(deftest stale-java-is-compiled-once-however-many-ask
  (write! "answer.clj" "(print fathom.Answer/value)")
  (answer! 1)
  (let [runs (mapv deref (mapv (fn [_] (future (fathom {} "run" "answer.clj"))) (range 3)))]
    (is (= ["1" "1" "1"] (map :out runs)))
    (is (= 1 (count (filter #(str/includes? (:err %) "Compiling") runs)))))
  (answer! 2)
  (is (= "2" (:out (fathom {} "run" "answer.clj"))))
  (testing "and once it is built, a mistake is the only line on standard error"
    (is (= {:exit 2 :out "" :err "no such.clj: no such file.\n"} (fathom {} "run" "no such.clj")))))

(deftest the-environment-adds-jvm-options
  (write! "greedy.clj" "(print (System/getProperty \"who\") *command-line-args*) (long-array 100000000)")
  (let [{:keys [exit out err]} (fathom {"FATHOM_JAVA_OPTS" "-Dwho=* -Xmx64m"} "run" "greedy.clj" "a b")]
    (is (= "* (a b)" out))
    (testing "and a full heap is one message"
      (is (= 2 exit))
      (is (re-find #"^This needs more memory .* Try -Xmx1g " (last (str/split-lines err)))))))

(deftest a-refusal-for-want-of-heap-says-where-the-flag-goes
  (write! "vast.clj" "(fathom.util.HeapGuard/require \"This\" (bit-shift-left 1 40))")
  (is (re-find #"with (-Xmx\d+g)\. For bin/fathom, set FATHOM_JAVA_OPTS=\1\.\n$" (:err (fathom {} "run" "vast.clj")))))

(deftest a-folder-that-is-no-jdk-is-named
  (let [{:keys [exit err]} (fathom {"JAVA_HOME" (str *folder*)} "--help")]
    (is (= 2 exit))
    (is (str/includes? err (str *folder* " is not one")))))

(deftest a-failed-fetch-of-quil-gives-its-reason-and-is-tried-again
  (write! "sketch.clj" "(print (some? (clojure.java.io/resource \"quil.txt\"))) ; fathom.live")
  (let [source (pr-str {:aliases {:live {:extra-deps {'quil/quil {:local/root (str (io/file *folder* "quil"))}}}}})
        run #(fathom {"FATHOM_DEPS" source} "run" "sketch.clj")
        {:keys [out err]} (run)]
    (is (= "false" out))
    (is (re-find #"Quil could not be fetched.*quil/quil not found" err))
    (write! "quil/deps.edn" "{}")
    (write! "quil/src/quil.txt" "")
    (is (= "true" (:out (run))))))
