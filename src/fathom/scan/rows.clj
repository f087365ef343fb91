(ns fathom.scan.rows
  "Internal. The Java overlaps as the maps of a report: first one for each copy, and then one row for all copies."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.check :refer [severity]]
   [fathom.number :as number]
   [fathom.pipeline.transform :refer [vector3 xyz]]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.draw DrawCall)
   (fathom.mesh Mesh)
   (fathom.scan Overlap Place)
   (org.joml Vector3d Vector3dc)))

(set! *warn-on-reflection* true)

(def ^:private most-places 24)

(defn worst-verdict [verdicts]
  (apply max-key severity :clean verdicts))

(defn stem
  "Returns a part's name without the numbers that tell its copies apart."
  [part-name]
  (str/replace (schema/id-text part-name) #"[\s._#(-]*\d+\)?" ""))

(defn- point [^Vector3dc v]
  (mapv #(+ 0.0 (double %)) (xyz (Vector3d. v))))

(defn- camera [^Place place ^Vector3dc up]
  (let [sight (.sight place)
        level? (< 0.98 (abs (.dot (.normalize (.sub (.eye sight) (.target sight) (Vector3d.))) up)))]
    {:eye (point (.eye sight))
     :target (point (.target sight))
     :up (point (if level? (vector3 (if (zero? (.z up)) [0 0 -1] [0 1 0])) up))}))

(defn- where [^Place place up]
  (cond-> (array-map :position (point (.target (.sight place))) :normal (point (.normal (.sight place))))
    (.isExposed place) (assoc :camera (camera place up))))

(defn- surface [surfaces ^DrawCall call]
  (surfaces (.surface (.-draw call))))

(defn- kinds
  "Returns a function from a surface to a value that its copies share: its mesh, where a file has instances of
  that, and otherwise its name without numbers."
  [surfaces]
  (let [uses (frequencies (map (comp :mesh :part) surfaces))]
    (memoize (fn [part-name ^Mesh mesh from-file?]
               (if (and from-file? (< 1 (uses mesh))) mesh [(stem part-name) (.triangleCount mesh)])))))

(defn copies
  "Returns a map for each of the Java `overlaps`, which is under its :overlap."
  [overlaps surfaces]
  (let [kind-of (kinds surfaces)
        kind (fn [{:keys [name part]}] (kind-of name (:mesh part) (some? (:model part))))]
    (mapv (fn [^Overlap overlap]
            (let [places (.worst overlap)
                  ^Place place (first places)
                  piece (.shown place)
                  [front back] (map #(surface surfaces %) [(.front piece) (.back piece)])]
              {:overlap overlap
               :front (:name front)
               :back (:name back)
               :verdict (cond
                          (.isFight place) :z-fighting
                          (and (.isVisible place) (.isExposed place)) :at-risk
                          :else :clean)
               :area (transduce (map (memfn ^Place area)) + places)
               :gap (.gap place)
               :from-distance (.fromDistance place)
               :exposed? (.isExposed place)
               :visible? (.isVisible place)
               :position (point (.target (.sight place)))
               :kind [(hash-set (kind front) (kind back)) (identical? front back)]}))
          overlaps)))

(defn- runs
  "Returns `copies` in runs whose values of `k` are within `share` of the least of the run."
  [k share copies]
  (reduce (fn [runs copy]
            (if (some-> (peek runs) first k (* (+ 1 share)) (>= (k copy)))
              (conj (pop runs) (conj (peek runs) copy))
              (conj runs [copy])))
          []
          (sort-by k copies)))

(defn- row [copies surfaces up]
  (let [[{:keys [^Overlap overlap] :as copy} :as copies] (sort-by :index copies)
        places (.worst overlap)
        round #(number/round-to % 6)
        calls (.calls overlap)]
    (apply array-map
           (concat [:front (:front copy) :back (:back copy) :verdict (:verdict copy) :count (count copies)
                    :area (round (:area copy)) :gap (round (:gap copy)) :from-distance (round (:from-distance copy))
                    :exposed? (:exposed? copy) :visible? (:visible? copy)]
                   (mapcat identity (where (first places) up))
                   (when (pos? (.level overlap)) [:level (.level overlap)])
                   (when (:accepted? copy) [:accepted? true])
                   (when (< 2 (count calls)) [:pile (mapv #(:name (surface surfaces %)) calls)])
                   (when (and (next places) (= :z-fighting (:verdict copy)))
                     [:place-count (count places)
                      :places (mapv #(assoc (where % up) :area (round (.area ^Place %))
                                       :from-distance (round (.fromDistance ^Place %)))
                                    (take most-places places))])
                   (when (next copies) [:copies (mapv #(select-keys % [:front :back :position]) copies)])
                   [::overlaps (mapv :overlap copies)]))))

(defn public
  "Returns `row` as a report has it."
  [row]
  (dissoc row ::overlaps))

(defn- rank
  "Returns what sorts the worst row first: a fight at any distance before one from afar, and then the larger."
  [{:keys [verdict accepted? exposed? visible? gap area from-distance count]}]
  [(boolean accepted?) (- (severity verdict)) (not visible?) (not exposed?) (pos? gap)
   (- (/ (* count area) (if (pos? gap) (* from-distance from-distance) 1.0)))])

(defn of
  "Returns the rows that `copies` make, worst first. Each has its Java ::overlaps."
  [copies surfaces up]
  (->> (map-indexed #(assoc %2 :index %1) copies)
       (group-by (juxt :kind :verdict :exposed? :visible? :accepted?))
       vals
       (mapcat #(runs :area 0.002 %))
       (mapcat #(runs :gap 0.05 %))
       (sort-by #(reduce min (map :index %)))
       (map #(row % surfaces up))
       (sort-by rank)
       vec))
