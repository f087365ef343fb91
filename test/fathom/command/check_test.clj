(ns fathom.command.check-test
  (:require
   [clojure.data.json :as json]
   [clojure.edn :as edn]
   [clojure.java.io :as io]
   [clojure.java.shell :as shell]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.cli :as cli]
   [fathom.core :as fathom]
   [fathom.error.exit :as exit]
   [fathom.test.support :as support])
  (:import
   (javax.imageio ImageIO)))

(def ^:private small {:width 240 :height 135})

(defn- check! [options]
  (binding [*out* (java.io.StringWriter.) *err* (java.io.StringWriter.)]
    (cli/check options)))

(deftest the-readmes-example
  (support/with-temp-dir [out]
    (let [report (check! {:scene "examples/billboard.edn" :out out :viewport small})
          read #(slurp (io/file out %))
          picture (ImageIO/read (io/file out "fights.png"))
          stored (json/read-str (read "report.json"))]
      (is (= [:z-fighting :poster :board :storage] (into [(:verdict report)] ((juxt :front :back :cause) (first (:fights report))))))
      (is (= (assoc report :version 1) (edn/read-string (read "report.edn"))))
      (is (= ["z-fighting" true] [(stored "verdict") (get-in stored ["fights" 0 "visible?"])]))
      (is (= [{"path" ["projection" "near"] "value" (get-in report [:advice 0 :patch [:projection :near]])}]
             (get-in stored ["advice" 0 "patch"])))
      (is (= (reduce + (map :wrong (filter :visible? (:fights report))))
             (count (filter #(= 0xff2d3c (bit-and % 0xffffff)) (.getRGB picture 0 0 240 135 nil 0 240)))))
      (testing "fixed.edn is clean, and checking it in place keeps it"
        (is (= :clean (:verdict (check! {:scene (io/file out "fixed.edn") :out out :fail? true}))))
        (is (.exists (io/file out "fixed.edn"))))
      (testing "the fix of another scene does not stay behind"
        (check! {:scene "examples/billboard.edn" :out out :viewport small [:projection :near] 100})
        (is (not (.exists (io/file out "fixed.edn"))))))))

(deftest the-gate-fails-after-the-report-is-written
  (support/with-temp-dir [out]
    (let [thrown (try (check! {:scene "examples/billboard.edn" :out out :viewport small :fail? true :advice? false})
                      (catch clojure.lang.ExceptionInfo e e))]
      (is (= 1 (:status (exit/outcome thrown))))
      (is (.exists (io/file out "report.html"))))))

(def ^:private hostile-name "<img src=x onerror=\"document.title='run'\"></table>&amp;")

(defn- write-model! [dir]
  (doto (io/file dir "my models" "house.obj")
    io/make-parents
    (spit (str "o wall\nv -2 -2 0\nv 2 -2 0\nv 2 2 0\nv -2 2 0\nf 1 2 3 4\n"
               "o " hostile-name "\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 5 6 7 8\n"))))

(deftest the-fix-of-a-mesh-file-loads-from-where-it-was-written
  (support/with-temp-dir [dir]
    (let [project (io/file dir "project")
          moved (io/file dir "moved")]
      (check! {:scene (write-model! project) :out (io/file project "reports" "a") :viewport small})
      (.renameTo project moved)
      (let [{:keys [verdict pixels]} (fathom/check (io/file moved "reports" "a" "fixed.edn"))]
        (is (= :clean verdict))
        (is (pos? (:covered pixels)))))))

(defn- browse
  "The document that Chromium makes of `file`, or nil where there is no Chromium."
  [file profile]
  (try
    (:out (apply shell/sh "chromium" "--headless" "--disable-gpu" "--disable-quic" "--no-first-run"
                 "--disable-background-networking" "--disable-component-update" "--disable-sync"
                 (str "--user-data-dir=" profile) "--dump-dom"
                 (concat (when (= "root" (System/getProperty "user.name")) ["--no-sandbox"]) [(str (.toURI file))])))
    (catch java.io.IOException _ nil)))

(deftest the-page-stands-alone-and-names-stay-text
  (support/with-temp-dir [dir]
    (check! {:scene (write-model! dir) :out (io/file dir "out") :viewport small})
    (if-let [document (browse (io/file dir "out" "report.html") (io/file dir "profile"))]
      (let [sources (map second (re-seq #"<img [^>]*src=\"([^\"]*)\"" document))]
        (is (str/includes? document "<title>Z-fighting: house.obj</title>"))
        (is (str/includes? document "<td>&lt;img src=x onerror=\"document.title='run'\"&gt;&lt;/table&gt;&amp;amp;</td>"))
        (is (= 3 (count sources)))
        (is (every? #(str/starts-with? % "data:image/png;base64,") sources))
        (is (str/includes? document "<svg"))
        (is (not (re-find #"<script|<link|href=\"[^#]" document))))
      (support/skip! :missing-tool "Chromium is not installed"))))
