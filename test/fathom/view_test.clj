(ns fathom.view-test
  "What the REPL and the notebooks make of frames and reports."
  (:require
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing]]
   [fathom.cli :as cli]
   [fathom.core :as core]
   [fathom.live.support :refer [sign]]
   [fathom.precision.chart :as chart]
   [fathom.sweep :as sweep]
   [fathom.test.support :refer [with-font with-temp-dir]])
  (:import
   (java.io ByteArrayInputStream)
   (java.util Base64)
   (javax.imageio ImageIO)))

(defn- nodes [hiccup]
  (tree-seq vector? seq hiccup))

(defn- words [hiccup]
  (str/join (filter string? (nodes hiccup))))

(defn- images [hiccup]
  (for [{:keys [src]} (filter map? (nodes hiccup)), :when src]
    (ImageIO/read (ByteArrayInputStream. (.decode (Base64/getDecoder) (str/replace src "data:image/png;base64," ""))))))

(defn- rgb [image]
  (vec (.getRGB image 0 0 (.getWidth image) (.getHeight image) nil 0 (.getWidth image))))

(def ^:private report (delay (core/check sign)))

(deftest arrays-have-the-top-row-first
  ;; A wall 4 away fills the upper half of the view. With planes at 1 and 7 its window depth is 7/6 (1 - 1/4).
  (let [frame (core/render {:viewport {:width 3 :height 2} :camera {:eye [0 0 4]} :projection {:near 1 :far 7}
                            :objects [{:mesh {:shape :quad :size 20} :transform {:translate [0 10 0]}}]})
        rounded (partial map #(/ (Math/round (* 1e5 %)) 1e5))]
    (is (= [4.0 4.0 4.0 0.0 0.0 0.0] (rounded (core/eye-depths frame))))
    (is (= [0.875 0.875 0.875 1.0 1.0 1.0] (rounded (core/window-depths frame))))
    (is (every? #(instance? double/1 (% frame)) [core/eye-depths core/window-depths]))))

(deftest print-report-prints-what-the-command-does
  (with-temp-dir [dir]
    (doseq [[command function] [[cli/check core/check] [cli/scan core/scan]]
            :let [report (function #'sign)
                  printed (with-out-str (core/print-report report))
                  read-back (read-string (pr-str report))]]
      (is (= (str/trim (str/replace (with-out-str (command {:scene sign :out (str dir)})) #"(?m)^Wrote .*$" ""))
             (str/trim printed)))
      (is (= report read-back))
      (is (= printed (with-out-str (core/print-report read-back))))))
  (is (thrown-with-msg? clojure.lang.ExceptionInfo #"is not a report" (core/print-report sign))))

(deftest the-repl-prints-a-report-as-its-summary-and-anything-made-of-it-as-data
  (let [before (ns-map (create-ns 'user))
        typed (fn [& forms] (with-out-str (with-in-str (str/join "\n" forms) (cli/repl {}))))
        form '@@#'fathom.view-test/report]
    (try
      (is (str/includes? (typed form) (with-out-str (core/print-report @report))))
      (is (str/includes? (typed form '(select-keys *1 [:verdict])) "{:verdict :z-fighting}"))
      (is (str/includes? (typed form '(assoc *1 :mine 1)) ":mine 1"))
      (is (str/includes? (typed form '(prn *1)) (pr-str @report)))
      (finally
        (run! #(ns-unmap 'user %) (remove before (keys (ns-map 'user))))))))

(deftest every-value-is-plain-hiccup-that-clay-and-portal-know
  (with-font
    (let [frame (core/render sign)
          views (update-vals {:frame frame
                              :scene #'sign
                              :image (core/image frame :fights)
                              :report @report
                              :scan (core/scan sign)
                              :history (core/explain sign 40 30)
                              :chart (chart/resolution {"16 bits" sign})
                              :sweep (sweep/rows sign {:vary {[:projection :near] [0.25 50]}})}
                             core/view)]
      (doseq [[kind hiccup] views]
        (testing kind
          (is (= {:kindly/kind :kind/hiccup :portal.viewer/default :portal.viewer/hiccup} (meta hiccup)))
          (is (every? (some-fn vector? keyword? map? string?) (nodes hiccup)))))
      (is (true? (apply = [(rgb (core/image frame))] (map #(map rgb (images (views %))) [:frame :scene]))))
      (is (true? (apply = [(rgb (core/image frame :fights))] (map #(map rgb (images (views %))) [:image :report]))))
      (is (= [800] (map #(.getWidth %) (images (:chart views)))))
      (is (str/includes? (words (:report views)) (:summary @report)))
      (is (re-find #"sign.*wall" (words (:scan views))))
      (is (re-find #"eye depth.*wall.*sign" (words (:history views))))
      (is (re-find #"^caseprojection.near.*00.25z-fighting.*150clean" (words (:sweep views)))))))

(deftest a-name-stays-text-in-a-tool-that-does-not-escape
  (let [id "<img src=x onerror=alert(1)>&amp;"
        scene (assoc-in sign [:objects 1 :id] id)]
    (doseq [value [(core/check scene {:advice? false}) (core/explain scene 40 30) [{id id}]]
            :let [hiccup (core/view value)]]
      (is (str/includes? (words hiccup) id))
      (is (not-any? #(re-find #"[<&]." %) (filter string? (nodes hiccup)))))))
