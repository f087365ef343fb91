(ns fathom.live.navigate
  "Internal. Moves of a camera of :eye, :target and :up."
  {:no-doc true}
  (:require
   [fathom.pipeline.transform :refer [vector3 xyz]])
  (:import
   (org.joml Vector3d)))

(set! *warn-on-reflection* true)

(def ^:private pole-margin
  "The view stays this many radians from the up axis, along which a camera has no right or left."
  (Math/toRadians 1.0))

(defn- toward ^Vector3d [from to]
  (.sub (vector3 to) (vector3 from)))

(defn distance [{:keys [eye target]}]
  (.length (toward eye target)))

(defn- swing
  "`point` turned about `pivot`: anticlockwise around `up`, and then raised toward it."
  [point pivot up around-degrees raise-degrees]
  (let [arm (toward pivot point)
        up (.normalize (vector3 up))
        from-pole (.angle arm up)
        wanted (-> (- from-pole (Math/toRadians raise-degrees)) (max pole-margin) (min (- Math/PI pole-margin)))
        hinge (.normalize (.cross arm up (Vector3d.)))]
    (-> arm
        (.rotateAxis (- from-pole (double wanted)) (.x hinge) (.y hinge) (.z hinge))
        (.rotateAxis (Math/toRadians around-degrees) (.x up) (.y up) (.z up))
        (.add (vector3 pivot))
        xyz)))

(defn orbit
  "`camera` with its eye carried to the right and upward around its target, in degrees."
  [{:keys [target up] :as camera} right upward]
  (update camera :eye swing target up right upward))

(defn look
  "`camera` turned on the spot to the right and upward, in degrees."
  [{:keys [eye up] :as camera} right upward]
  (update camera :target swing eye up (- right) upward))

(defn move
  "`camera` carried along its own right, up and forward axes, by these distances."
  [{:keys [eye target up] :as camera} [rightward upward forward]]
  (let [ahead (.normalize (toward eye target))
        right (.normalize (.cross ahead (vector3 up) (Vector3d.)))
        shift (-> (.cross right ahead (Vector3d.))
                  (.mul (double upward))
                  (.fma (double rightward) right)
                  (.fma (double forward) ahead)
                  xyz)]
    (assoc camera :eye (mapv + eye shift) :target (mapv + target shift))))

(defn- stretch
  "`point` at `factor` times its distance from `pivot`, unless doubles could then hardly tell them apart."
  [point pivot factor]
  (let [arm (.mul (toward pivot point) (double factor))]
    (if (< (* 1e-9 (max 1e-3 (.length (vector3 pivot)))) (.length arm) 1e30)
      (xyz (.add arm (vector3 pivot)))
      point)))

(defn zoom
  "`camera` with its eye at `factor` times the distance from its target."
  [{:keys [target] :as camera} factor]
  (update camera :eye stretch target factor))

(defn reach
  "`camera` with its target at `factor` times the distance from its eye. That distance sets the pace of a walk."
  [{:keys [eye] :as camera} factor]
  (update camera :target stretch eye factor))
