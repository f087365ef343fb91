(ns fathom.scan.ignore
  "Internal. The :ignore option: patterns of the names of parts, of pairs of parts, and of files."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.rule :as rule]
   [fathom.scene.schema :as schema])
  (:import
   (java.util.regex Pattern)))

(set! *warn-on-reflection* true)

(defn- ->regex [pattern]
  (if (instance? Pattern pattern)
    pattern
    (re-pattern (str "(?s)(?:.*/)?"
                     (str/replace (str (if (keyword? pattern) (schema/id-text pattern) pattern))
                                  #"\*\*/|\*+|\?|[^*?]+"
                                  #(case (first %) \* (if (= "**/" %) "(?:.*/)?" ".*") \? "." (Pattern/quote %)))
                     "(?:/.*)?"))))

(defn- pattern? [value]
  (or (string? value) (ident? value) (integer? value) (instance? Pattern value)))

(defn rule
  "Returns the patterns in `value` as a vector of maps, each with one or two :regexes."
  [path value]
  (let [entries (if (coll? value) value [value])
        pair? #(and (sequential? %) (= 2 (count %)) (every? pattern? %))]
    (when (or (map? value) (not-every? (some-fn pattern? pair?) entries))
      (rule/refuse! path value ". It must be a pattern, or a vector of patterns and pairs of them,"
                    " such as [\"rug*\" [\"poster\" \"wall\"]]."))
    (mapv #(hash-map :regexes (mapv ->regex (if (coll? %) % [%])) :path? (some? (re-find #"[./]" (str %)))) entries)))

(defn- matches? [regex part-name]
  (some? (re-matches regex (schema/id-text part-name))))

(defn name?
  "Returns true if one of the `patterns` that is no pair matches the name of a part."
  [patterns text]
  (boolean (some (fn [{[regex other] :regexes}] (and (nil? other) (matches? regex text))) patterns)))

(defn file?
  "Returns true if one of `patterns` matches `path`. Only one with a slash or a dot in it can, so that the name of a
  part does not take a folder of that name out of a gate."
  [patterns path]
  (name? (filter :path? patterns) (str/replace path "\\" "/")))

(defn overlap?
  "Returns true if one of `patterns` matches either part of an overlap, or a pair of them matches both."
  [patterns {:keys [front back]}]
  (boolean (some (fn [{[a b] :regexes}]
                   (some (fn [[one other]] (and (matches? a one) (or (nil? b) (matches? b other))))
                         [[front back] [back front]]))
                 patterns)))
