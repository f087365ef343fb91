(ns fathom.pipeline.frame
  "Internal. The frame that fathom.core hands out: the Java frame, and the plan that was drawn into it."
  {:no-doc true}
  (:require
   [clojure.core.protocols :as protocols]
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.rule :as rule])
  (:import
   (fathom.draw DrawList)
   (fathom.frame EyeDepths)
   (fathom.raster Kernels Rasterizer)))

(set! *warn-on-reflection* true)

(declare summary)

(deftype Frame [pixels rasterizer plan]
  clojure.lang.ILookup
  (valAt [this k] (get (summary this) k))
  (valAt [this k absent] (get (summary this) k absent))

  ;; For keys and select-keys. As a Clojure collection it would be taken apart by whatever walks a scene.
  java.util.Map
  (size [this] (count (summary this)))
  (isEmpty [_] false)
  (get [this k] (get (summary this) k))
  (containsKey [this k] (contains? (summary this) k))
  (keySet [this] (set (keys (summary this))))
  (values [this] (vals (summary this)))
  (entrySet [this] (.entrySet ^java.util.Map (summary this)))

  protocols/Datafiable
  (datafy [this] (summary this)))

(defn- checked ^Frame [frame]
  (if (instance? Frame frame)
    frame
    (error/fail! (error/brief frame) " is not a frame. fathom.core/render makes one of a scene.")))

(defn pixels ^fathom.frame.Frame [frame]
  (.-pixels (checked frame)))

(defn drawn-by
  "Returns the Rasterizer that draws `frame`."
  ^Rasterizer [frame]
  (.-rasterizer (checked frame)))

(defn eye-depths
  "Returns the Java EyeDepths that reads `frame` back as distances, until it is drawn again."
  ^EyeDepths [frame]
  (.eyeDepths (drawn-by frame) (pixels frame)))

(defn plan
  "The plan that `frame` shows: see fathom.pipeline/plan."
  [frame]
  @(.-plan (checked frame)))

(defn summary
  "The facts of `frame` that fit on a line."
  [frame]
  (let [{:keys [^DrawList draw-list warnings] [{:keys [depth-buffer]}] :passes} (plan frame)
        rasterizer (drawn-by frame)]
    (cond-> {:width (.width (.tiling draw-list))
             :height (.height (.tiling draw-list))
             :format (:format depth-buffer)
             :triangles (.elementCount draw-list)
             :kernel (.name (.kernel rasterizer))
             :threads (.threads rasterizer)}
      (seq warnings) (assoc :warnings warnings))))

(defmethod print-method Frame [frame ^java.io.Writer out]
  (.write out (str "#fathom/frame " (pr-str (summary frame)))))

(def ^:private options-rule
  (rule/table {:threads (rule/whole 1 1024) :kernel (rule/choice [:best :scalar :vector])}))

(defn rasterizer
  "The Rasterizer for the :threads and the :kernel in `options`."
  ^Rasterizer [options]
  (let [{:keys [threads kernel]} (options-rule ['options] (or options {}))
        threads (int (or threads (.availableProcessors (Runtime/getRuntime))))]
    (case kernel
      :scalar (Rasterizer. Kernels/SCALAR threads)
      :vector (Rasterizer. (Kernels/vector) threads)
      (Rasterizer/best threads))))

(defn draw!
  "`frame`, with `scene` drawn into it. A scene that is refused leaves it as it was."
  [frame scene]
  (let [frame (checked frame)
        next-plan (pipeline/plan scene (plan frame))]
    (try
      (error/translating (.draw (drawn-by frame) (:draw-list next-plan) (pixels frame)))
      frame
      ;; A fragment function that throws leaves the new scene half drawn, and its ids need the new plan.
      (finally
        (when (identical? (:draw-list next-plan) (.drawList (pixels frame)))
          (vreset! (.-plan frame) next-plan))))))

(defn draw
  "A new frame of `scene`."
  [scene options]
  (let [first-plan (pipeline/plan scene)
        rasterizer (rasterizer options)]
    (Frame. (error/translating (.draw rasterizer (:draw-list first-plan) (fathom.frame.Frame.)))
            rasterizer
            (volatile! first-plan))))

(defn check-pixel!
  "Throws if (`x`, `y`) is outside the `draw-list`'s frame."
  [^DrawList draw-list x y]
  (let [width (.width (.tiling draw-list))
        height (.height (.tiling draw-list))]
    (when-not (and (number? x) (number? y) (<= 0 x) (< x width) (<= 0 y) (< y height))
      (error/fail! "The pixel " (error/brief [x y]) " is outside the frame. x is from 0 to " (dec width)
                   ", and y from 0 at the bottom to " (dec height) "."))))
