(ns fathom.precision.chart
  "Charts of depth precision. A chart is a plain map, to which you can add; `image` and `svg` draw it.

  {:title \"...\" :width 800 :height 480
   :x {:label \"distance\" :log? true :range [0.1 2000]}
   :y {:label \"step\"}
   :series [{:name \"24 bits\" :points [[x y] ...] :style :line :color [0.8 0.2 0.1]}]}

  A :style is :line, :dashed, :points or :marked-line. `set-ups` are [label scene] pairs, or a map of them."
  (:require
   [fathom.number :as number]
   [fathom.precision.model :as model]
   [fathom.rule :as rule]))

(set! *warn-on-reflection* true)

(def ^:private samples 300)

(defn- evenly [from to]
  (conj (mapv #(+ from (* (- to from) (/ (double %) samples))) (range samples)) to))

(def ^:private set-ups-rule
  (rule/where #(and (coll? %) (seq %) (every? (fn [pair] (and (sequential? pair) (= 2 (count pair)))) %))
              "one or more [label scene] pairs"))

(def ^:private options-rule
  (rule/table {:from rule/positive :to rule/positive}))

(defn- models [set-ups]
  (for [[label scene] (set-ups-rule ['set-ups] set-ups)]
    [(if (keyword? label) (name label) (str label)) (model/of scene)]))

(defn- extent
  "The distances that `options` ask for, or else those that any of the `labelled` models shows."
  [labelled options]
  (let [spans (map (comp model/span second) labelled)
        {:keys [from to] :or {from (reduce min (map first spans)) to (reduce max (map second spans))}}
        (options-rule ['options] (or options {}))]
    (when-not (< from to)
      (rule/refuse! ['options :to] to ". It must be beyond :from, which is " from "."))
    [(double from) (double to)]))

(defn- curve [model measure distances]
  (into [] (comp (filter #(model/between-planes? model %)) (map (juxt identity #(measure model %)))) distances))

(defn- off-the-planes
  "Distances from `from` to `to` that keep just off the planes of `model`.
  A float's step dives to nothing where its depth is 0, and would take the axis with it."
  [model from to]
  (let [near (model/near model)
        far (model/far model)
        margin (* 0.02 (- far near))
        from (max from (+ near (min margin (* 0.02 (abs near)))))
        to (if (infinite? far) to (min to (- far margin)))]
    (when (< from to)
      (model/geometrically from to samples))))

(defn resolution
  "The log-log chart of resolution against distance for `set-ups`, with the size of a pixel of the first.
  The `options` :from and :to choose the distances. Less than a factor of ten between them gets a linear axis."
  ([set-ups] (resolution set-ups nil))
  ([set-ups options]
   (let [labelled (models set-ups)
         [from to] (extent labelled options)]
     {:title "Depth resolution against distance"
      :x {:label "distance from the eye" :log? (<= 10 (/ to from)) :range [from to]}
      :y {:label "one step of the buffer, as a distance" :log? true}
      :series (conj (vec (for [[label model] labelled]
                           {:name label :points (curve model model/resolution (off-the-planes model from to))}))
                    {:name "size of a pixel"
                     :style :dashed
                     :color [0.4 0.4 0.4]
                     :points (mapv (juxt identity #(model/pixel-size (second (first labelled)) %))
                                   (model/geometrically from to 30))})})))

(defn window-depth
  "The chart of window depth against distance for `set-ups`. The `options` :from and :to choose the distances."
  ([set-ups] (window-depth set-ups nil))
  ([set-ups options]
   (let [labelled (models set-ups)
         [from to] (extent labelled options)]
     {:title "Window depth against distance"
      :x {:label "distance from the eye" :range [(if (:from options) from 0.0) to]}
      :y {:label "window depth" :range [0.0 1.0]}
      :series (vec (for [[label model] labelled
                         :let [[from to] (map #(model/clamp model %) [from to])
                               distances (concat (evenly from to)
                                                 (when (pos? from) (model/geometrically from to samples)))]]
                     {:name label
                      :points (when (< from to) (curve model model/window-depth (sort distances)))}))})))

(defn ratios
  "Set-ups with the far plane, encoding and depth range of `scene`, one for each of the far / near `ratios`."
  [scene ratios]
  (let [model (model/of scene)
        [_ far] (model/span model)]
    (vec (for [ratio ((rule/each (rule/where #(and (rule/finite? %) (< 1 %)) "a number above 1")) ['ratios] ratios)]
           [(str "near " (number/text (/ far ratio)) ", far " (number/text far))
            (update (model/depth-keys model) :projection assoc :near (/ far ratio) :far far)]))))

(defn image
  "A new BufferedImage of `chart`."
  [chart]
  ((requiring-resolve 'fathom.io.chart/image) chart))

(defn svg
  "`chart` as the text of an SVG file, which can also stand inside an HTML page."
  [chart]
  ((requiring-resolve 'fathom.io.chart/svg) chart))
