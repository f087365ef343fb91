(ns fathom.advice.arithmetic
  "Internal. Fixes to the way that vertices reach clip space."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.advice.buffer :refer [everywhere setting]]
   [fathom.advice.fights :as fights]
   [fathom.number :as number :refer [text]]
   [fathom.pipeline.transform :refer [vector3]]))

(set! *warn-on-reflection* true)

(defn- float32? [checked]
  (= :float32 (setting checked :arithmetic :precision)))

(defn far-from-origin?
  "Returns true when `fight` comes from its large coordinates, or would once the buffer could hold its gap."
  [{:keys [detail position gap] :as fight}]
  (let [distance (.length (vector3 position))]
    (and (fights/precision? fight)
         (or (= :far-from-origin detail)
             (and (< (* 100 (fights/farthest [fight])) distance) (< gap (Math/ulp (unchecked-float distance))))))))

(defn- distance-text [distance]
  (str (number/roughly distance) " from the origin"
       (when (<= 1000 distance) (str " (" (number/roughly (/ distance 1000)) " km, if the unit is a metre)"))))

(defn recentre
  "Proposes a round point near the fight as the origin. Coplanar faces stay coplanar there, whatever their rounding."
  [_search {:keys [fights] :as checked}]
  (when-let [{:keys [position] :as fight} (and (float32? checked)
                                               (not (setting checked :arithmetic :origin))
                                               (not-any? #(= :coplanar (:cause %)) fights)
                                               (first (filter far-from-origin? fights)))]
    (let [power (Math/floor (Math/log10 (max 1e-9 (fights/farthest [fight]))))
          grain (Math/pow 10 power)
          origin (mapv #(+ 0.0 (number/round-to (* grain (Math/rint (/ % grain))) 15)) position)]
      {:patch (everywhere checked [:arithmetic :origin] origin)
       :uproots? true
       :summary (str "Recentre the model, which is " (distance-text (.length (vector3 position)))
                     ". Subtract [" (str/join " " (map #(text % 15) origin))
                     "] from it and from the camera, before any coordinate is rounded to float32.")})))

(def ^:private formulas
  {:precomposed "(P V M) v" :separate "P (V (M v))" :view-projection "(P V) (M v)" :camera-relative "P (VM v)"})

(defn matrix-order
  "Proposes that every pass takes the arithmetic of the first, so that all of them round alike."
  [_search {{[leader & others] :passes} :plan}]
  (let [patch (into {} (for [{:keys [path arithmetic]} others
                             k [:matrices :precision]
                             :when (not= (arithmetic k) (get-in leader [:arithmetic k]))]
                         [(conj path :arithmetic k) (get-in leader [:arithmetic k])]))]
    (when (seq patch)
      {:patch patch
       :summary (str "Transform vertices in the same way in every pass, as " (formulas (:matrices (:arithmetic leader)))
                     ". Two orders of the matrices round differently, so one pass misses the other's depth.")})))

(defn- matrices [checked order summary]
  (when (and (float32? checked) (not-any? #{(setting checked :arithmetic :matrices)} [order :camera-relative]))
    {:patch (everywhere checked [:arithmetic :matrices] order) :summary summary}))

(defn separate-matrices [_search checked]
  (matrices checked :separate "Apply the projection matrix on its own, after the model and view matrices."))

(defn camera-relative [_search checked]
  (matrices checked :camera-relative "Multiply the view and model matrices in doubles, before they go to the GPU."))

(defn float64 [_search checked]
  (when (float32? checked)
    {:patch (everywhere checked [:arithmetic :precision] :float64)
     :summary "Transform vertices in doubles. That suits a software renderer; a GPU rounds them to float32 again."}))
