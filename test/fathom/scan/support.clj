(ns fathom.scan.support
  "What the tests of scan share."
  (:require
   [fathom.core :as fathom]
   [fathom.scan :as scan]
   [fathom.scan.setup :as setup]))

(defn quad
  "An object that is a rectangle `width` by `height`, facing +z, around a point."
  ([id position width height] (quad id position width height nil))
  ([id position width height more]
   (merge {:id id :mesh {:shape :quad} :transform {:translate position :scale [width height 1]}} more)))

(defn box
  ([id position size] (box id position size nil))
  ([id position size more]
   (merge {:id id :mesh {:shape :cube} :transform {:translate position :scale size}} more)))

(def wall (quad :wall [0 0 0] 4 3))
(def poster (quad :poster [0.5 0.25 0] 1 0.75))

(defn report
  ([objects] (report objects {}))
  ([objects settings] (scan/scan (assoc settings :objects objects) nil)))

(defn fights [report]
  (filterv #(= :z-fighting (:verdict %)) (:overlaps report)))

(defn pair [overlap]
  (hash-set (:front overlap) (:back overlap)))

(defn confirmed?
  "Returns true if a check through the camera of `overlap` sees its two parts fight. Where a third part in the same
  plane wins every pixel, check names each of the two with that one."
  [result {:keys [front back] :as overlap}]
  (let [checked (fathom/check (assoc (setup/seen-through (:plan result) (:camera overlap) (:level overlap)) :viewport {:width 320 :height 240}) {:advice? false})
        seen (into #{} (comp (filter :visible?) (map pair)) (:fights checked))]
    (boolean (and (= :z-fighting (:verdict checked))
                  (or (seen (pair overlap))
                      (some #(and (seen (hash-set % front)) (seen (hash-set % back))) (apply concat seen)))))))
