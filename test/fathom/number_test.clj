(ns fathom.number-test
  (:require
   [clojure.test :refer [are deftest]]
   [fathom.number :as number])
  (:import
   (java.util Locale)))

(deftest numbers-read-the-same-in-every-locale
  (let [before (Locale/getDefault)]
    (try
      (Locale/setDefault Locale/GERMANY)
      (are [expected actual] (= expected actual)
        "0.0000953" (number/text 9.5312e-5)
        "2000" (number/text 2000)
        "1.2e-12" (number/text 1.2e-12)
        "infinity" (number/text ##Inf)
        "47,962" (number/whole 47962)
        "1 pixel" (number/counted 1.0 "pixel")
        "9,120 pixels" (number/counted 9120 "pixel"))
      (finally (Locale/setDefault before)))))
