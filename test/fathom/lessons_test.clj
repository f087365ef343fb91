(ns fathom.lessons-test
  "Each lesson runs at a small size, and measures what it claims. Its comment block runs too."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [deftest is use-fixtures]]
   [fathom.live.stand-in :as stand-in]
   [fathom.precision.cases :refer [close?]]
   [fathom.test.support :refer [with-font with-temp-dir]])
  (:import
   (javax.imageio ImageIO)))

(use-fixtures :each #(with-font (%)))

(def ^:private stems
  (sort (keep #(second (re-matches #"(\d\d-.*)\.clj" %)) (.list (io/file "examples/lessons")))))

(defn- path [stem]
  (str "examples/lessons/" stem ".clj"))

(defn- load-lesson
  "Returns the :value of the lesson's file and what it :printed, with its pictures going into `dir`."
  [stem dir repl?]
  (binding [*out* (java.io.StringWriter.)
            *repl* repl?
            *warn-on-reflection* false
            *command-line-args* [(str dir) "96"]]
    {:value (load-file (path stem)) :printed (str *out*)}))

(defn- lesson
  "Returns the value of the lesson called `stem`, run as a script, after checking that it printed and drew."
  [stem]
  (with-temp-dir [dir]
    (let [{:keys [value printed]} (load-lesson stem dir false)]
      (is (= #{true} (set (map #(str/includes? printed (:label %)) (:rows value)))))
      (is (<= 300 (.getWidth (ImageIO/read (io/file dir (str stem ".png"))))))
      value)))

(defn- column [k {:keys [rows]}]
  (map k rows))

(defn- signs
  "For each row, 1 where `k` counts something and 0 where it does not."
  [k value]
  (map #(Long/signum (or % 0)) (column k value)))

(deftest draw-order
  (let [value (lesson "01-draw-order")]
    (is (= [1 1 0 1 1 0] (signs :wrong-pixels value)))
    (is (pos? (:best-order value)))))

(deftest compare-functions
  (let [value (lesson "02-compare-functions")]
    (is (= [1 0 0 1 0 0 0 0 0] (signs :first value)))
    (is (= [0 1 1 0 1 1 1 0 1] (signs :again value)))
    (is (= [1 1 1 1 1 1 1 0 1] (signs :floor value)))
    (is (zero? (:read-only-against-always value)))))

(deftest linear-depth
  (let [value (lesson "03-linear-depth")]
    (is (every? #(< 0.96 %) (column :stored value)))
    (is (= [true true true true] (map #(close? %1 %2 1e-4) [3 5 9 16] (column :linearised value))))))

(deftest cube-on-a-floor
  (let [value (lesson "04-cube-on-a-floor")]
    (is (= [1 1 1 0 0 0] (signs :floor-showing value) (signs #(+ (:wrong %) (:tied %)) value)))))

(deftest near-and-far
  (let [{:keys [gains] :as value} (lesson "05-near-and-far")]
    (is (= [1 1 1 0 0 0] (signs :wrong value)))
    (is (< 1 (:far gains) 1.001 100 (:near gains) 101))))

(deftest depth-range
  (let [value (lesson "06-depth-range")
        [full subset reversed] (column :stored-on-ball value)]
    (is (= [0 0 0 1] (signs :pixels-changed value)))
    (is (close? (+ 0.5 (/ full 4)) subset 1e-6))
    (is (close? (- 1 full) reversed 1e-6))))

(deftest encodings
  (let [[standard reversed linear log] (map set (column :fighting (lesson "07-encodings")))]
    (is (= #{"at.3.sign" "at.4.sign" "at.5.sign"} standard) "d^2 e / n passes 0.0004 d at 671")
    (is (= #{"at.0.sign" "at.1.sign" "at.2.sign"} linear) "e f passes 0.0004 d below 149")
    (is (= #{} reversed log))))

(deftest shadow-bias
  (let [value (lesson "15-shadow-bias")]
    (is (= [true false false] (map #(< 10 %) (column :acne value))))
    (is (= [false true false] (map #(< 10 %) (column :leaks value))))))

(deftest depth-slices
  (let [value (lesson "08-depth-slices")]
    (is (= 4 (:slices value)))
    (is (= [1 0 1] (signs :bolt.shank value)))
    (is (= [0 1 1] (signs :planet.globe value)))))

(deftest polygon-offset
  (doseq [[bare offset old-sign new-sign] (split-at 4 (column :pixels-showing (lesson "09-polygon-offset")))]
    (is (< old-sign bare offset))
    (is (close? offset new-sign 0.01))))

(deftest fog-bands
  (let [[exact _ _ small middling large] (column :shades (lesson "10-fog-bands"))]
    (is (< large 10 middling small (inc exact)))))

(deftest early-depth-test
  (let [[early far-first late] (:rows (lesson "11-early-depth-test"))]
    (is (= (:pixels early) (:runs early)))
    (is (< (* 3 (:runs early)) (:runs late)))
    (is (= (:runs far-first) (:runs late)))))

(deftest stencil
  (let [value (lesson "12-stencil")
        [covered outlined] (column #(:base % 0) value)]
    (is (< (* 5 covered) outlined))
    (is (= [1 0] (drop 2 (signs #(+ (:wrong %) (:tied %)) value))))))

(deftest shadow-volumes
  (let [[cut infinite clamped] (:rows (lesson "13-shadow-volumes"))]
    (is (< 100 (:in-shadow infinite)))
    (is (< (:wrong-pixels clamped) 3 50 (:wrong-pixels cut)))))

(deftest multisampling
  (let [value (lesson "14-multisampling")]
    (is (= [0 0 0 1] (signs :hanging value)))
    (is (= [2 9 9 9] (column :colours value)))))

(deftest at-a-repl-a-lesson-only-defines-its-own-namespace-and-its-comment-runs
  (doseq [stem stems
          :let [forms (read-string (str "[" (slurp (path stem)) "]"))
                own (second (first forms))
                [_ & steps] (first (filter #(= 'comment (first %)) forms))]]
    (with-temp-dir [dir]
      (let [before (ns-map *ns*)]
        (is (= "" (:printed (load-lesson stem dir true))))
        (is (= [before nil] [(ns-map *ns*) (seq (.list dir))]))))
    (stand-in/with-window
      (fn [draw!]
        (binding [*ns* (the-ns own)]
          (is (<= 2 (count (doall (keep #(do (eval %) (draw!)) steps)))) (str stem " shows a scene, and changes it")))))
    (remove-ns own)))

(deftest the-manual-shows-every-lesson
  (let [page (slurp "docs/lessons.md")]
    (is (= 15 (count stems)))
    (doseq [stem stems
            :let [picture (str "images/lessons/" stem ".png")]]
      (is (and (str/includes? page picture) (.isFile (io/file "docs" picture))) stem))))
