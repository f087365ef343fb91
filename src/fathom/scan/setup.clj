(ns fathom.scan.setup
  "Internal. The planes and the distance that a scan works with: the scene's own, or those that it assumes."
  {:no-doc true}
  (:require
   [fathom.number :as number]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.passes :as passes]
   [fathom.pipeline.roles :as roles]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.file :as file])
  (:import
   (fathom.draw Extent)
   (fathom.scan.exposure Surroundings)
   (fathom.scan.overlap Viewing)))

(set! *warn-on-reflection* true)

(defn- diagonal [{{:keys [^Extent extent]} :objects}]
  (if (and (not (.isEmpty extent)) (< 0 (.size extent) ##Inf)) (.size extent) 1.0))

(defn- assumed-near
  "Returns a near plane that follows the model's size, so that the verdict does not depend on its units."
  [diagonal]
  (number/round-to (/ diagonal 100) 6))

(defn- missing-planes
  "Returns the :near and the :far that `projection` lacks."
  [{:keys [type near far]} diagonal distance]
  (when-not (= :matrix type)
    (cond-> {}
      (nil? near) (assoc :near (min (assumed-near diagonal) (if (some-> far pos?) (/ far 100) ##Inf)))
      (nil? far) (assoc :far (number/ceil-to (* 3 (max distance diagonal (or near 0))) 2)))))

(defn- surroundings [{:keys [camera up stated]} plan]
  (Surroundings. (transform/vector3 (if (= :z up) [0 0 1] [0 1 0]))
                 (when (some camera [:eye :matrix :pose])
                   (transform/vector3 (:eye (camera/look-at (:camera (first (:passes plan)))
                                                            (:extent (:objects plan))))))
                 (some? (:cull stated))))

(defn seen-through
  "Returns the scene of `plan` with another `camera`, and the same projection, at one `level` of detail."
  [{:keys [scene passes]} camera level]
  (cond-> (assoc scene :camera camera)
    (::roles/level scene) (assoc ::roles/level (or level 0))
    ;; A camera from a file brings its projection.
    (:file (:camera scene)) (assoc :projection (:projection (first passes)))
    (:passes scene) (update :passes (partial mapv #(dissoc % :camera)))))

(defn of
  "Returns the :plan of `scene` with planes that do not depend on a camera, its Java :viewing and :surroundings,
  and the :settings that a report states. `distance` may be nil."
  [scene distance]
  (let [given (pipeline/plan scene)
        stated (update (first (passes/of (:scene given))) :camera #(or % {}))
        diagonal (diagonal given)
        farthest (or distance (* 2 diagonal))
        planes (missing-planes (:projection stated) diagonal farthest)
        plan (pipeline/plan (cond-> (update (:scene given) :projection merge planes)
                              ;; Positions are reported in the scene's own world.
                              (get-in given [:scene :arithmetic :origin]) (update :arithmetic dissoc :origin))
                            given)
        viewing (Viewing. (:draw-list plan) diagonal farthest (nil? (:near planes)))]
    {:plan plan
     :diagonal diagonal
     :viewing viewing
     :surroundings (surroundings stated plan)
     :settings (cond-> (array-map :format (get-in stated [:depth-buffer :format])
                         :near (.near viewing)
                         :far (.far viewing)
                         :distance (number/round-to (.distance viewing) 6)
                         :widest-gap (number/round-to (.gapAt viewing (.distance viewing)) 3)
                         :assumed (cond-> []
                                    (not (or (:preset stated) (get-in given [:scene :depth-buffer :format])))
                                    (conj :format)

                                    :always (into (filter (set (keys planes))) [:near :far])
                                    (nil? distance) (conj :distance)))
                 (:preset stated) (assoc :preset (:preset stated)))}))

(defn plan-of
  "Returns the plan that gave the scan `report` of `scene`."
  [report scene]
  (:plan (of (roles/at-level (file/as-scene scene) {:roles (contains? report :not-drawn)} :all)
             (get-in report [:settings :distance]))))

(defn near-for-gaps
  "Returns a near plane that keeps those of the `gaps` which only a stated near plane loses, and how many they are.
  A gap that even the assumed plane would lose is the model's fault. Returns nil if there are none."
  [{:keys [plan diagonal ^Viewing viewing]} gaps]
  (let [distance (.distance viewing)
        widest-gap (fn [near]
                     (let [{:keys [draw-list]} (pipeline/plan (assoc-in (:scene plan) [:projection :near] near) plan)]
                       (.gapAt (Viewing. draw-list diagonal distance true) distance)))
        farthest (assumed-near diagonal)
        movable? (and (some pos? gaps) (not (next (:passes plan))) (< 0 (.near viewing) farthest (.far viewing))
                      (not= :matrix (get-in plan [:passes 0 :projection :type])))]
    (when-let [honest (and movable? (seq (filter (partial < (widest-gap farthest)) gaps)))]
      (let [least (reduce min honest)
            nears (take-while #(< % farthest) (iterate #(number/ceil-to (* 1.5 %) 1) (.near viewing)))]
        {:near (or (first (filter #(< (* 1.1 (widest-gap %)) least) nears)) farthest)
         :overlaps (count honest)}))))
