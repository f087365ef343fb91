(ns fathom.repair.rules
  "Internal. The options that overrule a repair, as answers about the parts of a model."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.rule :as rule]
   [fathom.scan.ignore :as ignore])
  (:import
   (fathom.repair Rules)))

(set! *warn-on-reflection* true)

(defn- patterns-rule [size example]
  (fn [path value]
    (let [patterns (when-not (map? value) (try (map :regexes (ignore/rule path value)) (catch clojure.lang.ExceptionInfo _ nil)))]
      (if (and patterns (every? #(= size (count %)) patterns))
        patterns
        (rule/refuse! path value ". It must be " example ".")))))

(def option-rules
  {:ignore ignore/rule
   :winners (patterns-rule 2 "a vector of [winner loser] pairs, such as [[\"wall\" \"poster\"]]")
   :moving (patterns-rule 1 "a pattern or a vector of patterns, such as [\"door*\"]")})

(defn- matching
  "Returns the set of the indices of the `names` that `pattern` matches."
  [pattern names]
  (into #{} (keep-indexed #(when (ignore/name? [{:regexes [pattern]}] %2) %1)) names))

(defn check-names!
  "Throws if a pattern in the `given` options matches none of `names`, since a misspelt one would do nothing."
  [given names]
  (doseq [k [:ignore :winners :moving]
          written (flatten [(get given k)])
          :when (and (some? written) (empty? (matching (first (:regexes (first (ignore/rule [k] [written])))) names)))]
    (error/fail! k " has " (error/brief written) ", which matches no part of the model. "
                 (error/suggestion (str written) names))))

(defn for-parts
  "Returns the Java Rules for parts that have these `names`. :hidden is a set of sets of names."
  ^Rules [{:keys [ignore winners moving hidden]} names]
  (let [ignore (map :regexes ignore)
        singles #(into #{} (comp (remove next) (mapcat (fn [[pattern]] (matching pattern names)))) %)
        pairs #(into [] (comp (filter next) (map (partial mapv (fn [pattern] (matching pattern names))))) %)
        paired? (fn [sets a b] (boolean (some (fn [[as bs]] (and (as (long a)) (bs (long b)))) sets)))
        [ignored moved] (map singles [ignore moving])
        [ignored-pairs preferred] (map pairs [ignore winners])]
    (reify Rules
      (isIgnored [_ part] (contains? ignored (long part)))
      (areIgnored [_ a b] (and (pos? (count ignored-pairs)) (or (paired? ignored-pairs a b) (paired? ignored-pairs b a))))
      (wereHidden [_ a b] (contains? hidden (hash-set (names a) (names b))))
      (moves [_ part] (contains? moved (long part)))
      (prefers [_ winner loser] (paired? preferred winner loser)))))
