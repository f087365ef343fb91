(ns fathom.scan.setup
  "Internal. The planes and the distance that a scan works with: the scene's own, or those that it assumes."
  {:no-doc true}
  (:require
   [fathom.number :as number]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.passes :as passes]
   [fathom.pipeline.transform :as transform])
  (:import
   (fathom.draw Extent)
   (fathom.scan.exposure Surroundings)
   (fathom.scan.overlap Viewing)))

(set! *warn-on-reflection* true)

(defn- diagonal [{{:keys [^Extent extent]} :objects}]
  (if (and (not (.isEmpty extent)) (< 0 (.size extent) ##Inf)) (.size extent) 1.0))

(defn- missing-planes
  "Returns the :near and the :far that `projection` lacks."
  [{:keys [type near far]} diagonal distance]
  (when-not (= :matrix type)
    (cond-> {}
      (nil? near) (assoc :near (min 0.1 (number/round-to (/ diagonal 100) 6) (if (some-> far pos?) (/ far 100) 0.1)))
      (nil? far) (assoc :far (number/ceil-to (* 3 (max distance diagonal (or near 0))) 2)))))

(defn- surroundings [{:keys [camera up stated]} plan]
  (Surroundings. (transform/vector3 (if (= :z up) [0 0 1] [0 1 0]))
                 (when (some camera [:eye :matrix :pose])
                   (transform/vector3 (:eye (camera/look-at (:camera (first (:passes plan)))
                                                            (:extent (:objects plan))))))
                 (some? (:cull stated))))

(defn seen-through
  "Returns the scene of `plan` with another `camera`, and the same projection."
  [{:keys [scene passes]} camera]
  (cond-> (assoc scene :camera camera)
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
        viewing (Viewing. (:draw-list plan) diagonal farthest)]
    {:plan plan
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
