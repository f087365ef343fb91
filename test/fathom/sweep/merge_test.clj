(ns fathom.sweep.merge-test
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.io.version :as version]
   [fathom.sweep.support :refer [csv-column merge! refusal sweep! tables wall]]
   [fathom.test.support :refer [with-temp-dir]]))

(def ^:private options
  {:scene wall :check? false :keep :eye-depth :vary {[:projection :near] (range 10)}})

(defn- shard! [dir index shards & {:as more}]
  (:out (sweep! (merge options {:shard [index shards] :out (str dir "/shards/" index "-of-" shards)} more))))

(deftest merged-shards-are-the-whole-run
  (with-temp-dir [dir]
    (let [whole (:out (sweep! (assoc options :out (str dir "/whole"))))
          out (str dir "/merged")
          array #(slurp (io/file % "cases/000007/eye-depth.npy") :encoding "ISO-8859-1")]
      (run! #(shard! dir % 3) [2 0 1])
      (testing "where shards overlap, and where one has no case"
        (shard! dir 1 2)
        (shard! dir 11 12))
      (is (= [] (:missing (merge! {:from (str dir "/shards") :out out}))))
      (is (= (tables whole) (tables out)))
      (is (= (array whole) (array out)))
      (is (= 10 (:resumed (sweep! (assoc options :out out))))))))

(deftest missing-cases-are-named
  (with-temp-dir [dir]
    (let [from [(shard! dir 0 4) (shard! dir 1 4)]
          out (str dir "/merged")]
      (is (str/starts-with? (refusal merge! {:from from :out out})
                            "4 of 10 cases are missing: 2-3, 6-7. Run :shard [i 4] for i = 2-3."))
      (is (not (.exists (io/file out))))
      (is (= [2 3 6 7] (:missing (merge! {:from from :out out :partial? true}))))
      (is (= ["0" "1" "4" "5" "8" "9"] (csv-column out "case")))
      (testing "a later merge adds to it"
        (is (= 10 (:cases (merge! {:from [(shard! dir 2 4) (shard! dir 3 4)] :out out}))))))))

(deftest what-does-not-belong-together-is-refused
  (with-temp-dir [dir]
    (let [first-half (shard! dir 0 2)
          out (str dir "/merged")
          stored (io/file first-half "experiment.edn")]
      (is (re-find #"different experiments: the scene"
                   (refusal merge! {:from [first-half (shard! dir 1 2 :cull :back)] :out out})))
      (is (re-find #"holds shard \[0 2\]" (refusal merge! {:from first-half :out first-half})))
      (is (re-find #"no sweep has written there" (refusal merge! {:from (str dir "/absent") :out out})))
      (spit stored (str/replace (slurp stored) "8 9]" "8]"))
      (is (re-find #"has been edited" (refusal merge! {:from first-half :out out}))))))

(def ^:private stored
  "Written by fathom 0.1.0, and never to be written again: each later release must open it."
  (io/file "test/fathom/stored/sweep"))

(defn- copy-stored! [dir]
  (doseq [file (file-seq stored)
          :when (.isFile file)]
    (io/copy file (doto (io/file dir (str (.relativize (.toPath stored) (.toPath file)))) io/make-parents))))

(deftest rows-of-two-releases-are-joined-with-a-warning
  (with-temp-dir [dir]
    (copy-stored! dir)
    (let [in #(str (io/file dir %))
          shard! #(sweep! {:scene (in "panel.edn") :shard [1 2] :out (in %)})
          mixed [(str "The rows are from fathom 0.1.0 and " version/text ".")]]
      (is (empty? (:warnings (shard! "new"))))
      (is (= mixed (:warnings (merge! {:from [(in "shard-0") (in "new")] :out (in "merged")}))))
      (testing "where the old rows came from an earlier merge"
        (merge! {:from (in "shard-0") :out (in "twice") :partial? true})
        (is (= mixed (:warnings (merge! {:from (in "new") :out (in "twice")})))))
      (is (= [(str "The earlier rows are from fathom 0.1.0, and this is " version/text ".")]
             (:warnings (shard! "shard-1")))))))

(deftest what-the-first-release-stored-still-opens
  (with-temp-dir [dir]
    (copy-stored! dir)
    (let [in #(str (io/file dir %))]
      (testing "a finished shard, from its own experiment.edn"
        (is (= 4 (:resumed (sweep! {:scene (in "shard-0/experiment.edn") :shard [0 2] :out (in "shard-0")})))))
      (is (= (mapv #(slurp (io/file stored "shard-0" %)) ["results.csv" "results.edn"]) (tables (in "shard-0"))))
      (testing "an unfinished one, from the user's file"
        (is (= 2 (:resumed (sweep! {:scene (in "panel.edn") :shard [1 2] :out (in "shard-1")})))))
      (merge! {:from (in ".") :out (in "merged")})
      (is (= ["0.1" "0.1" "0.1" "0.1" "1.0" "1.0" "1.0" "1.0"] (csv-column (in "merged") "projection.near"))))))
