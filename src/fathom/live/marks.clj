(ns fathom.live.marks
  "Internal. What the window draws, as data: the kinds of mark, the colours and the words that its parts share."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.number :as number])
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
   :rule [48 54 66]
   :text [226 230 238]
   :dim [142 151 168]
   :faint [96 104 120]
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
   :unseen (channels Marks/UNSEEN)})

(def side-colors [:accent :second])

(defn rect [box color]
  {:mark :rect :box box :color color})

(defn card [box color]
  (assoc (rect box color) :radius 4))

(defn text
  "One line, whose middle is at the height of `at`. The `options` are :font, :align, a :width to cut it to,
  and the colour of a :plate behind it."
  [at words color & {:as options}]
  (merge {:mark :text :at at :text (error/printable words) :color color :font :body :align :left} options))

(defn paragraph
  "Words wrapped in `box`."
  [box words color font]
  {:mark :paragraph :box box :text (error/printable words) :color color :font font})

(defn line [points color weight]
  {:mark :line :points points :color color :weight weight})

(defn dot [at radius color]
  {:mark :dot :at at :radius radius :color color})

(defn format-name [format]
  (if (= :float32 format) "float32" (str (subs (name format) (count "unorm")) "-bit")))

(defn set-up
  "\"24-bit, near 0.1, far 100\", and whatever else is unusual in `settings`."
  [{{:keys [format encoding]} :depth-buffer {:keys [near far reversed?]} :projection}]
  (str (when reversed? "reversed ")
       (format-name format)
       (when (not= :projective encoding) (str " " (name encoding)))
       (when near (str ", near " (number/text near) ", far " (number/text far)))))
