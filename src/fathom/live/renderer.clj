(ns fathom.live.renderer
  "Internal. From a draw request to pictures and the facts about them. One thread uses a renderer."
  {:no-doc true}
  (:require
   [fathom.check :as check]
   [fathom.core :as core]
   [fathom.live.state :as state]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.depth :as depth]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.file :as file])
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
  [{:keys [scene passes ^DrawList draw-list warnings] {:keys [^Extent extent]} :objects}]
  (let [settings (first passes)
        ^Pass pass (first (.passes draw-list))
        camera (camera/look-at (:camera settings) extent)]
    {:scene scene
     :settings (dissoc settings :objects)
     :camera camera
     :size [(.width (.tiling draw-list)) (.height (.tiling draw-list))]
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

(defn- draw-side! [renderer {:keys [edits view pane-size]} side base camera]
  (let [kept (get @renderer side)
        scene (keep-objects (state/compose base (edits side) camera pane-size) base kept)
        frame (if (:frame kept) (core/render! (:frame kept) scene) (core/render scene))
        checked (when (= :fights view) (check/of-frame frame))
        picture (if (#{:color :fights} view)
                  (paint-colors! (:picture kept) frame checked)
                  (core/image frame view))]
    (vswap! renderer assoc side {:base base :scene scene :frame frame :picture picture})
    (assoc (facts (frame/plan frame)) :picture picture)))

(defn draw!
  "The :sides of `request` (see fathom.live.state/draw-request), each with its :picture, and the :millis they took."
  [renderer {:keys [edits camera] :as request}]
  (let [start (System/nanoTime)
        base (file/as-scene (state/base-scene request))
        left (draw-side! renderer request 0 base camera)
        right (when (next edits)
                (draw-side! renderer request 1 base (get-in left [:settings :camera])))]
    {:request request
     :sides (if right [left right] [left])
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
