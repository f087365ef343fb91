(ns fathom.pipeline.origin
  "Internal. [:arithmetic :origin]: the world is recentred on a point, in doubles, before anything becomes a float32."
  {:no-doc true}
  (:require
   [fathom.pipeline.cached :as cached]
   [fathom.pipeline.transform :refer [vector3]])
  (:import
   (fathom.draw Draw)
   (fathom.mesh Mesh)
   (java.util List)
   (org.joml Matrix4d Vector3d)))

(set! *warn-on-reflection* true)

(defn centre
  "Returns a point in the middle of `mesh` if the mesh lies far from its own origin, and otherwise nil."
  ^Vector3d [^Mesh mesh]
  (let [box (.bounds mesh)
        middle (.lerp (.-min box) (.-max box) 0.5 (Vector3d.))]
    (when (< (.diagonal box) (.length middle) ##Inf)
      middle)))

(def ^:private centred
  (cached/weakly (fn [^Mesh mesh ^Vector3d middle] (.minus mesh (.x middle) (.y middle) (.z middle)))))

(defn- recentred-draw [^Vector3d origin ^Draw draw]
  (let [middle (centre (.mesh draw))
        model (cond-> (Matrix4d. (.model draw)) middle (.translate middle))]
    (.withGeometry draw
                   (if middle (centred (.mesh draw) middle) (.mesh draw))
                   (.translateLocal ^Matrix4d model (.negate origin (Vector3d.))))))

(defn recentred
  "Returns the `view` matrix and the `draws` of a world whose origin is at the point `origin`, which may be nil."
  [origin ^Matrix4d view draws]
  (if origin
    [(.translate view (vector3 origin) (Matrix4d.))
     (List/copyOf (mapv (partial recentred-draw (vector3 origin)) draws))]
    [view draws]))
