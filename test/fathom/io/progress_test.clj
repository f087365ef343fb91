(ns fathom.io.progress-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [deftest is]]
   [fathom.io.progress :as progress]))

(defn- log
  "The lines of `steps` steps that take `seconds` each."
  [total done steps seconds]
  (let [now (atom 0)]
    (str/split-lines (with-out-str
                       (let [{:keys [step!]} (progress/lines "case" total done #(deref now))]
                         (dotimes [_ steps]
                           (swap! now + seconds)
                           (step!)))))))

(deftest a-log-has-a-line-for-each-tenth
  (let [lines (log 100 0 100 2)]
    (is (= 10 (count lines)))
    (is (= ["10 of 100 cases after 0:00:20, 0:03:00 left" "100 of 100 cases after 0:03:20"]
           ((juxt first last) lines)))))

(deftest slow-work-is-reported-each-minute-at-the-rate-of-this-run
  (is (= ["5002 of 10,000 cases after 0:01:00, 41:39:00 left" "5004 of 10,000 cases after 0:02:00, 41:38:00 left"]
         (log 10000 5000 5 30))))

(deftest a-bar-redraws-one-line
  (let [text (with-out-str
               (let [{:keys [step! close!]} (progress/bar "case" 4 1)]
                 (dotimes [_ 3] (step!))
                 (close!)))]
    (is (re-find #"\rcases 100% \[=+\] 4/4 \(\d:\d\d:\d\d / 0:00:00\) *\n$" text))
    (is (= 1 (count (re-seq #"\n" text))))))
