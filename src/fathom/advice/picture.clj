(ns fathom.advice.picture
  "Internal. Whether a fix leaves the picture as it was, away from the fights that it is for."
  {:no-doc true}
  (:require
   [fathom.check :as check]
   [fathom.check.views :as views]
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.scene.holders :as holders]
   [fathom.scene.patch :as patch])
  (:import
   (fathom.check ViewCheck)
   (fathom.frame Frame Readback)
   (fathom.raster Rasterizer)))

(set! *warn-on-reflection* true)

(defn- without-depth-colors
  "Returns `scene` without the colours that come from depth itself, which a fix is free to change."
  [scene]
  (let [stated (holders/of scene)]
    (patch/apply-to scene (into {} (concat (for [[path {{:keys [type]} :shading}] stated, :when (#{:depth :linear-depth} type)]
                                             [(conj path :shading) nil])
                                           (for [[path {{:keys [source]} :fog}] stated, :when (#{:window-depth :table} source)]
                                             [(conj path :fog :source) nil]))))))

(defn judge
  "Returns a function that tells whether a changed scene still looks like `scene` through `camera`."
  [{:keys [^Rasterizer rasterizer min-pixels] last-plan :plan} scene camera]
  (let [draw (fn [scene ^Frame frame]
               (let [plan (check/showing (pipeline/plan (views/seen-through (without-depth-colors scene) camera) @last-plan))]
                 [plan (Readback/pixels (Readback/color (error/translating (.draw rasterizer (:draw-list plan) frame))))]))
        original (delay (let [frame (Frame.)
                              [plan colors] (draw scene frame)]
                          (assoc (check/of-pixels rasterizer plan frame min-pixels) :colors colors)))
        spare (Frame.)]
    (fn [changed]
      (let [{:keys [^ViewCheck view-check colors min-pixels]} @original]
        (<= (.changedElsewhere view-check colors (second (draw changed spare))) min-pixels)))))
