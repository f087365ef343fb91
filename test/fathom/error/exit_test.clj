(ns fathom.error.exit-test
  (:require
   [clojure.test :refer [deftest is]]
   [fathom.error :as error]
   [fathom.error.exit :as exit])
  (:import
   (fathom InputException)
   (fathom.util HeapGuard)
   (java.util.concurrent ExecutionException)))

(deftest bad-input-is-status-2-however-it-is-wrapped
  (doseq [cause [(ex-info "a.obj:3: no" {:type :fathom/bad-input}) (InputException. "a.obj:3: no")]
          thrown [cause (ExecutionException. (RuntimeException. cause))]]
    (is (= {:status 2 :message "a.obj:3: no"} (exit/outcome thrown)))))

(deftest a-message-cannot-drive-the-terminal
  (is (= "\\u001b[2J" (:message (exit/outcome (InputException. "\u001b[2J"))))))

(deftest a-failed-gate-is-status-1
  (is (= 1 (:status (exit/outcome (ex-info "z-fighting" {:type :fathom/gate-failed}))))))

(deftest a-fault-is-not-blamed-on-the-input
  (is (nil? (exit/outcome (ex-info "bug" {} (NullPointerException.))))))

(deftest want-of-memory-is-known-by-its-cause-and-not-by-its-words
  (let [refusal (try (error/translating (HeapGuard/require "This" (bit-shift-left 1 50))) (catch Exception e e))]
    (is (re-matches #"-Xmx\d+g" (:heap-option (exit/outcome refusal)))))
  (is (nil? (:heap-option (exit/outcome (InputException. "with -Xmx2g.obj is empty"))))))
