(ns fathom.advice.cameras
  "Internal. The moved cameras that a fix is tried through: farther, nearer, turned aside, and facing the fight."
  {:no-doc true}
  (:require
   [fathom.check :as check]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.projection :as projection]
   [fathom.pipeline.transform :refer [vector3 xyz]])
  (:import
   (org.joml Matrix4d Matrix4dc Quaterniond Vector3d)))

(set! *warn-on-reflection* true)

(def ^:private turn-degrees 35)

(defn- placed
  "Returns the complete `camera` after the rigid `motion` of the world has carried it along."
  [{:keys [eye target up] :as camera} ^Matrix4dc motion]
  (if eye
    {:eye (xyz (.transformPosition motion (vector3 eye)))
     :target (xyz (.transformPosition motion (vector3 target)))
     :up (xyz (.transformDirection motion (vector3 up)))}
    (let [view (camera/->view camera)
          pose (.mul motion (.invertAffine view (Matrix4d.)) (Matrix4d.))]
      (if (:matrix camera)
        {:matrix (vec (.get (.invertAffine pose) (double-array 16)))}
        {:pose (vec (.get pose (double-array 16)))}))))

(defn- stance
  "Returns the camera's :forward direction, its :target, the :distance to that, and the :axis to turn about.
  A camera that states no target is taken to look at the depth of `fight`."
  [{:keys [camera up] lens :projection} fight]
  (let [pose (.invertAffine (camera/->view camera))
        eye (.transformPosition pose (Vector3d.))
        ahead (if (and (:matrix camera) (projection/left-handed? lens)) 1 -1)
        forward (.normalize (.transformDirection pose (vector3 [0 0 ahead])))
        distance (if (:eye camera)
                   (.distance eye (vector3 (:target camera)))
                   (abs (/ (reduce + (:eye-depth fight)) 2.0)))
        upward (vector3 (if (= :z up) [0 0 1] [0 1 0]))]
    {:forward forward
     :target (.fma eye (double distance) forward (Vector3d.))
     :distance distance
     :axis (if (< 0.95 (abs (.dot forward upward)))
             (.normalize (.transformDirection pose (vector3 [0 1 0])))
             upward)}))

(defn- about ^Matrix4d [^Vector3d pivot ^Quaterniond rotation]
  (.rotationAround (Matrix4d.) rotation (.x pivot) (.y pivot) (.z pivot)))

(defn- motions
  "Returns the [words motion] of each moved view. The ones that most often undo a fix come first."
  [{:keys [^Vector3d forward ^Vector3d target distance ^Vector3d axis]} fight]
  (let [along #(.translation (Matrix4d.) (.mul forward (double (* (- 1 %) distance)) (Vector3d.)))
        turned #(about target (.fromAxisAngleDeg (Quaterniond.) axis (double %)))
        inward (.negate (vector3 (::check/normal fight)))
        ;; A surface that faces the eye has no depth slope, which is the hardest case for a polygon offset.
        slanted? (< 0.02 (.angle forward inward) 3.0)
        side (if (pos? (.dot (.cross forward inward (Vector3d.)) axis)) -1 1)]
    [["from twice as far" (along 2)]
     (if slanted?
       ["head on" (about (or (some-> (:position fight) vector3) target) (.rotationTo (Quaterniond.) forward inward))]
       ["from the side" (turned (* (- side) turn-degrees))])
     ["from the side" (turned (* side turn-degrees))]
     ["from a quarter of the distance" (along 0.25)]]))

(defn moved
  "Returns the moved views of `scene` as maps of a :camera and :words for it. `fight` is the one to face, and `plan`
  is any plan of the same objects."
  [scene plan fight]
  (let [settings (first (:passes (pipeline/plan scene plan)))
        ;; A model file's camera brings its projection along.
        lens (select-keys (:camera scene) [:file :name])]
    (for [[words motion] (motions (stance settings fight) fight)]
      {:words words :camera (merge lens (placed (:camera settings) motion))})))
