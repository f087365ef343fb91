(ns fathom.command.scan-test
  (:require
   [clojure.data.json :as json]
   [clojure.edn :as edn]
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [are deftest is testing]]
   [fathom.cli :as cli]
   [fathom.error.exit :as exit]
   [fathom.scan.support :refer [quad]]
   [fathom.test.browser :as browser]
   [fathom.test.expect :refer [refusal]]
   [fathom.test.support :as support])
  (:import
   (javax.xml.parsers DocumentBuilderFactory)))

(defn- scan! [options]
  (binding [*out* (java.io.StringWriter.) *err* (java.io.StringWriter.)]
    (cli/scan options)))

(defn- status [options]
  (try (scan! options) 0 (catch Exception e (:status (exit/outcome e)))))

(defn- obj!
  "Writes an OBJ of squares, each given as [name x side], and returns its path. `fan?` cuts them up another way."
  [dir file-name squares & [fan?]]
  (let [file (doto (io/file dir file-name) io/make-parents)]
    (spit file (str/join (for [[part x side] squares]
                           (str "o " part "\n"
                                (str/join (for [[u v] [[0 0] [1 0] [1 1] [0 1] [0.3 0.6]]]
                                            (str "v " (+ x (* side u)) " " (* side v) " 0\n")))
                                (if fan? "f -1 -5 -4\nf -1 -4 -3\nf -1 -3 -2\nf -1 -2 -5\n" "f -5 -4 -3 -2\n")))))
    (str file)))

(def ^:private odd-name "<script>&\"[x]{0}")
(def ^:private fighting [["wall" 0 3] [odd-name 1 1]])

(defn- assets! [dir]
  (obj! dir "assets/a b#.obj" fighting)
  (obj! dir "assets/deep/clean.OBJ" [["wall" 0 3]])
  (obj! dir "assets/.cache/skipped.obj" fighting)
  (spit (io/file dir "assets/broken.glb") "not a model")
  (spit (io/file dir "assets/notes.json") "[]")
  (str (io/file dir "assets")))

