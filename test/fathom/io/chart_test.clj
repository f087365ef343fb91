(ns fathom.io.chart-test
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is testing use-fixtures]]
   [clojure.xml :as xml]
   [fathom.io.chart :as chart]
   [fathom.io.chart.overlap :as overlap]
   [fathom.sweep.axes :as axes]
   [fathom.sweep.chart :as sweep-chart]
   [fathom.test.support :refer [with-font]])
  (:import
   (clojure.lang ExceptionInfo)
   (java.awt.image BufferedImage)
   (java.util Locale)))

(use-fixtures :each #(with-font (%)))

(defn- columns-of
  "The x of each pixel of `image` that has the colour `rgb`."
  [^BufferedImage image rgb]
  (for [x (range (.getWidth image)) y (range (.getHeight image))
        :when (= rgb (bit-and 0xFFFFFF (.getRGB image x y)))]
    x))

(defn- elements [^String svg]
  (filter map? (xml-seq (xml/parse (io/input-stream (.getBytes svg "UTF-8"))))))

(def ^:private small {:width 320 :height 200})

(deftest points-lie-where-their-axis-puts-them
  (doseq [[axis xs share] [[{:log? true} [1e-12 1e-9 1.0] 0.25] [{} [1e-9 2e-9 6e-9] 0.2]]]
    (let [image (chart/image (assoc small
                                    :x axis
                                    :series (map (fn [x color] {:style :points :points [[x 1]] :color color})
                                                 xs [[1 0 0] [0 1 0] [0 0 1]])))
          [left middle right] (for [rgb [0xFF0000 0x00FF00 0x0000FF] :let [xs (columns-of image rgb)]]
                                (/ (reduce + xs) (double (count xs))))]
      (is (< (abs (- share (/ (- middle left) (- right left)))) 0.01)))))

(deftest no-series-is-hidden-under-another
  (doseq [style [:line :marked-line :points]
          :let [shown (fn [colors]
                        (chart/image (assoc small :series (for [color colors]
                                                            {:style style :color color :points [[0 0] [1 0] [2 5]]}))))
                alone (count (columns-of (shown [[1 0 0]]) 0xFF0000))
                together (shown [[1 0 0] [0 1 0] [0 0 1]])]
          rgb [0xFF0000 0x00FF00 0x0000FF]]
    (is (< (/ alone 3) (count (columns-of together rgb))) (str style))))

(deftest a-line-is-widened-only-where-it-is-hidden
  (let [stretches #(for [{:keys [depth points]} (first (overlap/hidden-lines %))]
                     (into [depth] (map (fn [[x]] (* 10 (Math/round (/ x 10))))) [(first points) (peek points)]))]
    (is (empty? (stretches [[[0 0] [300 300]] [[0 300] [300 0]]])))
    (is (= [[1 200 300] [2 250 300]]
           (stretches [[[0 0] [300 0]] [[0 9] [300 9]] [[200 99] [200 0] [300 0]] [[250 1] [300 1]]])))))

(deftest a-sweeps-chart-has-its-titles-in-words
  (let [axes (axes/parse {[:projection :near] [0.1 1] [:objects :sign :transform :translate 2] [:a :b]} {})
        {:keys [title x y]} (sweep-chart/of axes :resolution.0.5 #(%1 %2 {:case 0 :projection.near 0.1 :resolution.0.5 1}))]
    (is (= ["Resolution at a distance of 0.5 against near plane, for each sign translate z"
            "near plane"
            "resolution at a distance of 0.5"]
           [title (:label x) (:label y)]))))

(deftest a-heat-map-is-hottest-at-its-greatest-value
  (let [heat (assoc small :x {:values [1 2 3]} :y {:values [:a]} :cells [[9 nil 0]])
        image (chart/image heat)
        median #(let [xs (columns-of image %)] (nth xs (quot (count xs) 2)))]
    (is (< (median 0xE8683F) 130 (median 0xF4F8FB)))
    (is (= :svg (:tag (first (elements (chart/svg heat))))))))

(deftest text-stays-text
  (let [hostile "</title><script>alert($1)</script> & \u0000\\"
        svg (chart/svg (assoc small :title hostile :x {:label hostile} :series [{:name hostile :points [[0 0] [1 1]]}]))
        [root title :as all] (elements svg)]
    (is (str/starts-with? svg "<svg "))
    (is (= "0 0 320 200" (get-in root [:attrs :viewBox])))
    (is (str/starts-with? (str/join (:content title)) "</title><script>alert($1)</script> & \\u0000\\"))
    (is (not-any? #(= :script (:tag %)) all))))

(deftest the-locale-changes-nothing
  (let [drawing (assoc small :series [{:points [[0.5 0.25] [1500.5 1]]}])
        draw #(str/replace (chart/svg drawing) #"clip-?\d+" "")
        expected (draw)
        before (Locale/getDefault)]
    (try
      (Locale/setDefault Locale/GERMANY)
      (is (true? (= expected (draw))))
      (finally (Locale/setDefault before)))))

(deftest awkward-data-still-draws
  (doseq [awkward [{}
                   {:y {:log? true} :series [{:points [[1 0] [2 nil] [##NaN 1] [3 ##Inf]]}]}
                   {:x {:log? true} :series [{:name "a" :points [[5 5]]} {:name "a" :points [[5 5]]}]}
                   {:x {:values [1]} :y {:values [1]} :cells [[nil]]}
                   {:x {:values [1 1]} :y {:values [""]} :cells [[0 0]]}]]
    (testing (pr-str awkward)
      (is (< 1000 (count (columns-of (chart/image (merge small awkward)) 0xFFFFFF)) (* 320 200))
          "some paper, and some ink"))))

(deftest a-bad-chart-is-named
  (is (thrown-with-msg? ExceptionInfo #"Did you mean :series" (chart/image {:serie []})))
  (is (thrown-with-msg? ExceptionInfo #"a row for each"
        (chart/image {:x {:values [1]} :y {:values [1]} :cells [[1 2]]}))))
