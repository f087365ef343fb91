(ns fathom.dsl.save-test
  (:require
   [clojure.edn :as edn]
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is]]
   [fathom.cli :as cli]
   [fathom.core :as core]
   [fathom.dsl :refer [save!]]
   [fathom.live.support :refer [sign]]
   [fathom.test.support :refer [with-font with-temp-dir]])
  (:import
   (clojure.lang ExceptionInfo)
   (java.nio.file Files)
   (javax.imageio ImageIO)))

(defn- content [& path]
  (vec (Files/readAllBytes (.toPath (apply io/file path)))))

(deftest a-frame-is-saved-as-the-render-command-writes-it
  (with-temp-dir [dir]
    (with-out-str (cli/render {:scene sign :out (str dir) :export [:pfm :exr :ply]}))
    (doseq [[own written] {"a.PNG" "color.png" "a.npy" "eye-depth.npy" "a.pfm" "eye-depth.pfm" "a.exr" "eye-depth.exr"
                           "a.ply" "points.ply"}]
      (is (true? (= (content dir written) (content (save! (core/render sign) (io/file dir "new" own))))) own))
    (is (= 5 (count (.list (io/file dir "new")))))))

(deftest a-report-an-image-and-a-chart-are-saved
  (with-font
    (with-temp-dir [dir]
      (let [report (core/check sign {:advice? false})
            saved #(io/file (save! %1 (io/file dir %2)))
            stored (edn/read-string (slurp (saved report "r.edn")))
            chart {:width 320 :series [{:points [[0 0] [1 1]]}]}]
        (is (= (assoc report :version 1) stored (edn/read-string (slurp (saved stored "again.edn")))))
        (is (str/includes? (slurp (saved report "r.json")) "\"verdict\": \"z-fighting\""))
        (is (re-find #"(?s)^<!doctype html>.*sign and wall" (slurp (saved report "r.html"))))
        (is (thrown-with-msg? ExceptionInfo #"does not know its scene" (saved stored "r.html")))
        (is (= 80 (.getWidth (ImageIO/read (saved (core/image (core/render sign) :depth) "d.png")))))
        (is (= 320 (.getWidth (ImageIO/read (saved chart "c.png")))))
        (is (str/starts-with? (slurp (saved chart "c.svg")) "<svg "))))))

(deftest a-wrong-extension-or-an-input-is-refused-and-nothing-is-written
  (with-temp-dir [dir]
    (let [source (save! sign (io/file dir "sign.edn"))
          model (save! (core/render sign) (io/file dir "model.ply"))
          before (mapv content [source model])]
      (are [pattern value file-name] (thrown-with-msg? ExceptionInfo pattern (save! value (io/file dir file-name)))
        #"For a frame it must end in .png, .npy, .pfm, .exr or .ply\." (core/render sign) "a.jpg"
        #"For a scene it must end in .edn\." sign "a.png"
        #"cannot be saved" (core/explain sign 40 30) "a.edn"
        #"would replace an input" (core/check source {:advice? false}) "sign.edn")
      (is (= before (mapv content [source model])))
      (is (= 2 (count (.list dir)))))))
