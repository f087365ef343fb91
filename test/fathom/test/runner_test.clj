(ns fathom.test.runner-test
  (:require
   [clojure.test :as test :refer [are deftest is]]
   [fathom.test.runner :as runner]
   [fathom.test.support :as support]))

(defn- verdicts-of
  "The runner's verdicts on a test whose body is `body`, kept apart from the run that is going on."
  [body]
  (let [test-var (with-local-vars [v nil] (doto v (alter-meta! assoc :test body)))]
    (binding [test/report (constantly nil)
              test/*test-out* (java.io.StringWriter.)]
      (runner/verdicts #(test/test-var test-var)))))

(deftest each-test-gets-one-verdict
  (are [verdict body] (= [verdict] (verdicts-of (fn [] body)))
    :passed (do (is true) (is true))
    :failed (do (is true) (is false))
    :failed (throw (Error.))
    :failed nil
    :failed (do (support/skip! "why") (is false))
    :skipped (do (is true) (support/skip! "why"))))

(deftest a-missing-tool-fails-only-where-tools-are-required
  (are [required? verdict] (= [verdict] (binding [support/*require-tools?* required?]
                                          (verdicts-of #(support/skip! :missing-tool "no Mesa"))))
    true :failed
    false :skipped))

(deftest only-a-quick-run-skips-what-needs-another-program
  (are [quick? verdict] (= [verdict] (binding [support/*quick?* quick?]
                                       (verdicts-of #(is (nil? (support/outside!))))))
    true :skipped
    false :passed))

(deftest a-namespace-that-does-not-load-fails
  (is (= [:failed] (binding [test/report (constantly nil)]
                     (runner/verdicts #(require 'fathom.no-such-test))))))

(deftest the-closing-line-names-skips-only-when-there-are-some
  (is (= "3 passed, 0 failed" (runner/summary {:passed 3})))
  (is (= "0 passed, 1 failed, 2 skipped" (runner/summary {:failed 1 :skipped 2}))))
