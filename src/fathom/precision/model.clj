(ns fathom.precision.model
  "Internal. The analysis, on the DepthMapping and DepthFormat that the rasterizer uses.
  A model is made once for a scene, so that a chart or a search does not check the scene at each sample."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline :as pipeline]
   [fathom.rule :as rule])
  (:import
   (fathom.buffer DepthFormat DepthMapping DepthRange Encoding)
   (fathom.draw.state Projection)))

(set! *warn-on-reflection* true)

(defn of
  "The model of `scene`: see fathom.pipeline/depth-model."
  [scene]
  (error/translating (pipeline/depth-model scene)))

(defn mapping ^DepthMapping [model] (:mapping model))
(defn buffer ^DepthFormat [model] (:format model))
(defn near [model] (.near (mapping model)))
(defn far [model] (.far (mapping model)))

(defn depth-keys
  "A scene with the depths of `model` and a plain lens, whose planes can be patched whatever gave them."
  [{:keys [settings] :as model}]
  (assoc (select-keys settings [:depth-buffer :depth-range :arithmetic])
         :projection {:type (if (.perspective (mapping model)) :perspective :orthographic)
                      :near (near model)
                      :far (far model)
                      :reversed? (.reversed (mapping model))
                      :clip-range (get-in settings [:projection :clip-range])}))

(defn with-near
  "`model` with its near plane moved to `d`. Only the depths follow, and not the size of a pixel."
  [model d]
  (let [own (mapping model)]
    (assoc model
      :mapping (DepthMapping. (.perspective own) d (.far own) (.reversed own) (.encoding own) (.range own)))))

(defn hyperbolic?
  "Returns true where window depth follows 1 / distance."
  [model]
  (and (.perspective (mapping model)) (= Encoding/PROJECTIVE (.encoding (mapping model)))))

(defn oblique?
  "Returns true where the near plane is tilted."
  [model]
  (.isOblique ^Projection (:projection model)))

(defn dense-afar?
  "Returns true for a float buffer whose depth falls with distance, toward where floats are dense."
  [model]
  (and (.floating (buffer model)) (not (.increasing (mapping model)))))

(defn positive-only?
  "Returns true where only a distance above 0 has a depth."
  [model]
  (or (.perspective (mapping model)) (.isLog (.encoding (mapping model)))))

(defn distance
  "`d` as a double, once it is known to be a distance that has a depth. `label` names it in a message."
  [model label d]
  (double (cond
            (and (= ##Inf d) (hyperbolic? model)) d
            (positive-only? model) (rule/positive [label] d)
            :else (rule/number [label] d))))

(defn check-range!
  "Throws if the depth range of `model` is a single value."
  [model]
  (let [depth-range (.range (mapping model))]
    (when (== (.near depth-range) (.far depth-range))
      (rule/refuse! [:depth-range] (get-in model [:settings :depth-range])
                    ", so every distance has the same depth. Its :near and :far must differ, within 0 to 1."))))

(defn between-planes? [model d]
  (<= (near model) d (far model)))

(defn clamp
  "The distance between the planes that is closest to `d`."
  [model d]
  (max (near model) (min (far model) (double d))))

(defn window-depth [model d]
  (.windowDepth (mapping model) (if (get-in model [:settings :projection :clamp?]) (clamp model d) d)))

(defn code
  "The unsigned code of `d`, or of the plane that it lies beyond."
  [model d]
  (let [window-depth (.windowDepth (mapping model) (clamp model d))]
    (Integer/toUnsignedLong (.code (buffer model) (max 0.0 (min 1.0 window-depth))))))

(defn share
  "The share of the depth range between the near plane and `d`."
  [model d]
  (let [own (mapping model)]
    (.windowDepth (DepthMapping. (.perspective own) (.near own) (.far own) false (.encoding own) DepthRange/FULL)
                  (clamp model d))))

(defn resolution [model d]
  (.resolution (mapping model) d (buffer model)))

(defn first-order
  "One step over the slope of the mapping at `d`."
  [model d]
  ;; Over so small a change the mapping is its own tangent.
  (let [change 1e-100]
    (* (.distanceOf (mapping model) change d) (/ (.step (mapping model) d (buffer model)) change))))

(defn peaks
  "Distances from the near plane to the far one, between which the resolution has no peak.
  In fixed point those two are all. A float's step changes at each power of two, so there is one just before each."
  [model]
  (let [depth-range (.range (mapping model))
        just-before (if (.increasing (mapping model)) (- 1 1e-6) (+ 1 1e-6))
        edges (when (.floating (buffer model))
                (->> (iterate #(/ % 2.0) 0.5)
                     (take 126)
                     (filter #(< (.low depth-range) % (.high depth-range)))
                     (map #(clamp model (.eyeDepth (mapping model) (* just-before %))))
                     sort))]
    (concat [(near model)] edges [(far model)])))

(defn worst
  "The greatest value between the planes of `measure`, which is `resolution` or `first-order`."
  [model measure]
  (if (infinite? (far model))
    ##Inf
    (reduce max (map #(measure model %) (peaks model)))))

(defn pixel-size
  "The height of a pixel at `d`."
  [model d]
  (let [matrix (.matrix ^Projection (:projection model))
        clip-w (if (.perspective (mapping model)) (* d (- (.m23 matrix))) (.m33 matrix))]
    (/ (* 2.0 clip-w) (abs (.m11 matrix)) (get-in model [:settings :viewport :height]))))

(defn geometrically
  "`intervals` + 1 distances from `from` to `to`, each the same multiple of the one before."
  [from to intervals]
  (conj (mapv #(* from (Math/pow (/ (double to) from) (/ (double %) intervals))) (range intervals)) to))

(defn farthest-shown
  "The far plane, or for an infinite one, a distance at which tables and charts stop."
  [model]
  (if (infinite? (far model)) (* 1e6 (near model)) (far model)))

(defn span
  "The [least greatest] distances that a log axis shows: the planes, made positive and finite."
  [model]
  (let [greatest (farthest-shown model)]
    (when-not (pos? greatest)
      (error/fail! "The far plane is at " greatest ", so there is no distance before the eye to chart."))
    [(if (pos? (near model)) (near model) (/ greatest 1e3)) greatest]))
