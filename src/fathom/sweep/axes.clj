(ns fathom.sweep.axes
  "Internal. An experiment's :vary as axes: each has a :column, a :size, and a :label and a :patch at an index."
  {:no-doc true}
  (:require
   [clojure.edn :as edn]
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.rule :as rule]
   [fathom.scene.schema :as schema]
   [fathom.sweep.values :as values])
  (:import
   (java.io File)
   (java.nio.file Path)))

(set! *warn-on-reflection* true)

(defn column
  "The key in a row of the column called `text`: a keyword, where EDN can spell one."
  [text]
  (if (re-matches #"\p{Alpha}[\w.?!*+=<>-]*" text) (keyword text) text))

(defn spellable?
  "Returns true for a keyword or a symbol that comes back from EDN as it went in."
  [value]
  (and (ident? value) (= value (try (edn/read-string (str value)) (catch RuntimeException _ nil)))))

(defn- proper-step
  "`step` as a scene has it, for JSON has no keywords. The name of a part stays text."
  [before step]
  (if (and (string? step) (not= "parts" (schema/id-text before))) (column step) step))

(defn- key-path
  "`given` as a vector of steps. It is one already, or the name of its column."
  [given]
  (let [steps (if (or (keyword? given) (string? given))
                (map #(or (parse-long %) %) (str/split (schema/id-text given) #"\."))
                given)]
    (when-not (and (sequential? steps) (seq steps) (every? (some-fn keyword? string? symbol? int?) steps))
      (error/fail! (error/brief given) " in :vary is not a key path, such as [:projection :near]."))
    (mapv proper-step (cons nil steps) steps)))

(defn map-files
  "`value`, which is to be set at `path`, with `f` applied to the name of each file in it."
  [f path value]
  (cond
    (and (= :file (peek path)) (or (string? value) (instance? File value) (instance? Path value))) (f (str value))
    ;; The rows of an inline mesh name no file, and there may be very many.
    (map? value) (if (:positions value) value (reduce-kv #(assoc %1 %2 (map-files f [%2] %3)) value value))
    (sequential? value) (mapv #(map-files f [] %) value)
    :else value))

(defn- axis [[given spec] {:keys [^Path folder] :as context}]
  (let [path (key-path given)
        {:keys [value patches?] :as parsed} (values/parse [:vary path] spec context)
        absolute #(str (.normalize (.resolve folder (output/as-path %))))]
    (assoc parsed
           :path path
           :column (column (str/join "." (map schema/id-text path)))
           :patch (fn [index]
                    (into {}
                          (map (fn [[path value]] [path (map-files absolute path value)]))
                          (if patches? (update-keys (value index) key-path) {path (value index)}))))))

(defn- in-order
  "The entries of `vary` as they were written. A map of over eight has lost that order, and is sorted."
  [vary]
  (cond
    (and (map? vary) (seq vary)) (if (> (count vary) 8) (sort-by (comp str key) vary) (seq vary))
    (and (sequential? vary) (seq vary) (every? #(and (sequential? %) (= 2 (count %))) vary)) vary
    (nil? vary) (error/fail! "A sweep needs :vary, as in :vary '{[:projection :near] [0.1 1 10]}'.")
    :else (rule/refuse! [:vary] vary ". It must map key paths to their values, as in"
                        " {[:projection :near] [0.1 1 10]}.")))

(defn parse
  "The axes of `vary`, of which the last changes fastest. See fathom.sweep.values/parse for the `context`."
  [vary context]
  (let [axes (mapv #(axis % context) (in-order vary))
        cases (reduce *' (map :size axes))]
    (when (> cases values/max-cases)
      (error/fail! ":vary makes " (str/join " x " (map :size axes)) " cases, and the limit of a sweep is a million."))
    (doseq [[repeated times] (frequencies (map :column axes))
            :when (> times 1)]
      (error/fail! ":vary has " (schema/id-text repeated) " more than once."))
    axes))

(defn stored
  "`axes` as a :vary that keeps their order."
  [axes]
  (mapv (juxt :path :spec) axes))

(defn files
  "The files that the values of `axes` name."
  [axes]
  (let [found (volatile! [])]
    (doseq [{:keys [size patch scale file-free?]} axes
            :when (not (or scale file-free?))
            index (range size)
            [path value] (sort-by (comp str key) (patch index))]
      (map-files #(do (vswap! found conj %) %) path value))
    (distinct @found)))
