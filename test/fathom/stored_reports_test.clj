(ns fathom.stored-reports-test
  "The reports and the baseline that c1d2428 wrote of stored/room open whole. They are never regenerated."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is]]
   [fathom.core :as core]
   [fathom.io.data :as data]
   [fathom.test.support :refer [with-font with-temp-dir]]))

(defn- stored [file-name]
  (str (io/file "test/fathom/stored/room" file-name)))

(defn- keeps-keys? [old now parts]
  (doseq [part parts]
    (is (empty? (remove (set (keys (part now))) (keys (part old)))))))

(deftest a-stored-scan-report-prints-and-its-keys-remain
  (let [old (data/read-data (stored "scan.edn"))
        now (core/scan (stored "room.obj"))]
    (is (= 1 (:version old) (:version (data/read-data (stored "scan.json")))))
    (is (str/includes? (with-out-str (core/print-report old)) (:summary old)))
    (is (= (map (juxt :front :back :verdict :area) (:overlaps old))
           (map (juxt :front :back :verdict :area) (:overlaps now))))
    (keeps-keys? old now [#(dissoc % :version) :settings (comp first :overlaps)])))

(deftest a-stored-baseline-accepts-both-overlaps
  (is (= :clean (:verdict (core/scan (stored "room.obj") {:baseline (stored "baseline.edn")})))))

(deftest the-keys-of-a-stored-repair-report-remain
  (with-font
    (with-temp-dir [dir]
      (let [old (data/read-data (stored "repair.edn"))
            now (core/repair (stored "room.obj") {:out (str dir)})]
        (is (= 1 (:version old) (:version (data/read-data (stored "repair.json")))))
        (is (= :clean (:verdict old) (:verdict now)))
        (is (= (map (juxt :action :winner :loser) (:changes old)) (map (juxt :action :winner :loser) (:changes now))))
        (keeps-keys? old now [#(dissoc % :version) :settings :triangles :before (comp first :changes)
                              (comp second :changes)])))))
