(ns fathom.rule
  "Internal. Validation. A rule is a function of a key path and a value. It returns the value in its
  one proper spelling, or refuses it with the path and what would be accepted."
  {:no-doc true}
  (:refer-clojure :exclude [boolean])
  (:require
   [fathom.error :as error]
   [fathom.rule.color :as color])
  (:import
   (org.joml Matrix4dc Matrix4fc)))

(set! *warn-on-reflection* true)

(defn refuse!
  "Throws \"PATH is VALUE\", followed by `reason`."
  [path value & reason]
  (apply error/fail! (if (seq path) (error/brief (vec path)) "The scene") " is " (error/brief value) reason))

(defn where
  "The rule for values that pass `accept?`. `description` ends the sentence \"It must be ...\"."
  [accept? description]
  (fn [path value]
    (if (accept? value) value (refuse! path value ". It must be " description "."))))

(defn finite? [value]
  (and (number? value) (Double/isFinite (double value))))

(def number (where finite? "a finite number"))
(def positive (where #(and (finite? %) (pos? %)) "a number above 0"))
(def fraction (where #(and (finite? %) (<= 0 % 1)) "a number from 0 to 1"))
(def boolean (where boolean? "true or false"))
(def text (where #(and (string? %) (seq %)) "a string"))

(defn whole
  "The rule for the whole numbers from `least` to `greatest`. Other tools write 640 as 640.0."
  [least greatest]
  (comp long (where #(and (finite? %) (<= least % greatest) (== % (long %)))
                    (str "a whole number from " least " to " greatest))))

(defn as-keyword
  "`value` as a keyword if it is a string or a symbol, for JSON has no keywords."
  [value]
  (if (or (string? value) (symbol? value)) (keyword (str value)) value))

(defn choice
  "The rule for one of the keywords `choices`."
  [choices]
  (let [allowed (set choices)]
    (fn [path value]
      (or (allowed (as-keyword value))
          (refuse! path value ". " (error/suggestion value choices))))))

(defn each
  "The rule for a vector whose items all follow `rule`."
  [rule]
  (fn [path value]
    (when-not (sequential? value)
      (refuse! path value ". It must be a vector."))
    (into [] (map-indexed #(rule (conj path %1) %2)) value)))

(defn tuple
  "The rule for a vector of `size` items, which `description` shows."
  [size rule description]
  (let [sized (where #(and (sequential? %) (= size (bounded-count (inc size) %))) description)
        items (each rule)]
    (fn [path value]
      (items path (sized path value)))))

(def ^:private synonyms
  "Other programs' words, each with the keys that it can mean here and how to write them."
  {:position [[:translate ":translate"] [:eye ":eye"] [:transform ":transform {:translate [x y z]}"]]
   :translation [[:translate ":translate"] [:transform ":transform {:translate [x y z]}"]]
   :translate [[:transform ":transform {:translate [x y z]}"]]
   :rotation [[:rotate ":rotate"] [:transform ":transform {:rotate [x y z]}"]]
   :rotate [[:transform ":transform {:rotate [x y z]}"]]
   :scale [[:transform ":transform {:scale s}"]]
   :look-at [[:target ":target"]]
   :alpha [[:opacity ":opacity"]]})

(defn- unknown-key! [path k rules]
  (error/fail! (error/brief (conj path k)) " is not a key that fathom knows. "
               (if-let [[_ spelling] (first (filter (comp rules first) (synonyms k)))]
                 (str "Did you mean " spelling "?")
                 (error/suggestion k (sort (keys rules))))))

(defn anything [_path value] value)

(defn table
  "The rule for a map whose keys are among those of `rules`. A nil value counts as absent.
  A key with a namespace is the user's own, and is passed through."
  [rules]
  (fn [path value]
    (when-not (map? value)
      (refuse! path value ". It must be a map, with keys among " (error/brief (vec (sort (keys rules)))) "."))
    (reduce-kv (fn [result k item]
                 (let [rule (or (rules k) (if (qualified-keyword? k) anything (unknown-key! path k rules)))]
                   (if (nil? item) (dissoc result k) (assoc result k (rule (conj path k) item)))))
               value
               value)))

(def point (tuple 3 number "three numbers, [x y z]"))

(def color
  "The rule for a colour, which it returns as [red green blue]."
  (let [shape "three numbers from 0 to 1, a name such as :orange, or a string such as \"#ff8800\""
        numbers (tuple 3 fraction shape)]
    (fn [path value]
      (if (or (string? value) (ident? value))
        (or (color/parse value)
            (refuse! path value ". " (re-find #"Did you mean \S+ " (error/suggestion value (sort (keys color/names))))
                     "It must be " shape "."))
        (numbers path value)))))

(defn array?
  "Returns true for an array of primitive numbers."
  [value]
  (contains? #{Double/TYPE Float/TYPE Long/TYPE Integer/TYPE Short/TYPE} (some-> value class .getComponentType)))

(def matrix
  (let [shape "16 numbers in OpenGL's column order, or three or four rows of four"
        columns (tuple 16 number shape)
        rows (tuple 4 (tuple 4 number "a row of four numbers") shape)]
    (fn [path value]
      (let [value (cond
                    (instance? Matrix4dc value) (vec (.get ^Matrix4dc value (double-array 16)))
                    (instance? Matrix4fc value) (mapv double (.get ^Matrix4fc value (float-array 16)))
                    (array? value) (mapv double value)
                    (and (sequential? value) (= 3 (bounded-count 4 value)) (every? sequential? value)) (conj (vec value) [0 0 0 1])
                    :else value)]
        ((if (and (sequential? value) (sequential? (first value))) rows columns) path value)))))

(defn file
  "The rule for a path, which it returns as text."
  [path value]
  (text path (cond-> value (or (instance? java.io.File value) (instance? java.nio.file.Path value)) str)))
