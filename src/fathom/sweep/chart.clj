(ns fathom.sweep.chart
  "Internal. One column of a sweep as a chart map for fathom.io.chart: lines where they fit, or else a heat map.

  Where several cases fall on one point, because of a third axis or a very long one, it shows the greatest."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.number :as number]
   [fathom.rule :as rule]
   [fathom.scene.schema :as schema]
   [fathom.sweep.cases :as cases]
   [fathom.sweep.table :as table]))

(def ^:private max-lines 7)
(def ^:private max-points 400)
(def ^:private max-cells-a-side 32)

(defn- labels [{:keys [size label]}]
  (map label (range size)))

(defn- numeric? [axis]
  (or (some? (:scale axis)) (every? rule/finite? (labels axis))))

(defn- spans-decades? [decades numbers]
  (and (every? pos? numbers)
       (>= (reduce max numbers) (* (Math/pow 10 decades) (reduce min numbers)))))

(defn- binned
  "`axis` cut into at most `limit` :bins. With no axis, there is one."
  [axis limit]
  (assoc axis :bins (min limit (:size axis 1))))

(defn- bin [{:keys [place size bins]} indices]
  (if place (quot (* bins (indices place)) size) 0))

(defn- bin-labels
  "The label of the first value in each bin, with as few digits as tell them apart."
  [{:keys [size bins label]}]
  (let [values (map #(when label (label (quot (+ (* % size) bins -1) bins))) (range bins))
        texts (fn [digits] (mapv #(if (float? %) (number/text % digits) (table/text %)) values))]
    (or (first (filter #(apply distinct? %) (map texts (range 3 15))))
        (texts 15))))

(defn- layout
  "The axis that goes :across, and the :other that makes lines or rows. Long and numeric ones come first."
  [axes]
  (let [[across & more] (->> (map-indexed #(assoc %2 :place %1) axes)
                             (sort-by (juxt #(= 1 (:size %)) (complement numeric?) (comp - :size))))
        other (first (sort-by (comp - :size) (filter #(> (:size %) 1) more)))
        lines? (and (numeric? across) (<= (:size other 1) max-lines))]
    {:axes axes
     :lines? lines?
     :across (binned across (if lines? max-points max-cells-a-side))
     :other (binned other max-cells-a-side)}))

(def ^:private column-words
  {"covered" "covered pixels"
   "wrong" "wrong pixels"
   "tied" "tied pixels"
   "edge" "edge pixels"
   "render-ms" "render time in ms"
   "depth-error.max" "greatest depth error"
   "depth-error.rms" "RMS depth error"
   "projection.near" "near plane"
   "projection.far" "far plane"
   "projection.fovy" "field of view"
   "projection.reversed?" "reversed depth"
   "depth-buffer.format" "depth format"
   "depth-buffer.encoding" "depth encoding"
   "depth-func.compare" "compare function"})

(defn- in-words
  "Returns the name of a column as a reader would say it: \"near plane\" for :projection.near."
  [column]
  (let [text (schema/id-text column)]
    (or (column-words text)
        (some->> (re-matches #"resolution\.(\d.*)" text) second (str "resolution at a distance of "))
        (-> (str/replace text #"^objects\.|^params\.|\btransform\.|\?$" "")
            (str/replace #"\b(eye|target|translate|rotate|scale)\.([012])$"
                         (fn [[_ point index]] (str point " " (nth "xyz" (parse-long index)))))
            (str/replace #"(?<=\p{L})[.-]|\.(?=\p{L})" " ")))))

(defn- axis-name [axis]
  (in-words (:column axis)))

(defn- title [what {:keys [axes across other lines?]}]
  (str (str/replace-first what #"^\p{Ll}" str/upper-case)
       (if lines? " against " " by ") (axis-name across)
       (when (:place other) (str (if lines? ", for each " " and ") (axis-name other)))
       (when (> (cases/total axes) (* (:bins across) (:bins other))) " (greatest at each point)")))

(defn- line-chart [{:keys [across other] :as layout} what points]
  {:title (title what layout)
   :x {:label (axis-name across)
       :log? (if (:scale across) (= :log (:scale across)) (spans-decades? 2 (labels across)))}
   :y {:label what :log? (spans-decades? 3 (map second (vals points)))}
   :series (vec (for [[line label] (map-indexed vector (bin-labels other))]
                  {:name (when (:place other) label)
                   :style (if (<= (:bins across) 40) :marked-line :line)
                   :points (vec (sort-by first (keep #(points [% line]) (range (:bins across)))))}))})

(defn- heat-map [{:keys [across other] :as layout} what points]
  ;; Names are read more easily down the side than along the bottom.
  (let [turned? (not (numeric? across))
        [x y] (if turned? [other across] [across other])
        log? (spans-decades? 3 (map second (vals points)))
        shade #(if (int? %) % (number/round-to % 4))
        label-width (* 8 (inc (min 24 (reduce max (map count (bin-labels x))))))]
    {:title (title (if log? (str "log10 of " what) what) layout)
     :width (max 800 (+ 360 (* label-width (:bins x))))
     :height (max 480 (+ 120 (* 18 (:bins y))))
     :x {:label (some-> (:column x) in-words) :values (bin-labels x)}
     :y {:label (some-> (:column y) in-words) :values (bin-labels y)}
     :cells (vec (for [row (range (:bins y))]
                   (mapv #(some-> (points (if turned? [row %] [% row])) second (cond-> log? Math/log10) shade)
                         (range (:bins x)))))}))

(defn of
  "The chart of `column` over `axes`, or nil if it has no numbers.
  `reduce-rows` takes a reducing function and its first value, and runs it over the rows."
  [axes column reduce-rows]
  (let [{:keys [lines? across other] :as layout} (layout axes)
        points (reduce-rows (fn [points row]
                              (let [indices (cases/indices axes (:case row))
                                    place [(bin across indices) (bin other indices)]
                                    value (get row column)]
                                (if (and (rule/finite? value) (> value (get-in points [place 1] ##-Inf)))
                                  (assoc points place [(get row (:column across)) value])
                                  points)))
                            {})]
    (when (seq points)
      ((if lines? line-chart heat-map) layout (in-words column) points))))
