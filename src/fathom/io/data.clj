(ns fathom.io.data
  "Internal. Values from and to EDN and JSON text."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.edn :as edn]
   [fathom.io.output :as output])
  (:import
   (fathom.io Inputs Json Text)))

(set! *warn-on-reflection* true)

(defn- from-json [value]
  (condp instance? value
    java.util.Map (into {} (map (fn [[k v]] [(keyword k) (from-json v)])) value)
    java.util.List (mapv from-json value)
    value))

(defn read-data
  "The one value in the file at `path`: JSON, with keywords for keys, if it is named .json, and otherwise EDN."
  [path]
  (error/translating
    (let [file (output/as-path path)
          text (Text/read file)]
      (if (= "json" (Inputs/extension file))
        (from-json (Json/parse text (str path)))
        (edn/parse text path)))))

;; Writing. One layout serves both notations: what fits on a line stays on it.

(def ^:private line-width 100)

(defn- fill
  "`texts` joined by `separator` into lines of at most `width`, where they allow it."
  [texts separator width]
  (reduce (fn [lines text]
            (if (and (seq lines) (<= (+ (count (peek lines)) (count separator) (count text)) width))
              (conj (pop lines) (str (peek lines) separator text))
              (conj lines text)))
          []
          texts))

(defn- layout
  "`value` as text that starts at `column`."
  [{:keys [scalar key-text comma brackets] :as notation} value column]
  (if-not (coll? value)
    (scalar value)
    (let [[open close] (brackets value)
          inner (+ column (count open))
          entry (fn [[k v]]
                  (let [label (key-text k)]
                    (str label (layout notation v (+ inner (count label))))))
          items (mapv (if (map? value) entry #(layout notation % inner)) value)
          lines (fill items (str comma " ") (- line-width inner))
          one-line? (and (<= (count lines) 1) (not-any? #(str/includes? % "\n") lines))]
      (str open
           (str/join (str comma "\n" (.repeat " " inner))
                     (if (or one-line? (not-any? coll? value)) lines items))
           close))))

(def ^:private edn-notation
  {:scalar pr-str
   :key-text #(str (pr-str %) " ")
   :comma ""
   :brackets #(cond (map? %) ["{" "}"] (set? %) ["#{" "}"] :else ["[" "]"])})

(defn- json-string [value]
  (str \"
       (str/replace (if (keyword? value) (subs (str value) 1) (str value))
                    #"[\"\\\p{Cc}\u2028\u2029]"
                    #(if (#{"\"" "\\"} %) (str "\\" %) (format "\\u%04x" (int (first %)))))
       \"))

(defn- json-scalar [value]
  (cond
    (nil? value) "null"
    (ratio? value) (str (double value))
    (and (float? value) (not (Double/isFinite (double value)))) (json-string value)
    (or (number? value) (boolean? value)) (str value)
    :else (json-string value)))

(def ^:private json-notation
  {:scalar json-scalar
   :key-text #(str (json-string %) ": ")
   :comma ","
   :brackets #(if (map? %) ["{" "}"] ["[" "]"])})

(defn edn-text
  "`value` as EDN laid out for reading, whatever the REPL's print settings."
  [value]
  (binding [*print-length* nil
            *print-level* nil
            *print-meta* false
            *print-namespace-maps* false
            *print-readably* true]
    (str (layout edn-notation value 0) "\n")))

(defn json-text
  "`value` as JSON laid out for reading. Keywords lose their colons, and ##Inf is \"Infinity\"."
  [value]
  (str (layout json-notation value 0) "\n"))

(defn plain?
  "Returns true if a file can hold `value` itself, whatever is in it. It cannot hold a function, a frame or an array."
  [value]
  (and (not (fn? value)) ((some-fn coll? number? string? ident? boolean? nil?) value)))
