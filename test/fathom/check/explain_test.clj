(ns fathom.check.explain-test
  (:require
   [clojure.string :as str]
   [clojure.test :refer [deftest is]]
   [fathom.check.scenes :as scenes]
   [fathom.core :as fathom]))

(def ^:private scene
  (scenes/sign-on-wall {:distance 200 :gap 0.5} {:projection {:near 0.25} :depth-buffer {:format :unorm16}}))

(deftest each-stage-follows-the-formulas
  (let [[wall sign :as history] (fathom/explain scene 50 30)
        [n f] [0.25 2000]]
    (is (= [:wall :sign] (map :object history)))
    (doseq [[fragment d] [[wall 200.0] [sign 199.5]]
            :let [window (* (/ f (- f n)) (- 1 (/ n d)))]
            [k expected tolerance] [[:eye-depth d 1e-9]
                                    [:clip-w d 1e-9]
                                    [:clip-z (/ (- (* d (+ f n)) (* 2 f n)) (- f n)) 1e-9]
                                    [:ndc-depth (dec (* 2 window)) 1e-12]
                                    [:window-depth window 2e-7]
                                    [:code (Math/round (* window 65535)) 0]]]
      (is (<= (abs (- (fragment k) expected)) tolerance) (str k " at " d)))
    (is (= [[65535 :passed true false] [(:code wall) :failed false true]]
           (map (juxt :stored :outcome :shown? :nearest?) history)))))

(deftest it-prints-as-a-table
  (let [[_ heading wall sign] (str/split-lines (pr-str (fathom/explain scene 50 30)))]
    (is (re-find #"object +triangle +eye depth" heading))
    (is (re-find #"wall .* passed +shown$" wall))
    (is (re-find #"sign .* failed +nearest$" sign))))

(deftest pixels-with-nothing-and-pixels-outside
  (is (= [] (fathom/explain scene 0 0)))
  (is (thrown-with-msg? clojure.lang.ExceptionInfo #"\[96 0\] is outside the frame" (fathom/explain scene 96 0))))
