(ns fathom.error
  "Internal. Bad input as ex-info, with a message for a person."
  {:no-doc true}
  (:require
   [clojure.string :as str]))

(defn printable
  "`text` with its control characters spelt out, so that it cannot drive a terminal."
  [text]
  (str/replace (str text)
               #"[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069]"
               #(format "\\u%04x" (int (first %)))))

(defn brief
  "`value` as it would be typed, cut short enough for a message."
  [value]
  (let [text (binding [*print-length* 8 *print-level* 3] (pr-str value))]
    (if (> (count text) 80) (str (subs text 0 77) "...") text)))

(defn fail!
  "Throws the ex-info for bad input. Its message is `parts`, joined."
  [& parts]
  (throw (ex-info (printable (apply str parts)) {:type :fathom/bad-input})))

(defn bad-input?
  "Returns true when `throwable` reports bad input, and not a fault in fathom."
  [throwable]
  (= :fathom/bad-input (:type (ex-data throwable))))

(defmacro translating
  "The value of `body`. Bad input that the Java side reports becomes ex-info."
  [& body]
  `(try
     ~@body
     (catch fathom.InputException e#
       (throw (ex-info (printable (ex-message e#)) {:type :fathom/bad-input} e#)))))

(defn- edit-distance [a b]
  (peek (reduce (fn [above letter]
                  (reduce (fn [row [diagonal up other]]
                            (conj row (min (inc up)
                                           (inc (peek row))
                                           (if (= letter other) diagonal (inc diagonal)))))
                          [(inc (first above))]
                          (map vector above (rest above) b)))
                (vec (range (inc (count b))))
                a)))

(defn suggestion
  "\"Did you mean :less? One of :never :less ...\", for a `value` that is not among `choices`."
  [value choices]
  (let [spelling #(str/lower-case (if (ident? %) (name %) (brief %)))
        typed (spelling value)
        ;; Swapped letters and a cut-off word are likelier slips than their edit distance says.
        distance #(let [choice (spelling %)]
                    (cond-> (edit-distance typed choice)
                      (or (= (sort typed) (sort choice)) (and (<= 3 (count typed)) (str/starts-with? choice typed)))
                      (min 1)))
        closest (first (sort-by distance choices))]
    (str (when (and closest (<= (distance closest) 2))
           (str "Did you mean " (brief closest) "? "))
         "One of " (str/join " " (map brief (take 24 choices)))
         (when (seq (drop 24 choices)) " ..."))))
