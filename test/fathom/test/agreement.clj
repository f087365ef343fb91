(ns fathom.test.agreement
  "How closely two renderers' frames of one scene agree."
  (:require
   [fathom.core :as fathom]
   [fathom.pipeline.frame :as frame]
   [fathom.test.mesa :as mesa])
  (:import
   (fathom.frame Readback)))

(set! *warn-on-reflection* true)

(defn read-back
  "A fathom `frame` in the shape of fathom.test.mesa/read-back."
  [frame]
  {:width (:width frame)
   :height (:height frame)
   :stencils (Readback/stencils (frame/pixels frame))
   :depths (Readback/windowDepths (frame/pixels frame))
   :colors (Readback/pixels (fathom/image frame :color))})

(defn depth-tolerance
  "One step of a 16-bit buffer, and otherwise 16 steps of a 24-bit one. The hair more is for the division's rounding."
  [format]
  (+ 1e-12 (if (= :unorm16 format) (/ 1.0 0xffff) (/ 16.0 0xffffff))))

(defn measure
  "Shares of all the pixels of two read-backs of `scene`.

  :coverage  both show something, or neither does: by colour on a black background, or else by depth
  :depth     their depths lie within the `depth-tolerance`
  :color     they show the same colour, where there is colour
  :covered   the first shows something"
  [scene ours theirs]
  (let [^doubles our-depths (:depths ours)
        ^doubles their-depths (:depths theirs)
        ^ints our-colors (:colors ours)
        ^ints their-colors (:colors theirs)
        tolerance (double (depth-tolerance (get-in scene [:depth-buffer :format])))
        clear (double (if (get-in scene [:projection :reversed?]) 0 1))
        pixels (alength our-depths)
        counts (long-array 4)
        count! (fn [index] (aset counts (int index) (inc (aget counts (int index)))))]
    (assert (= (select-keys ours [:width :height]) (select-keys theirs [:width :height])))
    (dotimes [i pixels]
      (let [we-cover? (not (if their-colors (zero? (aget our-colors i)) (== clear (aget our-depths i))))
            they-cover? (not (if their-colors (zero? (aget their-colors i)) (== clear (aget their-depths i))))]
        (when (= we-cover? they-cover?) (count! 0))
        (when (<= (Math/abs (- (aget our-depths i) (aget their-depths i))) tolerance) (count! 1))
        (when (or (nil? their-colors) (== (aget our-colors i) (aget their-colors i))) (count! 2))
        (when we-cover? (count! 3))))
    (zipmap [:coverage :depth :color :covered] (map #(/ (double %) pixels) counts))))

(defn same-share
  "The share of the items of two int arrays whose bytes are within `tolerance` of each other."
  [^ints ours ^ints theirs tolerance]
  (let [near? (fn [i shift] (<= (abs (- (bit-and 255 (bit-shift-right (aget ours i) shift))
                                        (bit-and 255 (bit-shift-right (aget theirs i) shift))))
                                tolerance))]
    (/ (count (filter #(and (near? % 0) (near? % 8) (near? % 16)) (range (alength ours)))) (double (alength ours)))))

(defn against-mesa
  "The `measure` of fathom's frame of `scene` and Mesa's, which may be of `their-scene`."
  ([scene] (against-mesa scene scene))
  ([scene their-scene] (measure scene (read-back (fathom/render scene)) (mesa/render their-scene))))

(defn close?
  "Returns true when a `measure` shows the same picture: coverage on 99.95% of pixels, and depth and colour on 99.8%."
  [{:keys [coverage depth color]}]
  (and (<= 0.9995 coverage) (<= 0.998 depth) (<= 0.998 color)))
