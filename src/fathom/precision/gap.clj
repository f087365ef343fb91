(ns fathom.precision.gap
  "The settings that keep apart a surface at the distance `d` and another that is `gap` before it.

  A gap resolves when it is at least one step of the buffer. It is safe when it also outlasts rounding: see `safe-gap`.
  The searches look for the first, or with the `options` {:safe? true} for the second. Each gives nil if there is none."
  (:require
   [fathom.precision.model :as model]
   [fathom.rule :as rule])
  (:import
   (fathom.buffer DepthFormat)))

(set! *warn-on-reflection* true)

(def ^:private float32-allowance
  "What float32 transform and interpolation may put between two depths, as a share of their greatest term."
  (* 8 (Math/pow 2 -24)))

(defn- greatest-window-term
  "The greatest number that is rounded on the way to the window depth of `d`."
  [model d]
  (let [depth-range (.range (model/mapping model))]
    (if (= :zero-to-one (get-in model [:settings :projection :clip-range]))
      (max (.near depth-range) (model/window-depth model d))
      (.high depth-range))))

(defn- step [model d]
  (.step (model/mapping model) d (model/buffer model)))

(defn- coarsest-step
  "The step at `d`, but for floats that grow dense with distance, the coarsest of its sawtooth.
  Moving the near plane only slides the teeth along, which is luck and no cure."
  [model d]
  (if (model/dense-afar? model)
    (* (Math/pow 2 -23) (model/window-depth model d))
    (step model d)))

(defn- resolved [model d window-step]
  (.distanceOf (model/mapping model) window-step d))

(defn- safe [model d window-step]
  (let [mapping (model/mapping model)
        allowance (if (= :float32 (get-in model [:settings :arithmetic :precision])) float32-allowance 0.0)
        greatest-eye-term (if (.perspective mapping) d (max (abs (model/near model)) (abs (model/far model))))
        window-change (+ (* 2 window-step) (* allowance (greatest-window-term model d)))]
    (if (infinite? d)
      d
      (+ (.distanceOf mapping window-change d) (* allowance greatest-eye-term)))))

(defn safe-gap
  "The smallest gap at `d` that is safe: two steps of the buffer, and under :float32 arithmetic, room for its rounding.
  It holds for surfaces that face a camera near the origin. Steep or far-flung ones need more, which `check` finds."
  [scene d]
  (let [model (model/of scene)
        d (model/distance model 'distance d)]
    (safe model d (step model d))))

(def ^:private options-rule (rule/table {:safe? rule/boolean}))

(defn- criterion
  "A function of a model and a distance, which is true where `gap` is enough."
  [gap options step-at]
  (rule/positive ['gap] gap)
  (let [needed (if (:safe? (options-rule ['options] (or options {}))) safe resolved)]
    (fn [model d] (<= (needed model d (step-at model d)) gap))))

(defn- boundary
  "The last double on the way from `good` to `bad` that is `good?`, by bisection."
  [good? good bad]
  (let [bad (min (double bad) Double/MAX_VALUE)
        middle (+ (/ good 2.0) (/ bad 2.0))]
    (cond
      (or (== middle good) (== middle bad)) good
      (good? middle) (recur good? middle bad)
      :else (recur good? good middle))))

(defn nearest-near
  "The nearest near plane with which `gap` is enough at `d`. It is 0.0 if any above 0 will do, as with reversed floats."
  ([scene d gap] (nearest-near scene d gap nil))
  ([scene d gap options]
   (let [model (model/of scene)
         d (model/distance model 'distance d)
         enough? (criterion gap options coarsest-step)
         good? #(enough? (model/with-near model %) d)
         farthest (- d gap)
         nearest (if (model/positive-only? model) (* 1e-20 farthest) (- Float/MAX_VALUE))]
     (when (and (< nearest farthest) (<= d (model/far model)) (good? farthest))
       (if (and (pos? nearest) (good? nearest))
         0.0
         (boundary good? farthest nearest))))))

(defn fewest-bits
  "The fewest bits of fixed point, up to 32, with which `gap` is enough at `d`."
  ([scene d gap] (fewest-bits scene d gap nil))
  ([scene d gap options]
   (let [model (model/of scene)
         d (model/distance model 'distance d)
         enough? (criterion gap options step)]
     (when (and (model/between-planes? model d) (model/between-planes? model (- d gap)))
       (first (filter #(enough? (assoc model :format (DepthFormat/unorm %)) d) (range 1 33)))))))

(defn greatest-distance
  "The distance up to which `gap` is enough everywhere. It is the far plane if the gap never fails."
  ([scene gap] (greatest-distance scene gap nil))
  ([scene gap options]
   (let [model (model/of scene)
         good? (partial (criterion gap options step) model)
         [good [bad]] (split-with good? (model/peaks model))]
     (when (seq good)
       (if bad (boundary good? (last good) bad) (last good))))))
