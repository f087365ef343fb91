(ns fathom.live.text
  "Internal. Measures, cuts and wraps text, so that the layout knows what fits. A font is [style size]."
  {:no-doc true}
  (:require
   [clojure.string :as str])
  (:import
   (java.awt Font RenderingHints)
   (java.awt.font FontRenderContext)))

(set! *warn-on-reflection* true)

(def fonts
  {:title [:bold 20] :strong [:bold 13] :body [:plain 13] :small [:plain 12] :tiny [:plain 11] :mono [:mono 12]})

(def ^:private least-size 9)

(defn awt-font ^Font [[style size]]
  (-> (Font. (if (= :mono style) Font/MONOSPACED Font/SANS_SERIF) (if (= :bold style) Font/BOLD Font/PLAIN) 1)
      (.deriveFont (float size))))

;; With fractional metrics, a width grows in proportion to the font's size.
(def ^:private fractional
  (FontRenderContext. nil RenderingHints/VALUE_TEXT_ANTIALIAS_ON RenderingHints/VALUE_FRACTIONALMETRICS_ON))

(defn width [font ^String words]
  (.getWidth (.getStringBounds (awt-font font) words ^FontRenderContext fractional)))

(defn line-height [[_ size]]
  (+ size 4))

(defn- fitting-length
  "Returns how many characters of `words` fit into `room`."
  [font words room]
  (count (take-while #(<= (width font (subs words 0 %)) room) (range 1 (inc (count words))))))

(defn cut
  "Returns `words`, ending in an ellipsis if they are wider than `room`."
  [font words room]
  (if (<= (width font words) room)
    words
    (str (subs words 0 (fitting-length font words (- room (width font "...")))) "...")))

(defn- pieces
  "Returns `word` in pieces that each fit into `room`. A file's path may be wider than a line."
  [font room word]
  (lazy-seq
    (when (seq word)
      (let [length (if (<= (width font word) room) (count word) (max 1 (fitting-length font word room)))]
        (cons (subs word 0 length) (pieces font room (subs word length)))))))

(defn wrap
  "Returns `words` as lines that fit into `room`."
  [font words room]
  (reduce (fn [lines word]
            (let [longer (some-> (peek lines) (str " " word))]
              (if (and longer (<= (width font longer) room))
                (conj (pop lines) longer)
                (conj lines word))))
          []
          (mapcat (partial pieces font room) (str/split words #" +"))))

(defn smaller
  "Returns `font` at each size from its own down to the least that can be read."
  [[style size]]
  (for [size (range size (dec least-size) -1)] [style size]))

(defn fit
  "Returns the :lines of `words` and the :font at which they fit into a box. Only what is still too long is cut."
  [font words [room height]]
  (let [most-lines #(max 1 (long (/ height (line-height %))))
        tries (map (fn [font] {:font font :lines (wrap font words room)}) (smaller font))]
    (or (some #(when (<= (count (:lines %)) (most-lines (:font %))) %) tries)
        (let [{:keys [font lines]} (last tries)
              [whole more] (split-at (dec (most-lines font)) lines)]
          {:font font :lines (conj (vec whole) (cut font (str/join " " more) room))}))))
