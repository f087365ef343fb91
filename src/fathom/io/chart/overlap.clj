(ns fathom.io.chart.overlap
  "Internal. Finds the stretches of a chart's lines that later lines would hide. Drawn wider, they show on both sides."
  {:no-doc true})

(set! *warn-on-reflection* true)

(def ^:private longest-crossing
  "Two lines that share more pixels than this run together, and do not merely cross."
  30)

(defn- samples
  "Returns points about a pixel apart along the line through `points`."
  [points]
  (for [[[x0 y0] [x1 y1]] (partition 2 1 points)
        ;; The limit is for a line that runs far outside the chart.
        :let [steps (Math/ceil (min 4000.0 (max 1.0 (Math/hypot (- x1 x0) (- y1 y0)))))]
        step (range (inc steps))]
    [(+ x0 (* (/ step steps) (- x1 x0))) (+ y0 (* (/ step steps) (- y1 y0)))]))

(defn- pixel [[x y]]
  [(Math/round (double x)) (Math/round (double y))])

(defn- pixels-around [points]
  (set (for [[x y] (distinct (map pixel points)), across [-1 0 1], down [-1 0 1]] [(+ x across) (+ y down)])))

(defn- by-depth
  "Returns, for each of `layers` of points, the runs of its points that lie under 1, 2 and more of the later layers."
  [layers]
  (let [covers (map pixels-around layers)]
    (for [[index points] (map-indexed vector layers)
          :let [depths (map (fn [point] (count (filter #(% (pixel point)) (drop (inc index) covers)))) points)]]
      (for [depth (range 1 (inc (reduce max 0 depths)))
            run (partition-by #(<= depth (second %)) (map vector points depths))
            :when (<= depth (second (first run)))]
        {:depth depth :points (mapv first run)}))))

(defn- length [points]
  (count (distinct (map pixel points))))

(defn hidden-lines
  "Returns, for each of the `lines` in draw order, its stretches of :points that lie under :depth later lines.
  A line is a sequence of points, in pixels."
  [lines]
  (let [sampled (map samples lines)]
    (map (fn [whole stretches]
           (filter #(< (min longest-crossing (/ (length whole) 2)) (length (:points %))) stretches))
         sampled
         (by-depth sampled))))

(defn hidden-markers
  "Returns, for each of the `series` of points in pixels, its :points that lie under :depth later ones."
  [series]
  (by-depth series))
