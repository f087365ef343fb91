(ns fathom.test.mutation
  "Whatever is done to a file, reading it must give a result or one message that names it."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [clojure.test :refer [is testing]]
   [fathom.error :as error])
  (:import
   (java.io File)
   (java.nio.charset StandardCharsets)
   (java.util Random)))

(def rounds
  "How many changed copies of each sample are read. FATHOM_MUTATIONS raises it for a longer search."
  (parse-long (or (System/getenv "FATHOM_MUTATIONS") "250")))

(def ^:private tokens
  ["0" "1" "2" "3" "-1" "7" "255" "65536" "2147483647" "4294967296" "1e30" "1e999" "0.5" "nan" "null" "true" "[]" "{}"
   "\"\"" "" "\\\n" "/" "#" "\n"])

(defn- mutated
  "Returns `text`, which has a character for each byte, with one change."
  [^Random random ^String text]
  (let [pick #(nth % (.nextInt random (count %)))
        at (.nextInt random (inc (count text)))
        splice (fn [from to middle] (str (subs text 0 from) middle (subs text (min to (count text)))))
        numbers (mapv (juxt #(.start %) #(.end %)) (.toList (.results (re-matcher #"\b\d+\b" text))))]
    (case (if (seq numbers) (.nextInt random 8) (.nextInt random 5))
      0 (subs text 0 at)
      1 (splice at (inc at) (char (.nextInt random 256)))
      2 (splice at (+ at (.nextInt random 12)) "")
      3 (splice at (+ at 4) (pick ["\377\377\377\377" "\377\377\377\177" "\0\0\0\0" "\0\0\300\177"]))
      4 (splice at at (subs text at (min (count text) (+ at (.nextInt random 40)))))
      (let [[from to] (pick numbers)] (splice from to (pick tokens))))))

(defn- outcome [read ^File file text]
  (try
    (error/translating (read file))
    :read
    (catch Throwable e
      (if (and (error/bad-input? e) (str/includes? (ex-message e) (.getName file)))
        :refused
        [e text]))))

(defn assert-survives
  "Writes changed copies of the bytes `sample` to `file`, and asserts that `read` reads some and refuses the others.

  `pack` makes the file's bytes of a copy, for a sample that stands inside an archive or another wrapper."
  ([read file sample] (assert-survives read file sample identity))
  ([read ^File file ^bytes sample pack]
   (testing (.getName file)
     (let [random (Random. 8)
           clean (String. sample StandardCharsets/ISO_8859_1)
           try-text (fn [^String text]
                      ;; Some file systems flush a file that is overwritten, which takes longer than all the rest.
                      (.delete file)
                      (io/copy (pack (.getBytes text StandardCharsets/ISO_8859_1)) file)
                      (outcome read file text))
           outcomes (set (for [round (range rounds)]
                           (try-text (nth (iterate (partial mutated random) clean) (inc (mod round 3))))))]
       (is (= :read (try-text clean)))
       (is (= [] (take 2 (remove keyword? outcomes))))
       (is (every? outcomes [:read :refused]))))))
