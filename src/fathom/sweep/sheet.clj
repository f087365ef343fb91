(ns fathom.sweep.sheet
  "Internal. The contact sheet: kept pictures side by side, each above its case's values."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.io.output :as output]
   [fathom.number :as number]
   [fathom.scene.schema :as schema]
   [fathom.sweep.table :as table])
  (:import
   (fathom.io Images Inputs)
   (java.awt Color Font Graphics2D Image RenderingHints)
   (java.awt.image BufferedImage)))

(set! *warn-on-reflection* true)

(def max-pictures 64)

(def ^:private tile-width 240)
(def ^:private gap 12)
(def ^:private line-height 15)
(def ^:private max-axes 4)

(defn- read-picture ^BufferedImage [file]
  (error/translating (Images/decode (Inputs/bytes (output/as-path file)) (str file))))

(defn- caption [axes row]
  (cons (str "case " (:case row) (if (and (:judged row) (= :clean (:verdict row))) ", partly judged" (some->> (:verdict row) name (str ", "))))
        (for [{:keys [column]} (take max-axes axes)
              :let [value (get row column)]]
          (str (schema/id-text column) " " (if (float? value) (number/text value 6) (table/text value))))))

(defn- fitted
  "`text` with enough of its middle left out to fit under a picture."
  ^String [^Graphics2D graphics text]
  (->> (range (min 40 (quot (count text) 2)) -1 -1)
       (map #(str (subs text 0 %) "..." (subs text (- (count text) %))))
       (cons text)
       (filter #(<= (.stringWidth (.getFontMetrics graphics) ^String %) tile-width))
       first))

(defn- draw-picture! [^Graphics2D graphics ^BufferedImage picture left top tile-height]
  (let [scale (min (/ tile-width (.getWidth picture)) (/ tile-height (.getHeight picture)))
        width (int (max 1 (* scale (.getWidth picture))))
        height (int (max 1 (* scale (.getHeight picture))))]
    (doto graphics
      (.drawImage (.getScaledInstance picture width height Image/SCALE_AREA_AVERAGING) (int left) (int top) nil)
      (.setColor Color/LIGHT_GRAY)
      (.drawRect (dec left) (dec top) (inc width) (inc height)))))

(defn image
  "The sheet of `entries`, which are pairs of a row and the file of its picture."
  [axes entries]
  (let [sample (read-picture (second (first entries)))
        tile-height (min tile-width (max 40 (quot (* tile-width (.getHeight sample)) (.getWidth sample))))
        across (long (Math/ceil (Math/sqrt (count entries))))
        down (quot (+ (count entries) across -1) across)
        pitch-x (+ tile-width gap)
        pitch-y (+ tile-height gap (* line-height (inc (min max-axes (count axes)))))
        sheet (BufferedImage. (+ gap (* across pitch-x)) (+ gap (* down pitch-y)) BufferedImage/TYPE_INT_RGB)
        graphics (doto (.createGraphics sheet)
                   (.setRenderingHint RenderingHints/KEY_TEXT_ANTIALIASING RenderingHints/VALUE_TEXT_ANTIALIAS_ON)
                   (.setFont (Font. Font/SANS_SERIF Font/PLAIN 11))
                   (.setColor Color/WHITE)
                   (.fillRect 0 0 (.getWidth sheet) (.getHeight sheet)))]
    (doseq [[index [row file]] (map-indexed vector entries)
            :let [left (+ gap (* pitch-x (rem index across)))
                  top (+ gap (* pitch-y (quot index across)))]]
      (draw-picture! graphics (read-picture file) left top tile-height)
      (.setColor graphics Color/BLACK)
      (doseq [[line text] (map-indexed vector (caption axes row))]
        (.drawString graphics (fitted graphics text) (int left) (int (+ top tile-height (* line-height (inc line)))))))
    (.dispose graphics)
    sheet))
