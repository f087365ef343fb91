(ns fathom.sweep.values
  "Internal. The ways to give an axis its values. Each comes to a :size, and to the :label and the
  :value at an index, which are functions so that a long range takes no memory."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.io.poses :as poses]
   [fathom.number :as number]
   [fathom.rule :as rule])
  (:import
   (java.io File IOException)
   (java.nio.file Files Path)
   (java.util.regex PatternSyntaxException)))

(set! *warn-on-reflection* true)

(def max-cases 1000000)

(defn- size [path value]
  (when (and (rule/finite? value) (> value max-cases))
    (rule/refuse! path value ", and the limit of a sweep is a million cases."))
  ((rule/whole 1 max-cases) path value))

(defn- require-keys! [path spec ks example]
  (when-let [absent (first (remove spec ks))]
    (rule/refuse! path spec ". It needs " absent ", as in " example ".")))

(defn- as-text
  "`value` as a string if it is a file, or the symbol that a bare word reads as."
  [value]
  (cond-> value (or (symbol? value) (instance? File value) (instance? Path value)) str))

(defn- listed [path items]
  (let [values (into [] (comp (take (inc max-cases)) (map as-text)) items)]
    (when (empty? values)
      (rule/refuse! path items ". It needs at least one value."))
    {:spec values :size (count values) :label values :value values}))

(defn- linear
  "Exact arithmetic on the decimals as they were typed, so that tenths come out as tenths."
  [from to steps]
  (let [start (rationalize from)
        step (/ (-' (rationalize to) start) (max 1 (dec steps)))]
    (comp (if (and (int? from) (int? to) (integer? step)) long double)
          #(+' start (*' step %)))))

(defn- logarithmic
  "StrictMath, since the shards of one sweep may run on different processors."
  [from to steps]
  (fn [index]
    (condp == index
      0 (double from)
      (dec steps) (double to)
      (let [[low high] (map #(StrictMath/log (double %)) [from to])]
        (number/round-to (StrictMath/exp (+ low (/ (* index (- high low)) (dec steps)))) 12)))))

(def ^:private range-rule
  (rule/table {:from rule/number :to rule/number :steps size :scale (rule/choice [:linear :log])}))

(defn- ranged [path given]
  (let [{:keys [from to steps scale] :as spec} (range-rule path given)]
    (require-keys! path spec [:from :to :steps] "{:from 0.01 :to 10 :steps 13 :scale :log}")
    (when (and (= :log scale) (not (and (pos? from) (pos? to))))
      (rule/refuse! path given ". Both ends of a :log range must be above 0."))
    (let [value ((if (= :log scale) logarithmic linear) from to steps)]
      {:spec spec :size steps :scale (or scale :linear) :label value :value value})))

(def ^:private ring-rule
  (rule/table {:ring size :radius rule/positive :height rule/number :target rule/point}))

(defn- ring
  "Cameras on a circle around the upward axis, counter-clockwise from the front, labelled in degrees."
  [path given up]
  (let [{cameras :ring :keys [radius height target] :or {height 0 target [0 0 0]} :as spec} (ring-rule path given)
        degrees (linear 0 360 (inc cameras))
        ;; Rounded, so that a quarter turn lands on an axis.
        along (fn [unit] (* radius (/ (Math/round (* 1e12 (double unit))) 1e12)))]
    (require-keys! path spec [:radius] "{:ring 12 :radius 3 :height 1}")
    {:spec spec
     :size cameras
     :scale :linear
     :label degrees
     :value (fn [index]
              (let [radians (Math/toRadians (double (degrees index)))
                    right (along (StrictMath/sin radians))
                    front (along (StrictMath/cos radians))]
                {:eye (mapv + target (if (= :z up) [right (- front) height] [right height front]))
                 :target target}))}))

(defn- matching-names [^Path folder ^String pattern]
  (try
    (with-open [matches (Files/newDirectoryStream folder pattern)]
      (into []
            (comp (map (memfn ^Path toFile))
                  (filter (memfn ^File isFile))
                  (remove (memfn ^File isHidden))
                  (map (memfn ^File getName)))
            matches))
    (catch IOException _ nil)
    (catch PatternSyntaxException _ nil)))

(defn- files
  "The files that match a pattern, as a list: a stored experiment must not grow with its folder."
  [path given ^Path folder]
  (let [pattern (:files ((rule/table {:files rule/text}) path given))
        parent (.getParent (io/file pattern))
        where (.resolve folder (output/as-path (or parent "")))
        names (matching-names where (.getName (io/file pattern)))]
    (when (empty? names)
      (rule/refuse! (conj path :files) pattern ", which matches no file in " where "."))
    (listed path (map #(if parent (str parent "/" %) %) (sort names)))))

(defn- patches [path given]
  (let [named (:patches ((rule/table {:patches (rule/where coll? "a vector of [name patch] pairs")}) path given))
        pair (rule/where #(and (sequential? %) (= 2 (count %)) (map? (second %)))
                         "a name and a patch, such as [\"16 bits\" {[:depth-buffer :format] :unorm16}]")
        {pairs :spec :as all} (listed (conj path :patches)
                                      (map-indexed #(vec (pair (conj path :patches %1) %2)) named))]
    (assoc all :spec {:patches pairs} :patches? true :label (comp as-text first pairs) :value (comp second pairs))))

(defn- poses
  "The poses of a file, each as a patch. They are kept as bare numbers, and a patch is made when its case runs."
  [path given {:keys [^Path folder viewport]}]
  (let [{file :poses :as spec} ((rule/table {:poses rule/file}) path (update given :poses as-text))
        _ (when-not (= [:vary [:camera]] path)
            (rule/refuse! path given ". Poses are values for the path [:camera]."))
        found (poses/read-poses (.resolve folder (output/as-path file)) viewport)]
    {:spec spec :size (count found) :patches? true :file-free? true
     :label (comp :name found) :value (comp poses/patch found)}))

(defn parse
  "The values that `spec` gives at the key `path` of an experiment. Its :spec is the form to store.
  The `context` has the :folder that file names start from, and the scene's :up axis and :viewport."
  [path spec context]
  (cond
    (sequential? spec) (listed path spec)
    (set? spec) (listed path (sort-by error/brief spec))
    (not (map? spec)) (rule/refuse! path spec ". It must be a vector of values, or a range such as"
                                    " {:from 0.01 :to 10 :steps 13 :scale :log}.")
    (:ring spec) (ring path spec (:up context))
    (:poses spec) (poses path spec context)
    (:files spec) (files path spec (:folder context))
    (:patches spec) (patches path spec)
    :else (ranged path spec)))
