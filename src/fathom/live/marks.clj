(ns fathom.live.marks
  "Internal. What the window draws, as data: the kinds of mark, the colours and the words that its parts share."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.live.text :as text]
   [fathom.number :as number]
   [fathom.report.words :as words]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.check Marks)))

(defn- channels [rgb]
  (mapv #(bit-and 255 (bit-shift-right rgb %)) [16 8 0]))

(def colors
  {:ground [13 15 19]
   :panel [24 27 34]
   :well [16 18 23]
   :plate [16 18 23 232]
   :button [40 45 56]
   :text [226 230 238]
   :dim [176 184 199]
   :faint [140 149 166]
   :accent [96 168 255]
   :second [190 150 255]
   :alarm [72 20 26 240]
   :z-fighting [255 98 98]
   :at-risk [255 190 70]
   :clean [92 210 140]
   :wrong (channels Marks/WRONG)
   :coplanar (channels Marks/COPLANAR)
   :tied (channels Marks/TIED)
   :edge (channels Marks/EDGE)
   :clipped (channels Marks/CLIPPED)
   :unseen (channels Marks/UNSEEN)})

(def side-colors [:accent :second])

(defn rect [box color]
  {:mark :rect :box box :color color})

(defn card [box color]
  (assoc (rect box color) :radius 4))

(defn- font-of [font]
  (text/fonts font font))

(defn text-width [words font]
  (text/width (font-of font) (error/printable words)))

(defn text
  "Returns one line, whose middle is at the height of `at`. The `options` are :font, :align and a :width to cut it to."
  [at words color & {:keys [font align width] :or {font :body align :left}}]
  (let [font (font-of font)
        words (error/printable words)]
    {:mark :text :at at :text (if width (text/cut font words width) words) :color color :font font :align align}))

(defn paragraph
  "Returns the :marks of `words` wrapped in `box`, in smaller type if need be, and the :size that they take."
  [[left top width height] words color font]
  (let [{:keys [font lines]} (text/fit (font-of font) (error/printable words) [width height])
        pitch (text/line-height font)]
    {:marks (map-indexed #(text [left (+ top (* pitch (+ %1 0.5)))] %2 color :font font) lines)
     :size [(reduce max 0 (map #(text/width font %) lines)) (* pitch (count lines))]}))

(defn plates
  "Returns each of `labels`, [words color font], on a dark plate. They are stacked in `box` from its :top or :bottom."
  [[left top width height] edge labels]
  (when-let [[[words color font] & more] (seq (filter first labels))]
    (let [place #(paragraph [(+ left 8) (+ % 4) (- width 16) (- height 8)] words color font)
          [text-width text-height] (:size (place top))
          own-top (if (= :top edge) top (- (+ top height) text-height 8))
          used (+ text-height 12)]
      [(card [left own-top (+ text-width 16) (+ text-height 8)] :plate)
       (:marks (place own-top))
       (plates [left (if (= :top edge) (+ top used) top) width (- height used)] edge more)])))

(defn line [points color weight]
  {:mark :line :points points :color color :weight weight})

(defn dot [at radius color]
  {:mark :dot :at at :radius radius :color color})

(defn in-pixels
  "Returns `mark`, which is in points, at `scale` pixels to a point. Boxes and text keep to whole pixels."
  [{:keys [box at points radius weight font] :as mark} scale]
  (let [whole #(Math/round (double (* scale %)))
        [left top width height] box]
    (cond-> mark
      box (assoc :box [(whole left) (whole top)
                       (- (whole (+ left width)) (whole left)) (- (whole (+ top height)) (whole top))])
      at (assoc :at (mapv whole at))
      points (assoc :points (mapv (partial mapv #(* scale %)) points))
      radius (update :radius * scale)
      (some-> weight (> 1)) (update :weight * scale)
      font (update-in [:font 1] * scale))))

(defn headline
  "Returns the verdict of `report` in a word or two, and their colour."
  [{:keys [verdict] :as report}]
  [(words/headline report) (cond
                             (and (= :clean verdict) (not (words/all-clean? report))) :z-fighting
                             (or (words/clipped-only? report) (words/partly-judged? report)) :at-risk
                             :else verdict)])

(defn format-name [format]
  (if (= :float32 format) "float32" (str (subs (name format) (count "unorm")) "-bit")))

(defn set-up
  "Returns \"24-bit, near 0.1, far 100\", and whatever else is unusual in `settings`."
  [{{:keys [format encoding]} :depth-buffer {:keys [near far reversed?]} :projection}]
  (str (when reversed? "reversed ")
       (format-name format)
       (when (not= :projective encoding) (str " " (name encoding)))
       (when near (str ", near " (number/text near) ", far " (number/text far)))))

(defn value-text [value]
  (cond
    (nil? value) "as given"
    (boolean? value) (if value "on" "off")
    (number? value) (number/text value)
    (map? value) (str/join " " (for [[k item] value] (str (schema/id-text k) " " (value-text item))))
    (coll? value) (error/brief value)
    :else (schema/id-text value)))

(def ^:private in-set-up
  #{[:depth-buffer :format] [:depth-buffer :encoding] [:projection :near] [:projection :far] [:projection :reversed?]
    [:projection :clip-range]})

(def ^:private path-words
  {[:depth-func :enabled?] "depth test" [:depth-func :write?] "depth writes" [:projection :clamp?] "depth clamp"})

(defn differences
  "Returns what else sets one side apart, such as \"depth test off\", or nil. `value-of` gives its value at a path."
  [[left right] value-of]
  (->> (for [path (sort-by str (distinct (concat (keys left) (keys right))))
             :when (and (not= (get left path) (get right path)) (not (in-set-up path)) (not (qualified-keyword? (first path))))]
         (str (or (path-words path) (str/join " " (map (comp #(str/replace % #"\?$" "") schema/id-text)
                                                       (remove #{:objects :params :depth-func :depth-buffer} path))))
              " " (value-text (value-of path))))
       (str/join ", ")
       not-empty))
