(ns fathom.cli-test
  (:require
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [clojure.test :refer [deftest is]]
   [fathom.cli :as cli]
   [fathom.test.support :refer [clojure-command]]))

(deftest help-is-a-function-for-clj-x
  (is (str/includes? (with-out-str (cli/help nil)) "linearize  Turn a raw depth dump"))
  (is (str/includes? (with-out-str (cli/help {:command 'check})) "Usage: fathom check"))
  (is (thrown-with-msg? clojure.lang.ExceptionInfo #"Did you mean check" (cli/help {:command :chek}))))

;; clj -X calls its function from the namespace clojure.run.exec.
(deftest only-a-command-that-is-the-whole-job-makes-the-jvm-headless
  (let [program "(require 'fathom.cli)
                 (defn own [options] (fathom.cli/explain options) nil)
                 (ns clojure.run.exec)
                 (doseq [f [user/own fathom.cli/explain]]
                   (try (f {}) (catch clojure.lang.ExceptionInfo _))
                   (print \" headless:\" (System/getProperty \"java.awt.headless\")))
                 (flush)"]
    (is (str/includes? (:out (apply shell/sh (clojure-command [] "-e" program))) "headless: nil headless: true"))))
