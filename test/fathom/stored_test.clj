(ns fathom.stored-test
  "What users stored with a release opens whole, and draws the same bits. The files in stored/ are never regenerated."
  (:require
   [clojure.edn :as edn]
   [clojure.java.io :as io]
   [clojure.test :refer [deftest is testing]]
   [fathom.cli :as cli]
   [fathom.core :as core]
   [fathom.io.data :as data]
   [fathom.test.support :refer [with-temp-dir]])
  (:import
   (java.nio ByteBuffer)
   (java.util.zip CRC32)))

(defn- stored [path]
  (io/file "test/fathom/stored" path))

(defn checksum
  "Returns the CRC-32 of the window depth and the object of every pixel of `scene`."
  [scene options]
  (let [frame (core/render scene options)
        crc (CRC32.)]
    (doseq [y (range (:height frame))
            x (range (:width frame))]
      (.update crc (.array (.putDouble (ByteBuffer/allocate 8) (core/depth-at frame x y))))
      (.update crc (.getBytes (str (core/id-at frame x y)) "UTF-8")))
    (.getValue crc)))

(deftest stored-scenes-draw-the-same-bits
  (doseq [[path expected] (edn/read-string (slurp (stored "checksums.edn")))
          options [{} {:kernel :scalar :threads 1} {:kernel :vector}]]
    (is (= expected (checksum (stored path) options)) (str path " " options))))

(deftest a-stored-report-still-describes-its-scene
  (let [old (edn/read-string (slurp (stored "check/report.edn")))
        scene (core/load-scene (stored "scenes/sign.edn"))
        now (core/check scene)
        pairs #(set (map (juxt :front :back :cause) (filter (comp pos? :wrong) (:fights %))))]
    (is (= 1 (:version old) (:version (data/read-data (stored "check/report.json")))))
    (is (= (:verdict old) (:verdict now)))
    (is (= (pairs old) (pairs now)))
    (testing "a program that reads it finds every key in a new report"
      (doseq [part [#(dissoc % :version) :pixels (comp first :fights) (comp first :advice)]]
        (is (empty? (remove (set (keys (part now))) (keys (part old)))))))
    (testing "its patches still apply, and the first gives the stored fixed.edn"
      (is (every? #(pos? (:triangles (core/render (core/patch scene (:patch %))))) (:advice old)))
      (is (= (checksum (stored "check/fixed.edn") nil)
             (checksum (core/patch scene (:patch (first (:advice old)))) nil))))))

(deftest a-stored-baseline-still-accepts-its-overlap
  (let [scan #(with-temp-dir [dir]
                (binding [*out* (java.io.StringWriter.)]
                  (cli/scan (assoc % :scene (str (stored "scan/poster.obj")) :out (str dir)))))
        old (edn/read-string (slurp (stored "scan/scan.edn")))
        now (scan {})]
    (is (= :z-fighting (:verdict old) (:verdict now)))
    (is (= :clean (:verdict (scan {:baseline (str (stored "scan/baseline.edn"))}))))
    (doseq [part [#(dissoc % :version) :settings (comp first :overlaps)]]
      (is (empty? (remove (set (keys (part now))) (keys (part old))))))))

(deftest a-stored-experiment-gives-the-same-rows
  (with-temp-dir [dir]
    (with-out-str (cli/sweep {:scene (str (stored "experiment/experiment.edn")) :out (str dir)}))
    (let [rows #(data/read-data (io/file % "results.edn"))]
      (is (= (rows (stored "experiment")) (rows dir))))))
