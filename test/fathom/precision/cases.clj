(ns fathom.precision.cases
  "Set-ups and comparisons that the precision tests share."
  (:require
   [clojure.test :refer [is]]
   [clojure.test.check :as check]
   [clojure.test.check.generators :as gen]))

(defn set-up
  "A scene of depth keys alone. `projection` adds to its planes."
  ([format near far] (set-up format near far nil))
  ([format near far projection]
   {:projection (merge {:near near :far far} projection) :depth-buffer {:format format}}))

(defn close?
  "Returns true when `actual` is within the share `tolerance` of `expected`."
  [expected actual tolerance]
  (<= (abs (- expected actual)) (* tolerance (abs expected))))

(defn rounds-to?
  "Returns true when `actual`, rounded to the digits of the BigDecimal `published`, is that."
  [^BigDecimal published actual]
  (== published (.setScale (bigdec actual) (.scale published) java.math.RoundingMode/HALF_UP)))

(defn holds
  "Asserts `property` over `trials` seeded cases."
  [trials property]
  (let [result (check/quick-check trials property :seed 4)]
    (is (:pass? result) (pr-str (get-in result [:shrunk :smallest]) (:result result)))))

(defn uniform
  "A generator of evenly spread doubles. test.check's own favour the ends."
  [least greatest]
  (gen/fmap #(+ least (* (- greatest least) (/ % 1e6))) (gen/choose 0 1000000)))

(defn scenes
  "A generator of [scene d]: any projection, range, format and encoding, with far / near up to 10^`decades`."
  [decades]
  (gen/let [type (gen/elements [:perspective :perspective :orthographic])
            near-exponent (uniform -3 1)
            ratio-exponent (uniform 0.5 decades)
            place (uniform 0.02 0.98)
            reversed? gen/boolean
            clip-range (gen/elements [:zero-to-one :minus-one-to-one])
            format (gen/elements [:unorm16 :unorm24 :unorm32 :float32])
            encoding (gen/elements [:projective :projective :linear :log])
            depth-range (gen/elements [{:near 0 :far 1} {:near 0 :far 1} {:near 1 :far 0} {:near 0.25 :far 0.75}])]
    (let [near (Math/pow 10 near-exponent)]
      [{:projection {:type type :near near :far (* near (Math/pow 10 ratio-exponent))
                     :reversed? reversed? :clip-range clip-range}
        :depth-buffer {:format format :encoding encoding}
        :depth-range depth-range}
       (* near (Math/pow 10 (* place ratio-exponent)))])))
