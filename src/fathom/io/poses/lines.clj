(ns fathom.io.poses.lines
  "Internal. What the readers of pose files share: lines of words, numbers, and rotations."
  {:no-doc true}
  (:require
   [clojure.java.io :as io]
   [clojure.string :as str]
   [fathom.error :as error])
  (:import
   (fathom.io Inputs Text)
   (org.joml Matrix4d Quaterniond)))

(set! *warn-on-reflection* true)

(def most-poses 1000000)

(defn transduce-lines
  "Returns the vector that `xform` makes of the lines of `file`, each as [where text], where `where` names the line."
  [xform file]
  (Inputs/size file)
  (with-open [in (io/reader (Text/openUtf8 ^java.nio.file.Path file) :encoding "UTF-8")]
    (into [] (comp (map-indexed #(vector (str file ", line " (inc %1)) (str/trim %2))) xform (take (inc most-poses)))
          (line-seq in))))

(defn remark? [[_ text]]
  (or (str/blank? text) (str/starts-with? text "#")))

(defn numbers
  "Returns `words` as doubles, or refuses the first that is no finite number."
  [where words]
  (mapv #(let [value (if (string? %) (when (re-matches #"[-+]?[\d.]+([eE][-+]?\d+)?" %) (parse-double %)) %)]
           (if (and (number? value) (Double/isFinite (double value)))
             (double value)
             (error/fail! where ": " (error/brief %) " is not a finite number.")))
        words))

(defn rigid
  "Returns the matrix that turns by a quaternion and then moves. Files round it, so it is made one unit long."
  ^Matrix4d [where [w x y z] [tx ty tz]]
  (let [turn (Quaterniond. (double x) (double y) (double z) (double w))]
    (when-not (< 0.98 (.lengthSquared turn) 1.02)
      (error/fail! where ": the quaternion " [w x y z] " is not one unit long. Are the columns in the right order?"))
    (.rotate (.translation (Matrix4d.) (double tx) (double ty) (double tz)) (.normalize turn))))

(defn pinhole
  "Returns the patch for a camera whose `cx` and `cy` count from the corner of the top left pixel."
  [where [width height] [fx fy cx cy] distortion]
  (when-not (and (every? #(and (<= 1 % 16384) (== % (long %))) [width height]) (pos? fx) (pos? fy))
    (error/fail! where ": a picture of " width " by " height " with the focal lengths " fx " and " fy " cannot be drawn."))
  {[:viewport] {:width (long width) :height (long height)}
   [:projection :type] :pinhole
   [:projection :fx] fx [:projection :fy] fy [:projection :cx] (- cx 0.5) [:projection :cy] (- cy 0.5)
   [:projection :distortion] (when-not (every? zero? distortion) (vec distortion))})

(defn refuse-model! [where model]
  (error/fail! where ": fathom has no " model " camera. It has pinholes with OpenCV's k1, k2, p1, p2 and k3."
               " Undistort the pictures first."))
