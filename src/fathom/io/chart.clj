(ns fathom.io.chart
  "Internal. Draws a chart map with XChart. Loading this loads XChart, so reach it with requiring-resolve.

  fathom.precision.chart describes the map of a line chart. Points that an axis cannot show are left out.
  A heat map has a row of :cells for each y value, bottom row first, with nil for a cell that has no value:

  {:title \"...\" :x {:label \"near\" :values [0.1 1]} :y {:label \"format\" :values [:unorm16]} :cells [[9120 0]]}"
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.io.chart.overlap :as overlap]
   [fathom.io.font :as font]
   [fathom.number :as number]
   [fathom.rule :as rule])
  (:import
   (java.awt BasicStroke Color Font RenderingHints)
   (java.awt.image BufferedImage)
   (java.io ByteArrayOutputStream)
   (java.util List Locale)
   (java.util.function Function)
   (org.knowm.xchart HeatMapChart VectorGraphicsEncoder VectorGraphicsEncoder$VectorGraphicsFormat XYChart XYSeries XYSeries$XYSeriesRenderStyle)
   (org.knowm.xchart.internal.chartpart Chart)
   (org.knowm.xchart.style AxesChartStyler HeatMapStyler Styler$ChartTheme)
   (org.knowm.xchart.style.markers Marker SeriesMarkers)))

(set! *warn-on-reflection* true)

(def ^:private chart-rule
  (let [anything (fn [_ value] value)
        axis (rule/table {:label anything
                          :log? rule/boolean
                          :range (rule/tuple 2 rule/number "two numbers, [least greatest]")
                          :values (rule/each anything)})]
    (rule/table {:title anything
                 :width (rule/whole 200 16384)
                 :height (rule/whole 150 16384)
                 :x axis
                 :y axis
                 :cells (rule/each (rule/each anything))
                 :series (rule/each (rule/table {:name anything
                                                 :points (rule/each (rule/tuple 2 anything "two numbers, [x y]"))
                                                 :style (rule/choice [:line :dashed :points :marked-line])
                                                 :color rule/color}))})))

(def ^:private palette
  "Okabe and Ito's colours, which colour-blind readers can tell apart."
  [0x0072B2 0xD55E00 0x009E73 0xCC79A7 0xE69F00 0x56B4E9 0x000000])

(def ^:private markers
  [SeriesMarkers/CIRCLE SeriesMarkers/DIAMOND SeriesMarkers/SQUARE SeriesMarkers/TRIANGLE_UP])

(defn- caption
  "`value` as one line of text that is short enough to leave room for the plot."
  ^String [value limit]
  (let [text (error/printable (cond (keyword? value) (name value) (number? value) (number/text value 6) :else value))]
    (if (> (count text) limit) (str (subs text 0 (- limit 3)) "...") text)))

