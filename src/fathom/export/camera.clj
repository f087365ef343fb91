(ns fathom.export.camera
  "Internal. A frame's camera in the terms of computer vision, so that its depth can be projected back."
  {:no-doc true}
  (:require
   [fathom.pipeline.frame :as frame])
  (:import
   (fathom.draw Pass)
   (fathom.draw.state Viewport)
   (org.joml Matrix4d Matrix4dc)))

(set! *warn-on-reflection* true)

(defn- rows [^Matrix4dc matrix]
  (apply mapv vector (partition 4 (map #(+ 0.0 %) (.get matrix (double-array 16))))))

(defn- intrinsics
  "OpenCV's camera matrix, in which y points down and (0, 0) is the centre of the top left pixel."
  [^Matrix4dc m ^Viewport viewport]
  (let [half-width (/ (.width viewport) 2.0)
        half-height (/ (.height viewport) 2.0)
        across #(+ 0.0 (/ (* % half-width) (- (.m23 m))))
        down #(+ 0.0 (/ (* % half-height) (.m23 m)))]
    [[(across (.m00 m)) (across (- (.m10 m))) (+ (.x viewport) half-width -0.5 (across (- (.m20 m))))]
     [(down (.m01 m)) (down (- (.m11 m))) (+ half-height -0.5 (down (- (.m21 m))))]
     [0.0 0.0 1.0]]))

(defn describe
  "The size, the :pose in OpenCV's convention, the :projection and, in perspective, the :intrinsics of
  the first pass of `frame`. Matrices are rows."
  [frame]
  (let [pixels (frame/pixels frame)
        ^Pass pass (first (.passes (.drawList pixels)))
        projection (.projection pass)]
    (cond-> {:version 1
             :width (.width pixels)
             :height (.height pixels)
             :convention :opencv
             :pose (rows (.scale (.invert (.view pass) (Matrix4d.)) 1.0 -1.0 -1.0))
             :projection (rows (.matrix projection))}
      (.isPerspective projection) (assoc :intrinsics (intrinsics (.matrix projection) (.viewport pass))))))
