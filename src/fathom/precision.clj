(ns fathom.precision
  "How fine the depth buffer is at each distance, from the mapping that the rasterizer uses.

  A scene here needs only its depth keys: {:projection {:near 0.1 :far 2000} :depth-buffer {:format :unorm16}}.
  A distance `d` is along the view axis. See docs/precision.md, and for more:

  fathom.precision.gap      what it takes to keep two surfaces apart
  fathom.precision.measure  ties and swaps under float32 arithmetic
  fathom.precision.chart    charts"
  (:require
   [fathom.precision.model :as model]
   [fathom.rule :as rule]))

(set! *warn-on-reflection* true)

(defn- at
  "Calls `f` with the model of `scene` and the distance `d`."
  [f scene d]
  (let [model (model/of scene)]
    (f model (model/distance model 'distance d))))

(defn window-depth
  "The window depth of the distance `d`, not yet quantised. Beyond a plane it leaves the depth range, unless clamped."
  [scene d]
  (at model/window-depth scene d))

(defn- invert [model z]
  (let [mapping (model/mapping model)
        depth-range (.range mapping)
        d (.eyeDepth mapping (double z))]
    (model/check-range! model)
    (when (and (infinite? d) (not (<= (.low depth-range) z (.high depth-range))))
      (rule/refuse! ['window-depth] z ", which no distance has. The depth range is from " (.low depth-range)
                    " to " (.high depth-range) "."))
    d))

(defn eye-depth
  "The distance that has the window depth `z`."
  [scene z]
  (invert (model/of scene) (rule/number ['window-depth] z)))

(defn code
  "The whole number that the buffer stores for `d`, or nil where it is clipped. For :float32 it is the bit pattern."
  [scene d]
  (at #(when (or (model/between-planes? %1 %2) (get-in %1 [:settings :projection :clamp?]))
         (model/code %1 %2))
      scene d))

(defn eye-depth-of-code
  "The distance that the whole number `stored` stands for."
  [scene stored]
  (let [model (model/of scene)
        buffer (model/buffer model)
        checked ((rule/whole 0 (Integer/toUnsignedLong (.code buffer 1.0))) ['code] stored)]
    (invert model (.windowDepth buffer (unchecked-int checked)))))

(defn resolution
  "How far a surface at `d` must move toward the eye to change its stored value by one step."
  [scene d]
  (at model/resolution scene d))

(defn- crude-worst-case [model]
  (let [mapping (model/mapping model)
        buffer (model/buffer model)
        far (model/far model)]
    ;; It takes the far plane for the worst place, which it is not where floats grow dense there.
    (when (and (model/hyperbolic? model) (not (model/dense-afar? model)))
      (/ (* (.step mapping far buffer) far far)
         (* (model/near model) (- (.high (.range mapping)) (.low (.range mapping))))))))

(defn estimates
  "The :exact resolution at `d`, beside the estimates that books give. With e for one step of window depth:

  :first-order       e over the mapping's slope; in perspective, e d^2 (f - n) / (f n)
  :worst-case        the coarsest resolution between the planes
  :crude-worst-case  e f^2 / n, or nil for a set-up to which that does not apply"
  [scene d]
  (at (fn [model d]
        {:exact (model/resolution model d)
         :first-order (model/first-order model d)
         :worst-case (model/worst model model/resolution)
         :crude-worst-case (crude-worst-case model)})
      scene d))

(defn bits-lost
  "How many bits coarser the buffer is at its worst than evenly spaced codes would be.
  For fixed point in perspective, that is log2(far / near)."
  [scene]
  (let [model (model/of scene)
        even-step (/ (- (model/far model) (model/near model)) (.scale (model/buffer model)))]
    (if (infinite? even-step)
      ##Inf
      (/ (Math/log (/ (double (model/worst model model/first-order)) even-step)) (Math/log 2.0)))))

(defn codes-between
  "How many steps lie between the values stored for the distances `from` and `to`: 0 when they tie."
  [scene from to]
  (let [model (model/of scene)]
    (abs (- (model/code model (model/distance model 'from from))
            (model/code model (model/distance model 'to to))))))

(defn range-used
  "The share of the depth range, from 0 to 1, that is spent between the near plane and `d`."
  [scene d]
  (at model/share scene d))

(defn step-in-pixels
  "The resolution at `d` over a pixel's height there. Above 1, the buffer is coarser than the picture."
  [scene d]
  (at #(/ (model/resolution %1 %2) (model/pixel-size %1 %2)) scene d))