(defn- distinct-captions
  "A caption for each of `values`. XChart refuses one that is empty, and takes two that are equal for one."
  [values limit]
  (reduce (fn [taken value]
            (conj taken (first (remove (conj (set taken) "") (iterate #(str % " ") (caption value limit))))))
          []
          values))

(defn- tick-labels [text]
  (reify Function
    (apply [_ value] (text value))))

(defn- dress! [^Chart chart {:keys [title x y]}]
  (doto chart
    (.setTitle (caption title 90))
    (.setXAxisTitle (caption (:label x) 70))
    (.setYAxisTitle (caption (:label y) 50)))
  (doto ^AxesChartStyler (.getStyler chart)
    (.setLocale Locale/ROOT)
    (.setChartBackgroundColor Color/WHITE)
    (.setLegendBorderColor Color/WHITE)
    (.setPlotGridLinesColor (Color. 0xE4E4E4))
    (.setPlotGridLinesStroke (BasicStroke. 1))
    (.setChartTitleFont (Font. Font/SANS_SERIF Font/BOLD 15))
    (.setAxisTitleFont (Font. Font/SANS_SERIF Font/PLAIN 13))
    (.setAxisTickLabelsFont (Font. Font/SANS_SERIF Font/PLAIN 12))
    (.setLegendFont (Font. Font/SANS_SERIF Font/PLAIN 12)))
  chart)

(defn- shows? [axis value]
  (and (rule/finite? value) (or (not (:log? axis)) (pos? value))))

(def ^:private line? (complement #{:points}))
(def ^:private marked? #{:points :marked-line})

(defn- enlarged
  "Returns `marker` made `pixels` wider. XChart has one size for all the markers of a chart."
  ^Marker [^Marker marker pixels]
  (proxy [Marker] []
    (paint [graphics x y size] (.paint marker graphics x y (int (+ size pixels))))))

(defn- add-series!
  "Adds a series. One that lies under :depth others is so much wider that it shows beside them."
  ^XYSeries [^XYChart chart index ^String label {:keys [points color style depth] :or {depth 0}}]
  (let [[red green blue] color
        paint (if color (Color. (float red) (float green) (float blue)) (Color. (int (nth (cycle palette) index))))
        dashes (when (or (= :dashed style) (and (nil? color) (>= index (count palette)))) (float-array [6 4]))
        extra (* 4 (min depth (count palette)))
        cap (if dashes BasicStroke/CAP_BUTT BasicStroke/CAP_ROUND)]
    (doto (.addSeries chart label (double-array (map first points)) (double-array (map second points)))
      (.setXYSeriesRenderStyle (if (line? style)
                                 XYSeries$XYSeriesRenderStyle/Line
                                 XYSeries$XYSeriesRenderStyle/Scatter))
      (.setMarker (if (marked? style) (enlarged (nth (cycle markers) index) extra) SeriesMarkers/NONE))
      (.setMarkerColor paint)
      (.setLineColor paint)
      (.setLineStyle (BasicStroke. (+ 2 extra) (int cap) BasicStroke/JOIN_ROUND 1 dashes 0)))))

(defn- limits
  "The least and the greatest of `values`, parted if they are equal."
  [values]
  (let [[least greatest] (map #(double (reduce % (or (seq values) [0.0]))) [min max])]
    [least (if (== least greatest) (+ least (max 1.0 (abs least))) greatest)]))

(defn- scale
  "How an axis that is about `pixels` long lays out `values`: :place, its :ends, tick :labels and their :spacing.

  XChart misplaces the labels of its own log axes, and of values under 1e-4 apart. So it gets a linear axis
  of numbers that are neither, and each label is turned back."
  [{:keys [log?] stated :range :as axis} values pixels]
  (let [values (or (seq (filter #(shows? axis %) stated)) values)]
    (if log?
      (let [[low high] (limits (map #(Math/log10 %) values))
            [low high] (if (and stated (<= 1 (- high low))) [low high] [(Math/floor low) (Math/ceil high)])]
        {:place #(Math/log10 %)
         :ends [low high]
         :labels (tick-labels #(number/text (Math/pow 10 %)))
         :spacing (max 40 (/ pixels (max 2.0 (- high low))))})
      (let [[least greatest] (limits values)
            unit (Math/pow 10 (- (Math/floor (Math/log10 (- greatest least))) 2))]
        {:place #(/ % unit)
         :ends [(/ least unit) (/ greatest unit)]
         :labels (tick-labels #(number/text (* % unit) 12))
         :spacing 60}))))

(defn- keep-ticks-round!
  "Adds an unseen point at an odd place. Given only evenly spaced values, XChart would put its ticks on those."
  [^XYChart chart scales]
  (let [[xs ys] (for [{[low high] :ends} scales] (double-array [(+ low (* 0.382 (- high low)))]))]
    (doto (.addSeries chart "\u0000" ^doubles xs ^doubles ys)
      (.setMarker SeriesMarkers/NONE)
      (.setShowInLegend false))))

(defn- hidden-parts
  "Returns, for each of `series`, the parts that later ones would hide, as series with a :depth."
  [series scales lengths]
  (let [per-unit (map (fn [{[low high] :ends} length] (/ length (- high low))) scales lengths)
        in-pixels (fn [drawn?]
                    (for [{:keys [points style]} series]
                      (when (drawn? style) (map #(mapv * % per-unit) points))))
        part (fn [whole style {:keys [points depth]}]
               (assoc whole :style style :depth depth :points (map #(mapv / % per-unit) points)))]
    (map (fn [whole lines markers]
           (concat (map (partial part whole (if (= :dashed (:style whole)) :dashed :line)) lines)
                   (map (partial part whole :points) markers)))
         series
         (overlap/hidden-lines (in-pixels line?))
         (overlap/hidden-markers (in-pixels marked?)))))

(defn- line-chart [{:keys [width height x y series]}]
  (let [chart (XYChart. (int width) (int height))
        shown (->> series
                   (map #(update % :points (partial filter (fn [[a b]] (and (shows? x a) (shows? y b))))))
                   (filter (comp seq :points)))
        lengths [(* 0.68 width) (* 0.68 height)]
        across (scale x (map first (mapcat :points shown)) (first lengths))
        up (scale y (map second (mapcat :points shown)) (second lengths))
        place (fn [[a b]] [((:place across) (double a)) ((:place up) (double b))])
        placed (map #(update % :points (partial map place)) shown)]
    (doto ^AxesChartStyler (.getStyler chart)
      (.setXAxisMin (double (first (:ends across))))
      (.setXAxisMax (double (second (:ends across))))
      (.setYAxisMin (double (first (:ends up))))
      (.setYAxisMax (double (second (:ends up))))
      (.setXAxisTickMarkSpacingHint (int (:spacing across)))
      (.setYAxisTickMarkSpacingHint (int (:spacing up)))
      (.setxAxisTickLabelsFormattingFunction (:labels across))
      (.setyAxisTickLabelsFormattingFunction (:labels up))
      (.setLegendVisible (boolean (some :name shown))))
    (doseq [[index label whole parts] (map vector
                                           (range)
                                           (distinct-captions (map :name shown) 44)
                                           placed
                                           (hidden-parts placed [across up] lengths))]
      (add-series! chart index label whole)
      (doseq [[number part] (map-indexed vector parts)]
        (.setShowInLegend (add-series! chart index (str label "\u0000" number) part) false)))
    (keep-ticks-round! chart [across up])
    chart))

(defn- heat-map [{:keys [width height x y cells]}]
  (when-not (and (= (count cells) (count (:values y))) (every? #(= (count %) (count (:values x))) cells))
    (rule/refuse! ['chart :cells] cells ". It must have a row for each y value, with a cell for each x value."))
  (let [chart (HeatMapChart. (int width) (int height) Styler$ChartTheme/XChart)
        data (for [[row values] (map-indexed vector cells)
                   [column value] (map-indexed vector values)
                   :when (rule/finite? value)]
               (into-array Number [(int column) (int row) (double value)]))
        [least greatest] (limits (map last data))]
    (doto ^HeatMapStyler (.getStyler chart)
      (.setRangeColors (into-array Color [(Color. 0xF4F8FB) (Color. 0xFDD089) (Color. 0xE8683F)]))
      (.setMin (number/floor-to least 4))
      (.setMax (number/ceil-to greatest 4))
      (.setPlotContentSize 0.99)
      (.setPlotGridLinesVisible false)
      (.setHeatMapValueDecimalPattern (if (< (max (- least) greatest) 0.1) "0.##E0" "#,##0.####"))
      (.setValueFontColor Color/BLACK)
      (.setValueFont (Font. Font/SANS_SERIF Font/PLAIN 12))
      (.setShowValue (and (<= (count (:values x)) 10) (<= (count (:values y)) 16))))
    (.addSeries chart "cells" ^List (distinct-captions (:values x) 24) ^List (distinct-captions (:values y) 24)
                ^List (vec data))
    chart))

(defn- ->xchart ^Chart [chart]
  (font/require!)
  (let [chart (merge {:width 800 :height 480} (chart-rule ['chart] chart))]
    (dress! (if (some rule/finite? (flatten (:cells chart))) (heat-map chart) (line-chart chart)) chart)))

(defn image
  "Returns a new BufferedImage of `chart`."
  ^BufferedImage [chart]
  (let [drawing (->xchart chart)
        image (BufferedImage. (.getWidth drawing) (.getHeight drawing) BufferedImage/TYPE_INT_RGB)
        graphics (.createGraphics image)]
    ;; Java2D would snap each point of a curve to a pixel.
    (.setRenderingHint graphics RenderingHints/KEY_STROKE_CONTROL RenderingHints/VALUE_STROKE_PURE)
    (.paint drawing graphics (.getWidth drawing) (.getHeight drawing))
    (.dispose graphics)
    image))

(defn- svg-start
  "The start tag, and a title that repeats the words of `chart` for those who cannot see it."
  [{:keys [title x y series]} width height]
  (let [words (for [word (list* title (:label x) (:label y) (map :name series)) :when word]
                (str/escape (caption word 200) {\& "&amp;" \< "&lt;" \> "&gt;" \uFFFE "" \uFFFF ""}))]
    (str "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\""
      " role=\"img\" width=\"" width "\" height=\"" height "\" viewBox=\"0 0 " width " " height "\">"
      "<title>" (str/join "; " words) "</title>")))

(defn svg
  "Returns `chart` as one svg element, for a file or a page. Its labels are outlines, so it needs no font."
  [chart]
  (let [drawing (->xchart chart)
        out (ByteArrayOutputStream.)]
    (VectorGraphicsEncoder/saveVectorGraphic drawing out VectorGraphicsEncoder$VectorGraphicsFormat/SVG)
    (-> (.toString out "UTF-8")
        (str/replace #"(\.\d\d)\d+(?![\dEe])" "$1")
        (str/replace-first #"(?s)^.*?<svg[^>]*>"
                           (str/re-quote-replacement (svg-start chart (.getWidth drawing) (.getHeight drawing)))))))
