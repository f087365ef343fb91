(ns lesson
  "What the lessons share: their arguments, a few measures, and a sheet of labelled pictures.

  bin/fathom run examples/lessons/NN-name.clj [FOLDER [WIDTH]] writes NN-name.png into FOLDER (out/lessons),
  from panels that are WIDTH (240) pixels wide."
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.core :as fathom]
   [fathom.io.font :as font])
  (:import
   (java.awt Color Font RenderingHints)
   (java.awt.image BufferedImage)
   (javax.imageio ImageIO)))

;; Java2D fails on a DISPLAY that is set and dead. A REPL may want a window later, so it is left alone.
(when (= "run" (System/getProperty "fathom.command"))
  (System/setProperty "java.awt.headless" "true"))

(defn viewport
  "The size of one panel."
  []
  (let [width (or (some-> (second *command-line-args*) parse-long) 240)]
    {:width width :height (quot (* 3 width) 4)}))

(defn pixels
  "The [x y] of every pixel of `frame`."
  [{:keys [width height]}]
  (for [y (range height) x (range width)] [x y]))

(defn coverage
  "How many pixels of `frame` show each object, by its id."
  [frame]
  (frequencies (keep (fn [[x y]] (fathom/id-at frame x y)) (pixels frame))))

(defn colors
  "The colours of `frame` as 0xAARRGGBB, top row first."
  [{:keys [width height] :as frame}]
  (.getRGB (fathom/image frame) 0 0 (int width) (int height) nil 0 (int width)))

(defn differing
  "How many pixels differ in colour between two frames."
  [one other]
  (count (filter false? (map == (colors one) (colors other)))))

(defn fighting
  "How many pixels of `scene` show the wrong surface or the right one by luck, as :wrong and :tied."
  [scene]
  (select-keys (:pixels (fathom/check scene {:advice? false})) [:wrong :tied]))

(defn- cell-text [value]
  (cond
    (float? value) (.toPlainString (.stripTrailingZeros (.round (bigdec value) (java.math.MathContext. 4))))
    (nil? value) "-"
    :else (str value)))

(defn print-table
  "`rows`, after printing the :label of each and its `columns`."
  [columns rows]
  (let [lines (cons (cons "" (map name columns))
                    (map #(map (comp cell-text %) (cons :label columns)) rows))
        [label-width & widths] (apply map (fn [& cells] (apply max (map count cells))) lines)]
    (doseq [[label & cells] lines]
      (println (format (str "%-" label-width "s") label)
               (str/join (map #(format (str "%" (+ 2 %1) "s") %2) widths cells))))
    rows))

(def ^:private label-height 22)
(def ^:private gutter 4)

(defn- sheet [columns panels]
  (let [width (+ gutter (apply max (map #(.getWidth ^BufferedImage (second %)) panels)))
        height (+ label-height (apply max (map #(.getHeight ^BufferedImage (second %)) panels)))
        rows (count (partition-all columns panels))
        image (BufferedImage. (+ gutter (* columns width)) (+ gutter (* rows height)) BufferedImage/TYPE_INT_RGB)
        graphics (doto (.createGraphics image)
                   (.fillRect 0 0 (.getWidth image) (.getHeight image))
                   (.setColor Color/BLACK)
                   (.setFont (Font. Font/SANS_SERIF Font/PLAIN 12))
                   (.setRenderingHint RenderingHints/KEY_TEXT_ANTIALIASING RenderingHints/VALUE_TEXT_ANTIALIAS_ON))]
    (doseq [[index [label ^BufferedImage picture]] (map-indexed vector panels)
            :let [left (+ gutter (* width (mod index columns)))
                  top (+ label-height (* height (quot index columns)))]]
      (.drawString graphics (str label) (int left) (int (- top 6)))
      (.drawImage graphics picture (int left) (int top) nil))
    (.dispose graphics)
    image))

(defn save!
  "Writes `panels`, which are [label image] pairs, in rows of `columns`. The script names the file."
  [columns panels]
  (font/require!)
  (let [file (io/file (or (first *command-line-args*) "out/lessons")
                      (str/replace (.getName (io/file *file*)) #"\.clj$" ".png"))]
    (io/make-parents file)
    (ImageIO/write ^BufferedImage (sheet columns panels) "png" file)
    (println "Wrote" (str file))))

(defn panel
  "The [label image] of a map with a :label and a :frame."
  ([row] (panel :color row))
  ([view {:keys [label frame]}] [label (fathom/image frame view)]))
