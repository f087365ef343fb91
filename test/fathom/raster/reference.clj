(ns fathom.raster.reference
  "The reference rasterizer's frame, and the scene that must draw the same."
  (:require
   [fathom.test.triangles :as triangles])
  (:import
   (fathom.raster Reference)))

(def passing-orders
  {:never "" :less "<" :equal "=" :lequal "<=" :greater ">" :notequal "<>" :gequal ">=" :always "<=>"})

(def ^:private lens
  "glFrustum with near 0.5 and far 64."
  [1.25 0 0 0, 0 1.75 0 0, 0 0 (/ -64.5 63.5) -1, 0 0 (/ -64 63.5) 0])

(defn draw
  "Returns the :codes and the :ids that the reference gives for `corners`, which are nine doubles for each triangle.
  `bits` is 0 for float32."
  [{:keys [width height bits compare clear]} corners]
  (let [reference (.draw (Reference. width height bits (passing-orders compare) clear) (float-array lens) corners)]
    {:codes (.-codes reference) :ids (.-ids reference)}))

(defn scene
  "Returns the scene of `objects` with the `setting` that `draw` takes."
  [{:keys [width height bits compare clear] :as _setting} objects]
  {:viewport {:width width :height height}
   :camera triangles/from-origin
   :projection {:matrix lens}
   :depth-buffer {:format (if (zero? bits) :float32 (keyword (str "unorm" bits))) :clear clear}
   :depth-func {:compare compare}
   :objects objects})
