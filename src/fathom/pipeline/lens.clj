(ns fathom.pipeline.lens
  "Internal. The [:projection :distortion] of a pinhole, as a Java Lens."
  {:no-doc true}
  (:require
   [fathom.number :as number]
   [fathom.rule :as rule])
  (:import
   (fathom.frame Lens)))

(set! *warn-on-reflection* true)

(defn distorts? [settings]
  (not-every? zero? (get-in settings [:projection :distortion])))

(def ^:private last-made
  "The rays of every pixel take longer to find than a frame takes to draw, and a data set has one lens."
  (atom nil))

(defn of
  "Returns the Lens of the complete `passes` of a scene, or nil if they have none."
  ^Lens [[{{:keys [type fx fy cx cy distortion]} :projection {:keys [x y width height]} :viewport :keys [depth-buffer]}
          & more :as passes]]
  (when (some distorts? passes)
    (when (or (not= :pinhole type) more (< 1 (:samples depth-buffer 1)) (not= 0 x y))
      (rule/refuse! [:projection :distortion] distortion
                    ". It needs a :pinhole, one pass, one sample, and a viewport that starts at 0."))
    (let [spec [width height [fx fy cx cy] distortion]]
      (locking last-made
        (second (swap! last-made #(if (= spec (first %))
                                    %
                                    [spec (Lens. width height (double-array [fx fy cx cy]) (double-array distortion))])))))))

(defn warnings [^Lens lens]
  (when (some-> lens .-blindPixels pos?)
    [(str "[:projection :distortion] folds over, so it gives no ray to " (number/counted (.-blindPixels lens) "pixel")
          " far from the centre. They are empty.")]))
