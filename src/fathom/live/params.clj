(ns fathom.live.params
  "Internal. The parameters of a followed function: their rule, their values, and the map that it is called with."
  {:no-doc true}
  (:require
   [fathom.number :as number]
   [fathom.rule :as rule])
  (:import
   (clojure.lang APersistentMap)))

(set! *warn-on-reflection* true)

(def ^:private range-rule
  (rule/table {:from rule/number :to rule/number :value rule/number
               :steps (rule/whole 2 1000000) :scale (rule/choice [:linear :log])}))

(defn- spec-rule [path spec]
  (cond
    (map? spec) (let [{:keys [from to scale] :as checked} (range-rule path spec)]
                  (when-not (and from to (not (== from to)) (or (not= :log scale) (and (pos? from) (pos? to))))
                    (rule/refuse! path spec ". It needs a :from and another :to, both above 0 for :scale :log."))
                  checked)
    (sequential? spec) (vec ((rule/where seq "at least one value") path spec))
    :else spec))

(defn rule
  "The rule for :params. A range gets a slider, a vector gets buttons, and any other value is passed as it is."
  [path params]
  (reduce-kv #(assoc %1 %2 (spec-rule (conj path %2) %3)) params ((rule/where map? "a map of parameters") path params)))

(defn values
  "Returns the value of each of `params` on a side with these `edits`."
  [params edits]
  (into {} (for [[k spec] params]
             [k (get edits [:params k] (cond (map? spec) (:value spec (:from spec)) (vector? spec) (first spec) :else spec))])))

(defn at-share
  "Returns the value that lies a `share` of the way along a range."
  [{:keys [from to steps scale digits] :or {digits 3}} share]
  (let [share (-> share (max 0.0) (min 1.0))
        share (if steps (/ (Math/rint (* share (dec steps))) (dec steps)) share)
        value (if (= :log scale) (* from (Math/pow (/ to from) share)) (+ from (* share (- to from))))]
    (if (and steps (not= :log scale) (int? from) (int? to) (zero? (rem (- to from) (dec steps))))
      (Math/round (double value))
      (number/round-to value digits))))

(defn share
  "Returns how far along a range `value` lies, from 0 to 1."
  [{:keys [from to scale]} value]
  (let [place (if (= :log scale) #(Math/log (max Double/MIN_NORMAL (double %))) double)]
    (-> (/ (- (place value) (place from)) (- (place to) (place from))) (max 0.0) (min 1.0))))

(defn watched
  "Returns the map `given`, which calls `timed!` when its :seconds may be read. A window that is not animated can rest."
  [given timed!]
  (let [all #(do (timed!) given)
        lookup #(do (when (= :seconds %1) (timed!)) (get given %1 %2))]
    (proxy [APersistentMap] []
      (valAt ([k] (lookup k nil)) ([k absent] (lookup k absent)))
      (containsKey [k] (contains? given k))
      (entryAt [k] (find (all) k))
      (count [] (count given))
      (empty [] {})
      (seq [] (seq (all)))
      (iterator [] (.iterator ^Iterable (all)))
      (assoc [k value] (assoc (all) k value))
      (without [k] (dissoc (all) k)))))
