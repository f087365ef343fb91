(ns fathom.sweep.fingerprint
  "Internal. What tells one experiment from another: digests of all that decides its rows.

  Journals store them, so the text that is hashed must never change. It has the contents of files but not
  their folders, which lets shards run on machines that keep them in different places."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]
   [fathom.sweep.axes :as axes]
   [fathom.sweep.cases :as cases]
   [fathom.sweep.function :as function]
   [fathom.sweep.measure :as measure])
  (:import
   (java.io IOException OutputStream)
   (java.nio.charset StandardCharsets)))

(set! *warn-on-reflection* true)

(defn- canonical
  "`value` as text that is the same for equal values, in every release of Clojure and of Java."
  ^String [value]
  (cond
    (map? value) (str "{" (str/join " " (sort (map canonical value))) "}")
    (sequential? value) (str "[" (str/join " " (map canonical value)) "]")
    (float? value) (Double/toHexString (double value))
    (string? value) (str (count value) "\"" value)
    (or (nil? value) (number? value) (boolean? value)) (str value)
    (axes/spellable? value) (str value)
    :else (error/fail! "The experiment holds " (error/brief value) ", which cannot be saved as EDN."
                       " For a scene with functions or Java objects, give :scene a function that returns it.")))

(defn- of-values [values]
  (output/sha-256 (fn [^OutputStream out]
                    (run! #(.write out (.getBytes (str (canonical %) "\n") StandardCharsets/UTF_8)) values))))

(defn- short-name [file]
  (.getName (io/file file)))

(defn- of-file [file]
  (try
    (when (.isFile (.toFile (output/as-path file)))
      (output/sha-256 #(io/copy (io/file file) % :buffer-size 65536)))
    (catch IOException _unreadable nil)))

(defn- axis-values [{:keys [column size label patch]}]
  (cons column
        (for [index (range size)]
          [(label index) (into {} (for [[path value] (patch index)] [path (axes/map-files short-name path value)]))])))

(defn of-definition
  "The part of the fingerprint that experiment.edn alone decides."
  [{:keys [scene axes measure] :as experiment}]
  {:scene (of-values [(if scene (file/map-files scene short-name) (:params experiment))])
   :vary (of-values (mapcat axis-values axes))
   :measure (measure/built-in measure)
   :check? (:check? experiment)
   :keep (cond-> (:keep experiment) (= :ray (:distance experiment)) (conj :ray))
   :png-scale (some-> (:png-scale experiment) double)})

(defn- as-data
  "Returns a scene that a function made, with text in the place of all that EDN cannot hold."
  [value]
  (cond
    (:text-hash value) (:text-hash value)
    (var? value) [(function/lasting-name value) (as-data @value)]
    (fn? value) (function/lasting-name value)
    (map? value) (into {} (map as-data) value)
    (or (coll? value) (rule/array? value)) (mapv as-data value)
    ((some-fn nil? number? string? boolean?) value) value
    (ident? value) (str value)
    :else (.getName (class value))))

(defn- of-function
  "Code has no digest. Its name and the scenes at both ends stand for it, and its file is among the :files."
  [{:keys [function] :as experiment}]
  (of-values (cons (function/lasting-name function)
                   (map #(as-data (file/map-files % short-name)) (cases/ends experiment)))))

(defn of
  "The fingerprint of `experiment`, whose cases read `files`."
  [experiment files]
  (cond-> (assoc (of-definition experiment)
                 :functions (measure/function-names (:measure experiment))
                 :files (mapv (juxt short-name of-file) files))
    (:function experiment) (assoc :function (of-function experiment))))

(defn changed-file
  "The name of the first file whose contents differ between two fingerprints, or nil."
  [a b]
  (some (fn [[[name-a digest-a] [name-b digest-b]]]
          (when (and (= name-a name-b) (not= digest-a digest-b)) name-a))
        (map vector (:files a) (:files b))))

(defn difference
  "How two fingerprints differ in the keys of the first, as a clause. Nil when they do not."
  [a b]
  (when-let [k (first (filter #(and (contains? a %) (not= (a %) (b %)))
                              [:scene :vary :measure :check? :keep :png-scale :functions :files :function]))]
    (case k
      :scene "the scene is not the same"
      :function "the function in :scene is not the same"
      :functions "the functions in :measure are not the same"
      :files (str (or (changed-file a b) "one of its files") " has changed")
      (str k " is not the same"))))
