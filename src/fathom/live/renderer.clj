(ns fathom.live.renderer
  "Internal. From a draw request to pictures and the facts about them. One thread uses a renderer."
  {:no-doc true}
  (:require
   [fathom.check :as check]
   [fathom.core :as core]
   [fathom.error :as error]
   [fathom.live.source :as source]
   [fathom.live.state :as state]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.depth :as depth]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.file :as file]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.draw DrawList Extent Pass)
   (fathom.frame Frame Readback)
   (java.awt.image BufferedImage)))

(set! *warn-on-reflection* true)

(defn renderer
  "A renderer, which keeps each side's frame and picture to draw into again."
  []
  (volatile! {}))

(defn- paint-colors!
  "`picture`, or a new one if its size is wrong, holding the colours of `frame` with any `checked` marked.
  Whoever reads a picture locks it, so that none is seen half painted."
  [^BufferedImage picture frame checked]
  (let [^Frame pixels (frame/pixels frame)
        fits? (and picture (= (.width pixels) (.getWidth picture)) (= (.height pixels) (.getHeight picture)))
        picture (if fits? picture (Readback/blank pixels))]
    (locking picture
      (if checked
        (check/paint-fights! checked (Readback/pixels picture))
        (.copyColors pixels (Readback/pixels picture))))
    picture))

(defn- facts
  "Returns what the window says of a frame, and what its controls start from."
  [{:keys [scene targets passes ^DrawList draw-list warnings] {:keys [^Extent extent]} :objects}]
  (let [settings (first passes)
        ^Pass pass (first (.passes draw-list))
        camera (camera/look-at (:camera settings) extent)]
    {:scene scene
     :targets (keys targets)
     :settings (dissoc settings :objects :targets)
     :camera camera
     :triangles (.elementCount draw-list)
     :warnings warnings
     :perspective? (.isPerspective (.projection pass))
     :view-height (abs (/ 2.0 (.m11 (.matrix (.projection pass)))))
     :reach (+ (.distance (.centre extent) (transform/vector3 (:eye camera))) (* 0.6 (.size extent)))
     :format (.format draw-list)
     :mappings (distinct (map (fn [^Pass pass settings]
                                (.mapping (.projection pass) (.encoding draw-list)
                                          (depth/->range (:depth-range settings))))
                              (.passes draw-list)
                              passes))}))

(defn- keep-objects
  "`scene` with the very :objects that were drawn last, if they are equal, so that they are not compiled again."
  [scene base {old-base :base old :scene}]
  (if (and (identical? base old-base) (:objects scene) (= (:objects scene) (:objects old)))
    (assoc scene :objects (:objects old))
    scene))

(defn- own-picture [view frame]
  (let [result ((source/value view) frame)]
    (cond
      (instance? BufferedImage result) result
      (schema/frame? result) (core/image result)
      :else (error/fail! "The :view returned " (error/brief result) ". It must return an image or a frame."))))

(defn- side-of! [renderer side view frame]
  (let [^BufferedImage picture
        (case view
          :color (paint-colors! (get-in @renderer [side :picture]) frame nil)
          :fights (paint-colors! (get-in @renderer [side :picture]) frame (check/of-frame frame))
          (if (keyword? view) (core/image frame view) (own-picture view frame)))]
    ;; A picture that the user's view made is theirs, and is never painted over.
    (vswap! renderer assoc-in [side :picture] (when (keyword? view) picture))
    (assoc (facts (frame/plan frame)) :picture picture :size [(.getWidth picture) (.getHeight picture)])))

(defn- draw-side! [renderer request side base camera]
  (let [kept (get @renderer side)
        _ (when-not (identical? base (:base kept))
            (vswap! renderer update side assoc :vars (source/vars base)))
        _ (vswap! renderer update :vars into (for [v (get-in @renderer [side :vars])] [v (source/value v)]))
        scene (keep-objects (state/compose request side base camera) base kept)
        frame (if (:frame kept) (core/render! (:frame kept) scene) (core/render scene))]
    (vswap! renderer update side assoc :base base :scene scene :frame frame)
    (side-of! renderer side (:view request) frame)))

(defn- target-side!
  "A target that has no colours shows its distances."
  [renderer view target]
  (let [frame (core/target (get-in @renderer [0 :frame]) target)]
    (side-of! renderer 1 (if (and (keyword? view) (or (not= :color view) (.-colors (frame/pixels frame)))) view :linear-depth)
              frame)))

(defn vars
  "Returns each var that the last drawing used, even if that failed, with the value that it had."
  [renderer]
  (:vars @renderer))

(defn draw!
  "The :sides of `request` (see fathom.live.state/draw-request), each with its :picture, the :millis they took, and
  whether they are :timed?."
  [renderer {:keys [edits camera view beside] :as request}]
  (vswap! renderer assoc :vars (if (var? view) {view (source/value view)} {}))
  (let [start (System/nanoTime)
        timed? (volatile! false)
        base-of (fn [request side] (file/as-scene (state/base-scene request (edits side) #(vreset! timed? true))))
        base (base-of request 0)
        left (draw-side! renderer request 0 base camera)
        shared (get-in left [:settings :camera])
        right (cond
                (:target beside) (target-side! renderer view (:target beside))
                (:scene beside) (let [other (base-of (merge request beside) 1)]
                                  (draw-side! renderer request 1 other
                                              (when (contains? (hash-set nil (:camera base)) (:camera other)) shared)))
                (next edits) (draw-side! renderer request 1 (if (:params request) (base-of request 1) base) shared))]
    {:request request
     :sides (if right [left right] [left])
     :timed? @timed?
     :millis (/ (- (System/nanoTime) start) 1e6)}))

(defn joined
  "A new picture of `pictures` side by side."
  ^BufferedImage [pictures]
  (let [lefts (reductions + 0 (map (memfn ^BufferedImage getWidth) pictures))
        whole (BufferedImage. (last lefts)
                              (apply max (map (memfn ^BufferedImage getHeight) pictures))
                              BufferedImage/TYPE_INT_RGB)
        graphics (.createGraphics whole)]
    (doseq [[^BufferedImage picture left] (map vector pictures lefts)]
      (locking picture
        (.drawImage graphics picture (int left) 0 nil)))
    (.dispose graphics)
    whole))
