(ns fathom.check.shadows
  "Internal. Acne and leaks: the shadows of a view, held against rays to the light."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.program :as program]
   [fathom.pipeline.readback :as readback]
   [fathom.pipeline.targets.light :as light]
   [fathom.pipeline.transform :refer [xyz]])
  (:import
   (fathom.check.shadow ShadowCheck ShadowCheck$Lighting ShadowCheck$Map)
   (fathom.draw Extent)
   (fathom.draw.state Span)
   (fathom.frame Frame SpanGeometry)
   (fathom.raster Rasterizer)
   (fathom.spatial RayCaster)
   (fathom.surface ColorDifference)
   (java.util.function Predicate)
   (org.joml Vector3d)))

(set! *warn-on-reflection* true)

(def marks
  [[ShadowCheck/ACNE_COLOR "shadow acne"] [ShadowCheck/LEAK_COLOR "light leaks"]])

(defn cast?
  "Returns true if `plan` has a light that casts shadows."
  [plan]
  (:shadows? (::light/lighting plan)))

(defn- receivers
  "Returns the lighting of each surface of `plan`, or nil where it takes no shadow or is not to be checked."
  [plan]
  (mapv (fn [{:keys [state]}] (as-> (light/on-surface state) own (when (and (:shadows? own) (:check? state true)) own)))
        (get-in plan [:objects :surfaces])))

(defn- seen-points
  "Returns the points that a grid of about 2,000 of the `pixels` shows of `receivers`."
  [^Frame pixels receivers]
  (let [geometry (SpanGeometry.), span (Span.)
        across (fn [side] (distinct (for [step (range 45)] (quot (* step (dec side)) 44))))]
    (vec (for [y (across (.height pixels)), x (across (.width pixels))
               :when (get receivers (.surface pixels x y))
               :let [id (.id pixels x y), call (.callOf (.drawList pixels) id)]]
           (do (.fill geometry span call id (+ x 0.5) (+ y 0.5) 1 Span/POSITION)
               [(aget (.-positionX span) 0) (aget (.-positionY span) 0) (aget (.-positionZ span) 0)])))))

(defn casters
  "Returns the tree of all that casts a shadow in `plan`."
  [plan]
  (RayCaster/treeOf (:draw-list (frame/plan (get-in plan [:targets :light]))) (reify Predicate (test [_ _call] true))))

(defn view
  "Returns what it takes to judge the shadows of `pixels`, which show `plan`, under any map and bias."
  [^Rasterizer rasterizer plan ^Frame pixels casters]
  (let [receivers (receivers plan)]
    {:check (ShadowCheck. pixels casters (.loop rasterizer))
     :receivers receivers
     :size (* (.width pixels) (.height pixels))
     :points (seen-points pixels receivers)}))

(defn texel
  "Returns the :width of a texel of the frame `map` in the world, and that as a :depth, at the middle one of `points`."
  [map points]
  (let [sampler (frame/sampler map)
        window (partial readback/project map)
        inside (sort-by peek (filter #(< 0 (peek %) 1) (mapv window points)))
        [x y z] (nth inside (quot (count inside) 2) [0 0 0.5])
        [middle & beside] (for [[right up] [[0 0] [1 0] [0 1]]] (.unproject sampler (+ x right) (+ y up) z))
        width (reduce max (for [point beside] (.distance ^Vector3d point ^Vector3d middle)))
        farther (.normalize (.sub (.unproject sampler x y (+ z 1e-6)) ^Vector3d middle) (double width))]
    {:width width :depth (abs (- (peek (window (xyz (.add farther ^Vector3d middle)))) z))}))

(defn shadow-map
  "Returns the light's frame in `plan` as a check reads it. `points` are some that are in view."
  [plan points]
  (let [map (get-in plan [:targets :light])
        {:keys [radius] kind :filter} (::light/lighting plan)
        {:keys [depth] :as texel} (texel map points)]
    {:frame map
     :texel texel
     :java (ShadowCheck$Map. (frame/pixels map) (frame/sampler map) (case kind :nearest 0 :pcf 0.5 :spiral (+ radius 0.5)) depth
             (* 1e-5 (.size ^Extent (get-in plan [:objects :extent]))))}))

(defn counts
  "Returns the :acne and the :leaks of a `view` under a `shadow-map` with these `biases`, from one pixel in `stride`.
  They are marked in the int array `picture`, if there is one."
  [{:keys [^ShadowCheck check receivers]} {:keys [frame java]} biases stride picture]
  (let [shader (memoize #(when % (.light (program/lit nil (merge % biases) {:light frame}))))
        any (some identity receivers)]
    (zipmap [:acne :leaks]
            (if any
              (error/translating
                (.count check java
                        (ShadowCheck$Lighting. (mapv shader receivers) (shader (assoc any :shadows? false))
                          (:normal-bias (merge any biases)))
                        stride picture))
              [0 0]))))

(defn limit
  "Returns the least pixels of either fault that count. Outlines are many, so it is ten times what a fight needs."
  [{:keys [size]} min-pixels]
  (* 10 (max 1 (or min-pixels (Math/ceil (/ (double size) ColorDifference/PIXELS_PER_CRUMB))))))

(defn verdict [{:keys [acne leaks]} limit]
  (get-in [[:clean :leaks] [:acne :both]] (map #(if (< % limit) 0 1) [acne leaks])))

(defn of-pixels
  "Returns the :shadows of the Java frame `pixels` of `plan`, and a function to :paint-shadows! into an int array."
  [rasterizer plan pixels]
  (let [view (view rasterizer plan pixels (casters plan))
        judge (partial counts view (shadow-map plan (:points view)) nil 1)
        found (judge nil)]
    {:shadows (assoc found :verdict (verdict found (limit view nil))) :paint-shadows! judge}))
