(ns fathom.pipeline.slices
  "Internal. Cuts a scene that is too deep for one buffer into passes."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.depth :as depth]
   [fathom.pipeline.projection :as projection]
   [fathom.rule :as rule]))

(set! *warn-on-reflection* true)

(defn- overlap
  "The factor by which a slice of this `ratio` reaches into the one behind it.

  The last steps before a far plane round to the clear value and fail the test, which would leave a crack.
  With the plane 1 / (1 - e ratio) times as far as the slice's end, that end is a share e of window depth short of it."
  [{:keys [depth-buffer depth-range]} ratio]
  (let [span (depth/->range depth-range)
        steps (/ (* 2 (max (.step (depth/->format depth-buffer) 1.0) (Math/ulp (float 1))))
                 (max 1e-9 (- (.high span) (.low span))))]
    (max 1.001 (/ (max 1e-9 (- 1 (* steps ratio)))))))

(defn- farthest [scene camera near]
  (let [depths (.eyeDepths (pipeline/extent scene) (camera/->view camera) 1.0)]
    (max (* 2.0 near) (* 1.1 (or (second depths) 0.0)))))

(defn passes
  "The :passes that draw `scene` from far to near, in ceil(ln(far / near) / ln ratio) slices of equal ratio."
  [scene ratio]
  ((rule/where #(and (rule/finite? %) (<= 2 %)) "a number, 2 or more") ['ratio] ratio)
  (let [{:keys [camera] {:keys [type near far] :as lens} :projection :as settings} (pipeline/settings scene)]
    (when (or (#{:orthographic :matrix} type) (seq (:passes scene)))
      (error/fail! "Only a scene with a :perspective, :frustum or :pinhole projection and no :passes can be sliced."))
    (let [far (if (infinite? far) (farthest scene camera near) far)
          log-span (StrictMath/log (/ (double far) near))
          slices (max 1 (long (Math/ceil (- (/ log-span (StrictMath/log ratio)) 1e-9))))
          plane #(* near (StrictMath/exp (/ (* log-span %) slices)))
          reach (overlap settings (/ (plane 1) near))]
      (vec (for [index (reverse (range slices))]
             {:projection (projection/planes-patch lens (plane index) (min far (* reach (plane (inc index)))))
              :clear-depth? true})))))
