(ns fathom.pipeline.camera
  "Internal. The :camera stage: from the world to eye space, which looks down -z."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.number :as number]
   [fathom.pipeline.meshes :as meshes]
   [fathom.pipeline.transform :as transform :refer [vector3 xyz]]
   [fathom.pipeline.viewport :as viewport]
   [fathom.rule :as rule]
   [fathom.scene.cache :as cache])
  (:import
   (fathom.draw Extent)
   (fathom.mesh Camera)
   (org.joml Matrix4d Vector3d)))

(set! *warn-on-reflection* true)

(defn- find-camera ^Camera [{:keys [file name]}]
  (let [cameras (.cameras (cache/model file))]
    (when (empty? cameras)
      (rule/refuse! [:camera :file] file ", which holds no camera."))
    (or (first (filter #(or (nil? name) (= (error/printable name) (.name ^Camera %))) cameras))
        (rule/refuse! [:camera :name] name ". " (error/suggestion name (map (memfn ^Camera name) cameras))))))

(defn- widened
  "Returns `lens` with the viewport's `aspect` and all of its own view, so that it is neither cropped nor stretched."
  [{:keys [fovy left right bottom top] :as lens} aspect]
  (if fovy
    (let [excess (/ (:aspect lens aspect) aspect)
          half-tangent (StrictMath/tan (/ (Math/toRadians fovy) 2))]
      (cond-> (dissoc lens :aspect)
        (< 1 excess) (assoc :fovy (Math/toDegrees (* 2 (StrictMath/atan (* excess half-tangent)))))))
    (let [excess (if (== bottom top) 0.0 (abs (/ (- right left) (- top bottom) aspect)))]
      (cond
        (< 1 excess) (assoc lens :bottom (* excess bottom) :top (* excess top))
        (< 0 excess) (assoc lens :left (/ left excess) :right (/ right excess))
        :else lens))))

(defn from-file
  "Returns `settings` with a model file's camera spelt out. Its projection gives way to the scene's own keys."
  [{:keys [camera projection viewport] :as settings}]
  (if-not (:file camera)
    settings
    (let [found (find-camera camera)
          {:keys [width height]} (viewport/complete viewport)
          lens (-> (into {} (.projection found))
                   (update-keys keyword)
                   (widened (or (:aspect projection) (/ (double width) height)))
                   (assoc :type (keyword (.type found))))
          turn (meshes/upright-turn (:file camera) nil (:up settings))
          pose (transform/matrix [{:matrix (vec (.pose found))} {:rotate [turn 0 0]}])
          own (dissoc camera :file :name)]
      (assoc settings
             :camera (if (empty? own) {:pose (vec (.get pose (double-array 16)))} own)
             :projection (if (:matrix projection) projection (merge lens projection))))))

(defn- parallel? [^Vector3d a ^Vector3d b]
  (<= (.length (.cross a b (Vector3d.))) (* 1e-9 (.length a) (.length b))))

(defn- framing-eye
  "An eye a little above and to the right, just far enough from `target` to see all of `extent`
  beyond `near`."
  [^Extent extent target up {[tan-x tan-y] :half-tangents :keys [near]}]
  (let [upward (.normalize (vector3 up))
        front (vector3 (if (> (abs (.z upward)) 0.9) [0 -1 0] [0 0 1]))
        back (-> (.cross upward front (Vector3d.)) (.mul 0.35) (.fma 0.35 upward) (.add front) .normalize)
        view (.lookAlong (Matrix4d.) (.negate back (Vector3d.)) upward)
        distance (->> (range 8)
                      (map #(.transformPosition view (.sub (.corner extent %) (vector3 target))))
                      (map (fn [^Vector3d corner]
                             (max (* 1.2 (.length corner))
                                  (if near (+ (.length corner) near) 0.0)
                                  (+ (.z corner) (/ (abs (.x corner)) tan-x))
                                  (+ (.z corner) (/ (abs (.y corner)) tan-y)))))
                      (reduce max))]
    (xyz (.fma (vector3 target) (if (pos? distance) (* 1.02 distance) 1.0) back))))

(defn- complete-look-at [{:keys [eye target up]} scene-up ^Extent extent lens]
  (let [usual-up (if (= :z scene-up) [0 0 1] [0 1 0])
        _ (when (and up (every? zero? up))
            (rule/refuse! [:camera :up] up ". It must be a direction, such as " usual-up "."))
        target (or target (if (or eye (.isEmpty extent)) [0 0 0] (xyz (.centre extent))))
        framed? (nil? eye)
        eye (or eye (framing-eye extent target (or up usual-up) lens))
        forward (.sub (vector3 target) (vector3 eye))]
    (when (and framed? (not (< 0 (.length forward) ##Inf)))
      (error/fail! "The objects are too large, or too small for their distance from the origin, to be framed."
                   " Give [:camera :eye]."))
    (when-not (< (.length forward) ##Inf)
      (rule/refuse! [:camera :eye] eye ", too far from the :target. They must be less than 1e154 apart."))
    (when (zero? (.length forward))
      (rule/refuse! [:camera :eye] eye ", and so is the :target. They must be apart."))
    (when (and up (parallel? forward (vector3 up)))
      (rule/refuse! [:camera :up] up ", along the line from :eye to :target. It must point across that line."))
    {:eye eye
     :target target
     :up (or up (first (remove #(parallel? forward (vector3 %)) [usual-up [0 1 0] [0 0 -1]])))}))

(defn complete
  "`camera` with its defaults. Without an :eye it frames `extent`, in a `lens` that has these
  :half-tangents and perhaps a :near plane to stay clear of."
  [camera scene-up extent lens]
  (when (< 1 (count (filter identity [(some #(get camera %) [:eye :target :up]) (:matrix camera) (:pose camera)])))
    (rule/refuse! [:camera] camera ". Give :eye, :target and :up; or :matrix; or :pose."))
  (cond
    (:name camera) (rule/refuse! [:camera] camera ". A :name needs a :file to look in.")
    (:matrix camera) camera
    (:pose camera) (merge {:convention :opengl} camera)
    :else (complete-look-at camera scene-up extent lens)))

(defn- given-matrix ^Matrix4d [camera k]
  (let [numbers (get camera k)
        matrix (transform/require-affine (transform/from-numbers numbers) [:camera k] numbers)]
    (when (zero? (.determinant3x3 matrix))
      (rule/refuse! [:camera k] numbers ", which is singular. It must have an inverse."))
    matrix))

(defn ->view
  "The view matrix of a complete `camera`."
  ^Matrix4d [{:keys [eye target up matrix pose convention] :as camera}]
  (cond
    ;; OpenCV's camera looks down +z with y down: half a turn about x from OpenGL's.
    matrix (cond-> (given-matrix camera :matrix) (= :opencv convention) (.scaleLocal 1.0 -1.0 -1.0))
    pose (.invertAffine (cond-> (given-matrix camera :pose) (= :opencv convention) (.scale 1.0 -1.0 -1.0)))
    :else (.setLookAt (Matrix4d.) (vector3 eye) (vector3 target) (vector3 up))))

(defn warnings
  "Returns a sentence on a :pose that is no rigid motion. The rounding of a file's decimals passes."
  [{:keys [pose]}]
  (when-let [^Matrix4d matrix (some->> pose (rule/matrix [:camera :pose]) transform/from-numbers)]
    (let [scales (xyz (.getScale matrix (Vector3d.)))]
      (cond
        (some #(< 1e-3 (abs (dec %))) scales)
        [(str "[:camera :pose] has a scale of " (number/text (apply max-key #(abs (dec %)) scales) 4)
              ", which divides every distance. A pose only turns and moves the camera.")]

        (neg? (.determinant3x3 matrix))
        ["[:camera :pose] is a mirror image, and so is the picture. Check the signs of its axes."]))))

(defn look-at
  "A complete `camera` as :eye, :target and :up. A matrix has no target, so it gets one level with `extent`."
  [camera ^Extent extent]
  (if (:eye camera)
    camera
    (let [view (->view camera)
          pose (.invertAffine view (Matrix4d.))
          ahead (- (.z (.transformPosition view (.centre extent))))]
      {:eye (xyz (.transformPosition pose (Vector3d.)))
       :target (xyz (.transformPosition pose (vector3 [0 0 (- (if (pos? ahead) ahead 1.0))])))
       :up (xyz (.transformDirection pose (vector3 [0 1 0])))})))
