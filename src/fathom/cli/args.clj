(ns fathom.cli.args
  "Internal. A command's one map: read from the words of a command line, and checked."
  {:no-doc true}
  (:require
   [clojure.edn :as edn]
   [clojure.string :as str]
   [fathom.error :as error]))

(def ^:private path-keys
  "The options that name files. What is typed for them is text, even where it looks like a number."
  #{:scene :file :from :out :baseline})

(defn- read-forms
  "The EDN forms in `word`, or the throwable that reading it raised."
  [word]
  (try
    (let [in (java.io.PushbackReader. (java.io.StringReader. word))]
      (into [] (take-while #(not= ::end %)) (repeatedly #(edn/read {:eof ::end} in))))
    (catch RuntimeException e e)
    (catch StackOverflowError _ (RuntimeException. "it is nested too deep"))))

(defn- read-word
  "`word` as EDN. What is not EDN, and does not set out to be, is plain text."
  [word]
  (let [forms (read-forms word)]
    (cond
      (and (vector? forms) (= 1 (count forms)) (not (re-find #"^[^\[{(\"]*[;,\\]" word))) (first forms)
      (not (re-find #"^\s*([\[{(\":]|#[{#])" word)) word
      :else (error/fail! (error/brief word) " is not one EDN value"
                         (when-not (vector? forms) (str ": " (ex-message forms)))
                         ". Quote a vector or a map for the shell, as in '[:projection :near]'."))))

(defn- read-path
  "`word` as a path, unless it spells an EDN string, vector or map and names no file."
  [^String word]
  (let [forms (read-forms word)]
    (if (and (re-find #"^[\[{\"]" word) (vector? forms) (= 1 (count forms))
             (not (.exists (java.io.File. word))))
      (first forms)
      word)))

(defn- key-word? [^String word]
  (and (re-find #"^(:|\[)" word) (not (.exists (java.io.File. word)))))

(defn- add-entry [options key-word value-word]
  (let [k (read-word key-word)]
    (when (or (nil? value-word) (and (path-keys k) (str/starts-with? value-word ":")))
      (error/fail! (error/brief k) " needs a value after it."))
    (when (contains? options k)
      (error/fail! (error/brief k) " is given twice."))
    (assoc options k ((if (path-keys k) read-path read-word) value-word))))

(defn- add-bare [options {:keys [command bare many?]} word]
  (cond
    (re-find #"^--?\p{Alpha}" word)
    (error/fail! word " is not an option. Options are keywords, such as :" (str/replace word #"^-+|=.*" "")
                 "; fathom " command " --help lists them.")

    many? (update options bare #(conj (if (string? %) [%] (vec %)) word))
    (and bare (not (contains? options bare))) (assoc options bare word)
    :else (error/fail! (error/brief word) " is one word too many: " command " takes "
                       (if bare "one bare path, and then " "only ") ":key value pairs.")))

(defn parse
  "The map that `words` spell. Words without a key go under the :bare key of `spec`."
  [spec words]
  (if (:script? spec)
    (cond-> {} (seq words) (assoc :file (first words) :args (vec (rest words))))
    (loop [options {} [word & more] words]
      (cond
        (nil? word) options
        (and (some #{word} (map str (:flags spec))) (not (#{"true" "false"} (first more))))
        (recur (add-entry options word "true") more)

        (key-word? word) (recur (add-entry options word (first more)) (rest more))
        :else (recur (add-bare options spec word) more)))))

(defn- path-text
  "`value` as text, for clj -X reads the paths out and 2024 as a symbol and a number."
  [k value]
  (cond
    (and (= :from k) (sequential? value)) (mapv #(path-text :file %) value)
    (= :from k) [(path-text :file value)]
    (and (#{:scene :baseline} k) ((some-fn map? fn? var?) value)) value
    (or (coll? value) (keyword? value) (boolean? value) (= "" value))
    (error/fail! k " is " (error/brief value) ", and must be a path.")
    :else (str value)))

(defn- leaves
  "The patch entries that set everything in `value`, which stands at `path`."
  [path value]
  (if (and (map? value) (seq value))
    (mapcat (fn [[k v]] (leaves (conj path k) v)) value)
    [[path value]]))

(defn- add-to-patch [options entries]
  (update options :patch (fnil into {}) (for [[path value] entries]
                                          [path (cond-> value (symbol? value) str)])))

(defn normalize
  "`options` with paths as text and every override gathered into :patch. Refuses keys that are not `known`.

  clj -X turns `[:projection :near] 1` into `:projection {:near 1}`, so where a command takes a :patch,
  the top-level keys of a scene are overrides too. `scene-keys` is a delay of them."
  [command known scene-keys options]
  (let [patch? (some #{:patch} known)]
    (when-not ((some-fn nil? map?) (:patch options))
      (error/fail! ":patch is " (error/brief (:patch options))
                   ", and must be a map such as {[:projection :near] 0.5}."))
    (when-let [k (first (remove vector? (keys (:patch options))))]
      (error/fail! ":patch has the key " (error/brief k) ", and its keys must be paths, such as " (error/brief [k]) "."))
    (reduce-kv (fn [result k value]
                 (cond
                   (= :patch k) (if patch? result (error/fail! command " takes no :patch."))
                   (some #{k} known) (cond
                                       (not (path-keys k)) (assoc result k value)
                                       (nil? value) result
                                       (and (#{["scan" :scene] ["repair" :scene]} [command k]) (sequential? value))
                                       (assoc result k (path-text :from value))
                                       :else (assoc result k (path-text k value)))
                   (and patch? (vector? k)) (add-to-patch result [[k value]])
                   (and patch? (some #{k} @scene-keys)) (add-to-patch result (leaves [k] value))
                   (empty? known) (error/fail! command " takes no options, and was given " (error/brief k) ".")
                   :else (error/fail! (error/brief k) " is not an option of " command ". "
                                      (error/suggestion k (concat known (when patch? @scene-keys))))))
               (select-keys options [:patch])
               (or options {}))))