(deftest one-model
  (support/with-temp-dir [dir]
    (let [model (obj! dir "model.obj" fighting)
          out (io/file dir "out")
          report (scan! {:scene model :out out})
          page (slurp (io/file out "scan.html"))]
      (is (= report (edn/read-string (slurp (io/file out "scan.edn")))))
      (is (= [odd-name 1.0 true] ((juxt #(% "front") #(% "area") #(% "exposed?"))
                                  (first ((json/read-str (slurp (io/file out "scan.json"))) "overlaps")))))
      (is (= 4 (count (re-seq #"data:image/png" page))) "two of the model, and a close-up with and without marks")
      (is (and (str/includes? page "&lt;script&gt;") (not (str/includes? page "<script"))))
      (is (= 1 (status {:scene model :out out :fail? true})))
      (is (= 0.5 (get-in (scan! {:scene model :out out [:projection :near] 0.5}) [:settings :near]))))))

(deftest a-gate-goes-on-past-a-bad-file
  (support/with-temp-dir [dir]
    (let [assets (assets! dir)
          out (io/file dir "out")
          report (scan! {:scene assets :out out})
          suite (.parse (.newDocumentBuilder (DocumentBuilderFactory/newInstance)) (io/file out "junit.xml"))]
      (is (= [["a b#.obj" :z-fighting] ["broken.glb" :error] ["clean.OBJ" :clean]]
             (for [{:keys [file verdict]} (:files report)] [(.getName (io/file file)) verdict])))
      (is (.isFile (io/file out (:page (first (:files report))))))
      (is (= ["3" "1" "1"] (map #(.getAttribute (.getDocumentElement suite) %) ["tests" "failures" "errors"])))
      (is (str/includes? (.getTextContent (.item (.getElementsByTagName suite "failure") 0)) odd-name))
      (are [expected options] (= expected (status (merge {:scene assets :out out :fail? true} options)))
        1 {}
        2 {:ignore "a b#.obj"}
        0 {:ignore ["*.glb" "wall"]}
        0 {:scene (str assets "/**/*.OBJ")}
        1 {:scene (str assets "/**/*.obj")}
        2 {:scene [(str assets "/deep") (str assets "/missing.obj")]}))))

(deftest sarif-is-valid
  (browser/with-browser
    (support/with-temp-dir [dir]
      (let [assets (assets! dir)
            sarif #(io/file dir % "scan.sarif")]
        (scan! {:scene assets :out (io/file dir "first")})
        (scan! {:scene assets :out (io/file dir "second") :baseline (io/file dir "first" "baseline.edn")})
        (spit (io/file dir "wrong.sarif") (str/replace (slurp (sarif "first")) "\"error\"" "\"fatal\""))
        (is (= [true true false]
               (map empty? (#'browser/node "sarif.js" {:files (map str [(sarif "first") (sarif "second") (io/file dir "wrong.sarif")])}))))
        (let [results #(get-in (json/read-str (slurp (sarif %)) :key-fn keyword) [:runs 0 :results])
              [result] (results "first")]
          (is (= ["coplanar" []] [(:ruleId result) (results "second")]))
          (is (str/ends-with? (get-in result [:locations 0 :physicalLocation :artifactLocation :uri]) "/a%20b%23.obj")))))))

(deftest a-baseline-survives-an-export
  (support/with-temp-dir [dir]
    (let [model (obj! dir "model.obj" fighting)
          out (io/file dir "out")
          gate #(status {:scene model :out out :fail? true :baseline (io/file out %)})]
      (scan! {:scene model :out out})
      (obj! dir "model.obj" [["Plane.002" 1.000001 1] ["Plane.001" 0 3]] true)
      (is (= 0 (gate "baseline.edn")))
      (testing "a new overlap fails, and the baseline in use does not take it in"
        (obj! dir "model.obj" (conj fighting ["rug" 2.2 0.5]))
        (is (= [1 1] [(gate "baseline.edn") (gate "baseline.edn")]))))))

(deftest the-page-stays-small
  (support/with-temp-dir [out]
    (let [objects (for [n (range 1000), [id side] [["tile" 3] ["mark" (+ 0.4 (* 0.002 n))]]]
                    (quad (str id n) [(* 4 (rem n 32)) (* 4 (quot n 32)) 0] side side))
          report (scan! {:scene {:objects (vec objects)} :out out})]
      (is (= 1000 (reduce + (map :count (:overlaps report)))))
      (is (< 500 (count (:overlaps report))))
      (is (> 2e6 (.length (io/file out "scan.html")))))))

(deftest a-gate-on-nothing-is-refused
  (support/with-temp-dir [dir]
    (are [options words] (str/includes? (refusal (scan! (assoc options :out (io/file dir "out")))) words)
      {} "scan needs a model"
      {:scene (str dir)} "holds no model file"
      {:scene (str dir "/*.glb")} "matches no model file"
      {:scene (str dir "/[.glb")} "no pattern"
      {:scene (str dir "/gone.obj")} "does not exist"
      {:scene ["a.obj" "b.obj"] :ignore "*.obj"} "every file"
      {:scene ["a.obj" "b.obj"] :preset :three} ":three-js")
    (is (empty? (.list dir)))))

(deftest each-new-overlap-opens-its-own-alert
  (support/with-temp-dir [dir]
    (let [model (obj! dir "model.obj" [["wall" 0 9] ["poster" 1 1] ["sign" 5 2]])
          prints (fn [options]
                   (scan! (assoc options :scene model :out (io/file dir "out")))
                   (map (comp :primaryLocationLineHash :partialFingerprints)
                        (get-in (json/read-str (slurp (io/file dir "out" "scan.sarif")) :key-fn keyword) [:runs 0 :results])))
          [sign poster] (prints {})]
      (is (and sign poster (not= sign poster)))
      (is (= [poster] (prints {:baseline {:overlaps [{:front "sign" :back "wall" :area 4}]}}))))))

(deftest models-under-the-out-folder-are-scanned
  (support/with-temp-dir [dir]
    (obj! dir "assets/fine.obj" [["wall" 0 3]])
    (obj! dir "assets/props/bad.obj" fighting)
    (is (= 1 (status {:scene (io/file dir "assets") :out (io/file dir "assets" "props") :fail? true})))))
