(ns fathom.sweep.function-test
  (:require
   [clojure.java.io :as io]
   [clojure.test :refer [deftest is testing]]
   [fathom.shader :refer [shader]]
   [fathom.sweep :as sweep]
   [fathom.sweep.support :as support :refer [csv-column merge! refusal sweep! write!]]
   [fathom.test.support :refer [with-temp-dir]]))

(defn moved [{:keys [step times]}]
  (assoc support/wall
         :camera {:eye [0 0 (+ 10 (/ step (/ times)))] :target [0 0 0]}
         :fragment (shader [_] {:color [step 0 0]})))

(def ^:private experiment {:params {:times 2} :vary {[:params :step] [1 2 3]} :measure #'support/centre})

(deftest a-function-a-var-or-a-symbol-makes-each-case
  (doseq [source [moved #'moved `moved]]
    (is (= [[1 12.0] [2 14.0] [3 16.0]] (map (juxt :params.step :centre) (sweep/rows source experiment)))))
  (testing "a case in which it throws is a row with an error"
    (is (= [true false] (map (comp some? :error) (sweep/rows moved {:params {:step 1} :vary {[:params :times] [0 1]}})))))
  (is (re-find #"function in :scene fails" (refusal sweep/rows moved {:vary {[:params :step] [1 2]}}))))

(deftest it-resumes-and-merges-and-no-file-runs-it
  (with-temp-dir [dir]
    (let [run #(sweep! (merge experiment {:scene "fathom.sweep.function-test/moved" :out (str (io/file dir %1))} %2))]
      (run "shards/0" {:shard [0 2]})
      (run "shards/1" {:shard [1 2]})
      (is (= 2 (:resumed (run "shards/0" {:shard [0 2]}))))
      (merge! {:from (str (io/file dir "shards")) :out (str (io/file dir "all"))})
      (is (= ["12.0" "14.0" "16.0"] (csv-column (io/file dir "all") "centre")))
      (is (re-find #"different experiment" (refusal run "all" {:params {:times 3}})))
      (is (re-find #"function-test/moved, which a file cannot run" (refusal sweep/rows (str (io/file dir "all/experiment.edn")))))
      (is (re-find #"cannot name a function" (refusal sweep/rows (write! dir "own.edn" {:scene `moved :vary (:vary experiment)})))))))

(deftest an-edited-shader-is-another-experiment
  (with-temp-dir [dir]
    (let [run #(sweep/rows (fn [_] (assoc support/wall :fragment %)) {:vary {[:params :n] [1]} :out (str dir)})]
      (run (shader [_] {:color [1 0 0]}))
      (is (re-find #"function in :scene is not the same" (refusal run (shader [_] {:color [0 1 0]})))))))
