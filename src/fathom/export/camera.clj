(ns fathom.export.camera
  "Internal. A frame's camera in the terms of computer vision, so that its depth can be projected back."
  {:no-doc true}
  (:import
   (fathom.draw DrawList Pass)
   (fathom.draw.state Viewport)
   (org.joml Matrix4dc)))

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
  "The size, the :pose in OpenCV's convention, the :projection, in perspective the :intrinsics, and any :distortion of
  the first pass of `plan`. Matrices are rows."
  [{:keys [^DrawList draw-list passes lens]}]
  (let [^Pass pass (first (.passes draw-list))
        projection (.projection pass)]
    (cond-> {:version 1
             :width (.width (.tiling draw-list))
             :height (.height (.tiling draw-list))
             :convention :opencv
             :pose (rows (.scale (.toWorld pass) 1.0 -1.0 -1.0))
             :projection (rows (.matrix projection))}
      (.isPerspective projection) (assoc :intrinsics (intrinsics (.matrix projection) (.viewport pass)))
      lens (assoc :distortion (mapv double (take 5 (concat (get-in passes [0 :projection :distortion]) (repeat 0))))))))
