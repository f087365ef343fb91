(ns fathom.scan.baseline
  "Internal. The overlaps that a user has accepted. They are known by their names, size and place, and never by
  the numbers of their triangles, so that they are known again after an export."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.check :refer [severity]]
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.rule :as rule]
   [fathom.scan.rows :as rows]
   [fathom.scene.schema :as schema]))

(set! *warn-on-reflection* true)

(def ^:private growth
  "An area may differ by this factor and still be the same overlap."
  1.05)

(defn- point? [value]
  (and (sequential? value) (= 3 (count value)) (every? rule/finite? value)))

(defn- entry? [{:keys [front back area from-distance position copies file] :as entry}]
  (and (map? entry) (some? front) (some? back) (rule/finite? area)
       ((some-fn nil? number?) from-distance) ((some-fn nil? string?) file) ((some-fn nil? point?) position)
       (or (nil? copies) (and (sequential? copies) (every? (comp point? :position) copies)))))

(defn rule
  "Returns the baseline that `value` is or names: a baseline.edn, or the report of an earlier scan."
  [path value]
  (when-not (or (map? value) (string? value) (symbol? value) (instance? java.io.File value)
                (instance? java.nio.file.Path value))
    (rule/refuse! path value ". It must be the path of a baseline.edn."))
  (let [baseline (if (map? value) value (data/read-data (str value)))
        source (if (map? value) ":baseline" (str value))]
    (when-not (and (map? baseline) (sequential? (:overlaps baseline)))
      (error/fail! source " is no baseline, for it has no :overlaps. A scan writes one as baseline.edn."))
    (when-not (= 1 (:version baseline 1))
      (error/fail! source " has :version " (error/brief (:version baseline)) ", and this fathom reads version 1."))
    (when-let [[index] (seq (keep-indexed #(when-not (entry? %2) %1) (:overlaps baseline)))]
      (error/fail! source ": overlap " index " is " (error/brief (nth (:overlaps baseline) index))
                   ". It needs a :front, a :back and an :area, and any :position must be [x y z]."))
    baseline))

(defn of
  "Returns the baseline that accepts all that `report` finds."
  [report]
  {:version 1
   :overlaps (into []
                   (comp (remove #(= :clean (:verdict %)))
                         (map #(select-keys % [:file :front :back :verdict :area :from-distance :position :copies])))
                   (:overlaps report))})

(defn- steps
  "Returns the folders and the name of `file`, innermost first, without the extension that an export may change."
  [file]
  (reverse (remove #{"." ""} (str/split (str/replace file #"\.[^./\\]*$" "") #"[/\\]"))))

(defn for-file
  "Returns the part of `baseline` that is about `file`. The scan may start from another folder than it did then, so
  a path matches one that it ends with, and the longest match wins."
  [baseline file]
  (let [own (some-> file steps)
        fit (memoize (fn [listed]
                       (let [theirs (steps listed)]
                         (if (every? true? (map = own theirs))
                           (+ (* 2 (min (count own) (count theirs))) (if (= listed file) 1 0))
                           0))))
        best (transduce (comp (keep :file) (map fit)) max 1 (:overlaps baseline))]
    (update baseline :overlaps (partial filterv #(or (nil? own) (nil? (:file %)) (= best (fit (:file %))))))))

(defn- names [f {:keys [front back]}]
  (hash-set (f front) (f back)))

(defn- no-worse? [copy {:keys [area from-distance verdict]}]
  (and (<= (:area copy) (* growth area))
       (<= (or from-distance 0) (* 1.5 (:from-distance copy)))
       (<= (severity (:verdict copy)) (severity (keyword verdict) (severity :z-fighting)))))

(defn- as-large? [copy entry]
  (<= (:area entry) (* growth (:area copy))))

(defn- same-place? [{:keys [position area] :as copy} entry]
  (and (:position entry) (as-large? copy entry)
       (<= (reduce + (map #(Math/pow (- %1 %2) 2) position (:position entry))) (/ area 4))))

(def ^:private matchings
  "The ways to know an overlap again, surest first: a key that the two share, and a test of them."
  [[(partial names schema/id-text) (constantly true)]
   [(partial names rows/stem) same-place?]
   [(constantly nil) same-place?]
   [(partial names rows/stem) as-large?]])

(defn- remainder
  "Returns what is left of `entry` once it has accepted `copy`. Release 0.1.0 added up the gaps of a pair of parts,
  so one of its entries also stands for their overlaps that fight from farther off."
  [entry copy]
  (when (< (* 1.001 (:area copy)) (:area entry))
    [(assoc entry :area (- (:area entry) (/ (:area copy) growth)) :position nil
            :from-distance (max Double/MIN_NORMAL (* 2 (:from-distance copy))))]))

(defn- match
  "Returns `copies` with those accepted that match one of `entries`, and the entries that are left."
  [[copies entries] [key-of same?]]
  (let [[copies left] (reduce (fn [[done left] copy]
                                (let [k (when-not (or (:accepted? copy) (= :clean (:verdict copy))) [(key-of copy)])
                                      [before [found & after]] (split-with #(not (and (no-worse? copy %) (same? copy %)))
                                                                           (left k))]
                                  (if found
                                    [(conj done (assoc copy :accepted? true)) (assoc left k (into (into after before) (remainder found copy)))]
                                    [(conj done copy) left])))
                              [[] (group-by (comp vector key-of) entries)]
                              copies)]
    [copies (mapcat val left)]))

(defn accept
  "Returns `copies`, with :accepted? on those that `baseline` lists. Each copy there accepts one copy here."
  [copies baseline]
  (let [entries (for [entry (:overlaps baseline), copy (or (:copies entry) [nil])] (merge entry copy))]
    (if (seq entries) (first (reduce match [copies entries] matchings)) copies)))
