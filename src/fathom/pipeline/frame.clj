(ns fathom.pipeline.frame
  "Internal. The frame that fathom.core hands out: the Java frame, and the plan that was drawn into it."
  {:no-doc true}
  (:require
   [clojure.core.protocols :as protocols]
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.depth :as depth]
   [fathom.rule :as rule])
  (:import
   (fathom.draw DrawList)
   (fathom.frame EyeDepths Sampler Sampler$Source)
   (fathom.lens LensPass)
   (fathom.raster Kernels Rasterizer)
   (java.util Collections WeakHashMap)
   (java.util.function Supplier)))

(set! *warn-on-reflection* true)

(declare summary new-sampler)

(deftype Frame [pixels rasterizer plan lens-pass shaded?]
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

  Sampler$Source
  (pixels [_] pixels)
  (sampler [this] (or (.-sampler ^fathom.frame.Frame pixels) (new-sampler this)))

  protocols/Datafiable
  (datafy [this] (summary this)))

(defn- checked ^Frame [frame]
  (if (instance? Frame frame)
    frame
    (error/fail! (error/brief frame) " is not a frame. fathom.core/render makes one of a scene.")))

(defn pixels ^fathom.frame.Frame [frame]
  (.pixels ^Sampler$Source (checked frame)))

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

(defn- new-sampler [frame]
  (let [^fathom.frame.Frame drawn (pixels frame)
        span (depth/->range (get-in (plan frame) [:passes 0 :depth-range]))
        ;; It is asked for while other threads draw, so it must not wait for them.
        read-back (reify Supplier (get [_] (.eyeDepths (Rasterizer. Kernels/SCALAR 1) drawn)))]
    (set! (.-sampler drawn) (Sampler. drawn read-back (.near span) (.far span)))))

(defn sampler
  "Returns the Sampler by which shaders read `frame`. It is inline, so that the JIT can take it out of their loops."
  {:inline (fn [frame]
             (let [given (gensym)]
               `(let [~given ~frame]
                  (if (instance? Frame ~given)
                    (.sampler ~(with-meta given {:tag `Frame}))
                    ~(with-meta `((var sampler) ~given) {:tag `Sampler})))))}
  ^Sampler [frame]
  (or (.-sampler (pixels frame)) (new-sampler frame)))

(def ^:private ^java.util.Map shapes (Collections/synchronizedMap (WeakHashMap.)))

(defn shaped
  "Returns the `array` that was read from `frame`, and keeps its rows, columns and channels for as long as it lives."
  [frame array]
  (let [sides [(.height (pixels frame)) (.width (pixels frame))]
        channels (quot (count array) (apply * sides))]
    (.put shapes array (cond-> sides (< 1 channels) (conj channels)))
    array))

(defn shape [array]
  (or (.get shapes array) [(count array)]))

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

(defn- paint! [^Frame frame {:keys [draw-list lens]}]
  (error/translating
    (cond
      lens (.draw ^LensPass @(.-lens-pass frame) (drawn-by frame) draw-list lens (pixels frame) (.-shaded? frame))
      (.-shaded? frame) (.draw (drawn-by frame) draw-list (pixels frame))
      :else (.drawUnshaded (drawn-by frame) draw-list (pixels frame))))
  frame)

(defn draw!
  "`frame`, with `scene` drawn into it. A scene that is refused leaves it as it was."
  [frame scene]
  (let [frame (checked frame)
        next-plan (pipeline/plan scene (plan frame) (drawn-by frame))]
    (when (some #(identical? frame %) (vals (:targets next-plan)))
      (error/fail! "A frame cannot be drawn into while it is one of the scene's :targets. Use two frames in turn."))
    (try
      (paint! frame next-plan)
      ;; A fragment function that throws leaves the new scene half drawn, and its ids need the new plan.
      (finally
        (when (identical? (:draw-list next-plan) (.drawList (pixels frame)))
          (vreset! (.-plan frame) next-plan))))))

(defn draw-with
  "A new frame of `scene`, by a Rasterizer. Unless it is `shaded?`, it never has more than depths, ids and stencils."
  ([scene rasterizer] (draw-with scene rasterizer true))
  ([scene rasterizer shaded?]
   (let [first-plan (pipeline/plan scene nil rasterizer)]
     (paint! (Frame. (fathom.frame.Frame.) rasterizer (volatile! first-plan) (delay (LensPass.)) shaded?) first-plan))))

(defn draw
  "A new frame of `scene`."
  [scene options]
  (draw-with scene (rasterizer options)))

(defn check-pixel!
  "Throws if (`x`, `y`) is outside the `draw-list`'s frame."
  [^DrawList draw-list x y]
  (let [width (.width (.tiling draw-list))
        height (.height (.tiling draw-list))]
    (when-not (and (number? x) (number? y) (<= 0 x) (< x width) (<= 0 y) (< y height))
      (error/fail! "The pixel " (error/brief [x y]) " is outside the frame. x is from 0 to " (dec width)
                   ", and y from 0 at the bottom to " (dec height) "."))))
