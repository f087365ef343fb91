(ns fathom.sweep.measure
  "Internal. What a sweep measures of a case's frame, and the columns that this fills."
  {:no-doc true}
  (:require
   [clojure.set :as set]
   [fathom.check :as check]
   [fathom.error :as error]
   [fathom.number :as number]
   [fathom.pipeline.frame :as frame]
   [fathom.precision :as precision]
   [fathom.rule :as rule]
   [fathom.scene.schema :as schema]
   [fathom.sweep.axes :as axes]
   [fathom.sweep.function :as function]))

(set! *warn-on-reflection* true)

(defn- as-vector [value]
  (if (sequential? value) value [value]))

(def ^:private resolution-rule
  (rule/table {:resolution #(vec (distinct ((rule/each rule/positive) %1 (as-vector %2))))}))

(defn- built-in-item [path item]
  (cond
    (map? item) (resolution-rule path item)

    (= :resolution (rule/as-keyword item))
    (rule/refuse! path item ". Give its distances, as in {:resolution [10 100]}.")

    (qualified-ident? (rule/as-keyword item))
    (rule/refuse! path item ". A file cannot name a function to run. Give its symbol on the command line"
                  " or at the REPL.")

    :else ((rule/choice [:check :depth-error :time :resolution]) path item)))

(defn- function? [item]
  (or (var? item) (fn? item)))

(defn- items [item-rule]
  (fn [path value]
    (into [] (comp (remove #{:check {}}) (distinct)) ((rule/each item-rule) path (as-vector value)))))

(def data-rule
  "The rule for the :measure of a file, which never names code."
  (items built-in-item))

(def rule
  "The rule for the :measure of a caller. A function's symbol becomes its var."
  (items (fn [path item]
           (cond
             (function? item) item
             (qualified-symbol? item) (function/named path item)
             :else (built-in-item path item)))))

(defn built-in [measure]
  (filterv (complement function?) measure))

(defn function-names [measure]
  (mapv function/full-name (filter function? measure)))

(defn- resolution-column [distance]
  (keyword (str "resolution." (number/text distance 15))))

(defn requested-columns
  "The columns that the built-in items of `measure` add."
  [measure]
  (distinct (mapcat #(case %
                       :depth-error [:depth-error.max :depth-error.rms]
                       :time [:render-ms]
                       (map resolution-column (:resolution %)))
                    (built-in measure))))

(defn columns
  "The columns that follow those of the axes, and come before those of the user's functions."
  [{:keys [measure]}]
  (into [:verdict :covered :wrong :tied :error :edge] (requested-columns measure)))

(defn- storable
  "`value` in a form that comes back from EDN as it went in."
  [value]
  (cond
    (float? value) (double value)
    ((some-fn nil? number? string? boolean?) value) value
    (map? value) (into {} (map storable) value)
    (coll? value) (mapv storable value)
    (axes/spellable? value) value
    :else (schema/id-text value)))

(defn- own-cells
  "The cells that the user's `function` fills: those of the map that it returns, or one under its own name."
  [function frame scene]
  (let [value (function frame scene)]
    (-> (if (map? value) value {(if (var? function) (name (symbol function)) "value") value})
        (update-keys (comp axes/column schema/id-text))
        (update-vals storable))))

(defn- add-own-cells [reserved row cells]
  (when-let [taken (first (filter #(or (reserved %) (contains? row %)) (keys cells)))]
    (error/fail! "A function in :measure returned " (error/brief taken) ", which is the name of another column."))
  (merge row cells))

(defn- built-in-cells [item {:keys [scene checked render-ms]}]
  (case item
    :time {:render-ms (number/round-to render-ms 4)}
    :depth-error (let [{:keys [max rms]} (check/depth-error @checked)]
                   {:depth-error.max max :depth-error.rms rms})
    (into {} (for [distance (:resolution item)]
               [(resolution-column distance) (precision/resolution scene distance)]))))

(defn fill
  "`row` with all that `experiment` measures of `frame`, which took `render-ms` to draw."
  [row {:keys [measure check?] :as experiment} frame render-ms]
  (let [scene (:scene (frame/plan frame))
        checked (delay (check/of-frame frame))
        counts (when check?
                 (cond-> (assoc (select-keys (:pixels @checked) [:covered :wrong :tied :edge]) :verdict (:verdict @checked))
                   (< (:judged @checked) 1) (assoc :judged (:judged @checked))
                   (:shadows @checked) (merge (set/rename-keys (:shadows @checked) {:verdict :shadows}))))
        measured (map #(built-in-cells % {:scene scene :checked checked :render-ms render-ms}) (built-in measure))]
    (reduce (partial add-own-cells (set (columns experiment)))
            (apply merge row counts measured)
            (map #(own-cells % frame scene) (filter function? measure)))))
