(ns fathom.number
  "Internal. Numbers for people: few digits, and the same in every locale."
  {:no-doc true}
  (:import
   (java.math MathContext RoundingMode)
   (java.util Locale)))

(set! *warn-on-reflection* true)

(defn- rounded [x digits ^RoundingMode mode]
  (if (Double/isFinite (double x))
    (.doubleValue (.round (BigDecimal/valueOf (double x)) (MathContext. (int digits) mode)))
    (double x)))

(defn round-to [x digits] (rounded x digits RoundingMode/HALF_EVEN))
(defn floor-to [x digits] (rounded x digits RoundingMode/FLOOR))
(defn ceil-to [x digits] (rounded x digits RoundingMode/CEILING))

(defn text
  "Returns `x` to `digits` significant digits, or three: 0.0000953, 2.41, 2000, 1.2e-12."
  ([x] (text x 3))
  ([x digits]
   (let [x (round-to x digits)]
     (cond
       (NaN? x) "NaN"
       (infinite? x) (if (pos? x) "infinity" "-infinity")
       (or (zero? x) (<= 1e-6 (abs x) 1e7)) (.toPlainString (.stripTrailingZeros (BigDecimal/valueOf (double x))))
       :else (-> (str (.stripTrailingZeros (BigDecimal/valueOf (double x)))) (.replace "E+" "e") (.replace "E" "e"))))))

(defn whole
  "Returns the count `n` with its thousands marked: 47,962."
  [n]
  (String/format Locale/ROOT "%,d" (object-array [(long n)])))

(defn roughly
  "Returns `x` to two significant digits, for a sentence: 0.25, 10,000."
  [x]
  (let [x (round-to x 2)]
    (if (<= 1000 x 1e15) (whole x) (text x))))

(defn counted
  "Returns \"1 pixel\" or \"9,120 pixels\", for `n` and the singular `noun`."
  [n noun]
  (str (whole n) " " noun (when-not (== 1 n) "s")))
