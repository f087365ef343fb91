(ns fathom.check.cameras
  "Internal. The cameras of an orbit or a path."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.transform :refer [vector3 xyz]]
   [fathom.scene.schema :as schema]))

(set! *warn-on-reflection* true)

(defn- look-at [scene]
  (camera/look-at (:camera (pipeline/settings scene)) (pipeline/extent scene)))

(defn- orbit-cameras [scene views degrees]
  (let [{:keys [eye target] :as start} (look-at scene)
        ;; A pose's own up tilts with it, so only a stated one is the axis to go round.
        axis (.normalize (vector3 (or (get-in scene [:camera :up])
                                      (if (= :z (:up (pipeline/settings scene))) [0 0 1] [0 1 0]))))
        ;; A full turn does not repeat its first view; a part of one reaches its end.
        step (/ (Math/toRadians degrees) (if (>= (abs degrees) 360) views (max 1 (dec views))))]
    (for [index (range views)
          :let [turn #(.rotateAxis ^org.joml.Vector3d % (* step index) (.x axis) (.y axis) (.z axis))]]
      (if (zero? index)
        start
        (assoc start
               :eye (xyz (.add ^org.joml.Vector3d (turn (.sub (vector3 eye) (vector3 target))) (vector3 target)))
               :up (xyz (turn (vector3 (:up start)))))))))

(defn- between [from to share]
  (merge-with (partial mapv #(+ %1 (* share (- %2 %1)))) from to))

(defn- path-cameras [scene stops views]
  (doseq [[index stop] (map-indexed vector stops)]
    ((:camera schema/view-keys) [:path index] stop))
  (if (and views (next stops))
    (let [stops (mapv #(look-at (assoc scene :camera %)) stops)]
      (for [index (range views)
            :let [position (/ (* index (dec (count stops))) (max 1.0 (dec views)))
                  leg (min (long position) (- (count stops) 2))]]
        (between (stops leg) (stops (inc leg)) (- position leg))))
    stops))

(defn- with-lens
  "Returns `cameras`, each with the projection of the model file's camera if `scene` looks through one."
  [scene cameras]
  (let [lens (select-keys (:camera scene) [:file :name])]
    (mapv #(if (:file %) % (merge lens %)) cameras)))

(defn of
  "The cameras that `options` ask to see `scene` through, or nil for its own alone."
  [scene {:keys [orbit degrees path views]}]
  (cond
    (and orbit path) (error/fail! "Give :orbit or :path, and not both.")
    (and degrees (not orbit)) (error/fail! ":degrees is the sweep of an :orbit. Give its number of views: :orbit 12.")
    (and views (not path)) (error/fail! ":views is the number of views along a :path."
                                        " For an orbit, write :orbit " views ".")
    orbit (with-lens scene (orbit-cameras scene orbit (or degrees 360)))
    path (with-lens scene (path-cameras scene path views))))
