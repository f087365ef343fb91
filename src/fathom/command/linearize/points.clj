(ns fathom.command.linearize.points
  "Internal. What linearize makes of distances with a camera: points, normals, and depths from ray distances."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.export :as export]
   [fathom.number :as number]
   [fathom.pipeline :as pipeline])
  (:import
   (fathom.draw DrawList)
   (fathom.frame Points)
   (fathom.io.depth FlyingPixels Grid)
   (java.util.function IntUnaryOperator)))

(set! *warn-on-reflection* true)

(defn- camera-plan
  "Returns the plan of the camera that took `grid`. Without a pose, points are in OpenCV's frame of the camera itself."
  [{:keys [projection viewport camera objects] :as scene} ^Grid grid]
  (let [size {:width (.-width grid) :height (.-height grid)}]
    ;; Any default would give points that look right and are not.
    (when-not (or (some #(get projection %) [:fovy :fx :left :matrix]) (:file camera) (seq objects))
      (error/fail! "That needs the camera's lens, as in :projection '{:fx 525 :cx 319.5 :cy 239.5}' or '{:fovy 60}'."))
    (when (not= size (merge size (select-keys viewport [:width :height])))
      (error/fail! "The picture is " (.-width grid) " by " (.-height grid) ", and [:viewport] is " (error/brief viewport) "."))
    (pipeline/plan (cond-> (assoc scene :viewport size)
                     (not (or camera (seq objects))) (assoc :camera {:pose [[1 0 0 0] [0 1 0 0] [0 0 1 0]] :convention :opencv})))))

(defn- points ^Points [{:keys [^DrawList draw-list lens]} grid]
  (Points. grid (.passes draw-list) lens (reify IntUnaryOperator (applyAsInt [_ _at] 0))))

(defn from-ray-distances [scene grid]
  (.alongRays (points (camera-plan scene grid) grid) -1))

(defn flying!
  "Returns a sentence on the pixels of `grid` that hang between two surfaces, or nil. With `drop?` it sets them to 0."
  [^Grid grid drop?]
  (let [found (FlyingPixels/of grid)]
    (when drop?
      (doseq [at (.toArray (.stream found))] (aset (.-values grid) (int at) 0.0)))
    (when-not (.isEmpty found)
      (str (number/counted (.cardinality found) "pixel") (if (= 1 (.cardinality found)) " hangs" " hang")
           " between two surfaces, as where depth was averaged or a face is seen edge on. "
           (if drop? "They are set to 0." ":drop-flying? true sets them to 0.")))))

(defn files
  "Returns those of the points, the normals and the camera of the eye depths in `grid` that `export` asks for."
  [scene ^Grid grid export]
  (when (some export [:ply :normals :camera])
    (let [plan (camera-plan scene grid)
          cloud (points plan grid)]
      (export/join (when (:ply export) {:files [["points.ply" #(.write cloud nil %)]]})
                   (when (:normals export) (export/normals-file (.-width grid) (.-height grid) #(vector (.normals cloud))))
                   (when (:camera export) (export/camera-file plan))
                   {:warnings (:warnings plan)}))))
