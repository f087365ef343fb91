(ns fathom.live.panel.curve
  "Internal. The resolution curve as marks: the buffer's step against distance, log-log, with each fight's gap."
  {:no-doc true}
  (:require
   [fathom.io.chart.overlap :as overlap]
   [fathom.live.marks :as marks]
   [fathom.number :as number])
  (:import
   (fathom.buffer DepthMapping)))

(set! *warn-on-reflection* true)

(def ^:private samples 48)

(defn- plottable? [point]
  (every? #(and (number? %) (< 0 % ##Inf)) point))

(defn points
  "Returns [distance step] pairs between the planes of `mapping`. With no far plane they go well past `reach`."
  [^DepthMapping mapping format reach]
  (let [far (if (infinite? (.far mapping)) (* 10 (max reach (.near mapping))) (.far mapping))
        near (if (pos? (.near mapping)) (.near mapping) (/ far 1000))]
    (filterv plottable?
             (for [i (range (inc samples))
                   ;; At the planes themselves a float32 buffer holds 0, whose step says nothing.
                   :let [distance (* near (Math/pow (/ far near) (/ (+ i 0.02) (+ samples 0.04))))]]
               [distance (.resolution mapping distance format)]))))

(defn- decades
  "The powers of ten on either side of `values`."
  [values]
  (let [logs (map #(Math/log10 %) values)
        low (long (Math/floor (apply min logs)))]
    [low (max (inc low) (long (Math/ceil (apply max logs))))]))

(defn- ticks [[low high] most]
  (let [stride (long (Math/ceil (/ (- high low) (double most))))]
    (filter #(zero? (mod % stride)) (range low (inc high)))))

(defn- power-text [exponent]
  (number/text (Math/pow 10 exponent)))

(defn- fight-span
  "A fight's gap, from its nearest to its farthest pixel."
  [{:keys [eye-depth gap]}]
  (mapv #(vector % gap) eye-depth))

(def ^:private hidden-lines
  "Remembers its last answer, because the curves stay the same while the camera moves."
  (let [last-call (atom nil)]
    (fn [lines]
      (second (swap! last-call #(if (= lines (first %)) % [lines (overlap/hidden-lines lines)]))))))

(defn- plot [[left top width height :as box] sides spans]
  (let [curves (for [[color {:keys [mappings format reach]}] (map vector marks/side-colors sides)
                     mapping mappings]
                 [color (points mapping format reach)])]
    (when-let [all (seq (apply concat (concat (map second curves) spans)))]
      (let [[x-range y-range] [(decades (map first all)) (decades (map second all))]
            y-ticks (ticks y-range (max 3 (quot height 32)))
            label-width (reduce max 0 (map #(marks/text-width (power-text %) :tiny) y-ticks))
            [x0 x1 y0 y1] [(+ left label-width 14) (+ left width -28) (+ top height -24) (+ top 12)]
            place (fn [[low high] from to power] (+ from (* (- to from) (/ (- power low) (double (- high low))))))
            [x-of y-of] [(partial place x-range x0 x1) (partial place y-range y0 y1)]
            at (fn [[distance step]] [(x-of (Math/log10 distance)) (y-of (Math/log10 step))])
            lines (map #(mapv at (second %)) curves)]
        [(marks/card box :well)
         (for [power (ticks x-range (dec (quot (- x1 x0) 48)))]
           [(marks/line [[(x-of power) y0] [(x-of power) y1]] :button 1)
            (marks/text [(x-of power) (+ y0 13)] (power-text power) :dim :font :tiny :align :center)])
         (for [power y-ticks]
           [(marks/line [[x0 (y-of power)] [x1 (y-of power)]] :button 1)
            (marks/text [(- x0 6) (y-of power)] (power-text power) :dim :font :tiny :align :right)])
         (for [[[color] line hidden] (map vector curves lines (hidden-lines lines))]
           [(marks/line line color 2)
            (for [{:keys [points depth]} hidden] (marks/line points color (+ 2 (* 4 depth))))])
         (for [span spans]
           [(marks/line (mapv at span) :z-fighting 1.5)
            (marks/dot (at (peek span)) 3 :z-fighting)])]))))

(defn chart
  "Returns the marks in `box` for the drawn `sides` and the `fights` of one. A gap under a curve is lost in that buffer."
  [[left top width height] sides fights]
  (let [spans (filter #(every? plottable? %) (map fight-span (take 12 (filter :visible? fights))))
        [right y] [(+ left width) (+ top 9)]]
    [(marks/text [left y] "Resolution against distance" :dim :font :small)
     (when (seq spans)
       [(marks/dot [(- right (marks/text-width "fight's gap" :small) 9) (inc y)] 3.5 :z-fighting)
        (marks/text [right y] "fight's gap" :dim :font :small :align :right)])
     (plot [left (+ top 20) width (- height 20)] sides spans)]))
