(ns fathom.sweep.experiment
  "Internal. An experiment from a file or a map, checked and ready to run; and back into a file."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.io.data :as data]
   [fathom.io.output :as output]
   [fathom.rule :as rule]
   [fathom.scene.file :as file]
   [fathom.scene.patch :as patch]
   [fathom.scene.schema :as schema]
   [fathom.sweep.axes :as axes]
   [fathom.sweep.cases :as cases]
   [fathom.sweep.function :as function]
   [fathom.sweep.kept :as kept]
   [fathom.sweep.measure :as measure])
  (:import
   (fathom.io Inputs)
   (java.nio.file Path)))

(set! *warn-on-reflection* true)

(def file-name "experiment.edn")

(def format-version 1)

(defn version
  "The rule for the :version of an experiment or a journal."
  [path value]
  (if (= format-version value)
    value
    (rule/refuse! path value ", and this release of fathom reads version " format-version ". Upgrade fathom.")))

(defn- experiment-keys [measure-rule]
  {:version version
   :scene rule/anything
   :params (rule/where map? "a map of parameters")
   :vary rule/anything
   :measure measure-rule
   :check? rule/boolean
   :keep kept/rule
   :png-scale rule/positive
   :distance (rule/choice [:axis :ray])
   :chart (comp axes/column schema/id-text (rule/where (some-fn ident? string?) "the name of a column"))
   :folder rule/file
   :record (rule/where map? "a map")})

(def ^:private file-rule (rule/table (experiment-keys measure/data-rule)))

(def ^:private call-rule
  (rule/table (assoc (experiment-keys measure/rule)
                     :patch rule/anything
                     :out rule/file
                     :shard cases/shard
                     :threads (rule/whole 1 1024))))

(defn- absolute ^Path [file]
  (.normalize (.toAbsolutePath (output/as-path file))))

(defn- experiment? [value]
  (and (map? value) (or (contains? value :vary) (contains? value :scene))))

(defn naming-file
  "Calls `f`, and names `file` in any message about bad input."
  [file f]
  (try
    (f)
    (catch clojure.lang.ExceptionInfo e
      (if (error/bad-input? e) (error/fail! file ": " (ex-message e)) (throw e)))))

(defn- from-data [value file]
  (let [here (.getParent (absolute file))
        beside #(str (.normalize (.resolve here (output/as-path %))))
        ;; The version comes first, for a later one may have keys that this release would call mistakes.
        _ (naming-file file #(some->> (:version value) (version [:version])))
        {:keys [scene folder] :as given} (naming-file file #(file-rule [] value))]
    (assoc given
           :scene (cond
                    (map? scene) (file/from-data scene file)
                    (string? scene) (beside scene)
                    (some? scene) (error/fail! file ": :scene is " (error/brief scene) ". A file cannot name a function"
                                               " to run. Give its symbol on the command line or at the REPL."))
           :folder (beside (or folder "."))
           :source (str (absolute file)))))

(defn- read-source
  "`source` as the keys of an experiment, whether it is one or a scene, and a map or a file."
  [source]
  (cond
    (experiment? source) (call-rule [] source)
    ((some-fn coll? nil? var? fn? qualified-symbol?) source) {:scene source}
    (#{"edn" "json"} (Inputs/extension (output/as-path source)))
    (let [value (data/read-data source)]
      (if (experiment? value) (from-data value source) {:scene (file/from-data value source)}))
    :else {:scene source}))

(defn- base
  "Returns the :scene that every case starts from, or else the :function that makes each."
  [{:keys [scene patch params record]}]
  (let [scene (cond->> scene (qualified-symbol? scene) (function/named [:scene]))]
    (cond
      (function/function? scene) {:function scene :scene nil}
      (and (nil? scene) (:scene record)) {}
      (nil? scene) (error/fail! "A sweep needs a :scene: a scene or mesh file, or an experiment file that has one.")
      params (error/fail! ":params is for a :scene that is a function of them.")
      :else {:scene (-> (schema/scene [] (patch/apply-to (file/as-scene scene) patch))
                        (dissoc :version)
                        (file/map-files (comp str absolute)))})))

(defn- check-names! [{:keys [axes patch] :as experiment}]
  (doseq [{:keys [column path]} axes]
    (when (some #{column} (cons :case (measure/columns experiment)))
      (error/fail! ":vary has " (error/brief column) ", which is the name of another column."))
    (when (contains? patch path)
      (error/fail! (error/brief path) " is both overridden and varied. Give :vary to change its values."))))

(defn- depth-camera?
  "A data set needs no verdicts, which would take longer than all the rest."
  [scene]
  (= :depth-camera (:preset scene)))

(def ^:private defaults
  {:measure [] :keep [] :shard cases/whole-sweep})

(defn prepare
  "The experiment of `source`, with `options` in place of its own keys. Beside those it has :axes,
  its :scene as a map with absolute file names or else its :function, and the :inputs that no output may replace."
  [source options]
  (let [options (call-rule [] (or options {}))
        ;; Files that the caller names start from where the caller is.
        own (cond-> (read-source source) (:vary options) (dissoc :folder))
        given (merge defaults own options)
        {:keys [scene function vary folder] :as given} (merge given (base given))
        sample (or scene (try (file/as-scene (function (:params given {}))) (catch Exception _ nil)))
        folder (absolute (or folder "."))]
    (doto (assoc given
                 :folder folder
                 :check? (:check? given (not (depth-camera? sample)))
                 :axes (axes/parse vary {:folder folder :up (:up sample) :viewport (:viewport sample)})
                 :inputs (keep identity [(:source given) (file/source scene)]))
      check-names!)))

(defn stored
  "`experiment` as it is to be saved in the folder `out`. Its `record` says what made the results."
  [{:keys [scene axes measure chart folder] :as experiment} out record]
  (let [;; A scene knows how to name a file from another folder.
        folder (get-in (file/for-folder {:camera {:file (str folder)}} out) [:camera :file])]
    (into (array-map)
          (filter (comp some? second))
          [[:version format-version]
           [:scene (some-> scene (file/for-folder out) (dissoc :version))]
           [:params (:params experiment)]
           [:vary (axes/stored axes)]
           [:folder (if (= "" folder) "." folder)]
           [:measure (not-empty (measure/built-in measure))]
           [:check? (when (or (depth-camera? scene) (not (:check? experiment))) (:check? experiment))]
           [:keep (not-empty (:keep experiment))]
           [:png-scale (:png-scale experiment)]
           [:distance (:distance experiment)]
           [:chart chart]
           [:record record]])))
