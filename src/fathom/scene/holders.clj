(ns fathom.scene.holders
  "Internal. The maps in a scene that can hold draw state, so that a change can reach every one that states a key."
  {:no-doc true}
  (:require
   [fathom.scene.patch :as patch]
   [fathom.scene.schema :as schema]))

(def mirrored-compare
  {:less :greater :lequal :gequal :greater :less :gequal :lequal})

(defn- object-holders [pass-path objects]
  (for [[index object] (map-indexed vector objects)
        :let [path (conj pass-path :objects (patch/object-id index object))]
        holder (cons [path object] (for [[part own] (:parts object)] [(conj path :parts part) own]))]
    holder))

(defn of
  "A map from the patch path of `scene` itself, and of each of its passes, objects and parts, to what it states."
  [scene]
  (let [scene (schema/scene [] scene)
        passes (cons [[] scene] (map-indexed (fn [index pass] [[:passes index] pass]) (:passes scene)))]
    (into {} (mapcat (fn [[path pass]] (cons [path pass] (object-holders path (:objects pass))))) passes)))

(defn restated
  "The patch that applies `f` to the value at `ks` in each of `holders` that states one."
  [holders ks f]
  (into {} (for [[path holder] holders
                 :let [value (get-in holder ks)]
                 :when (some? value)]
             [(into path ks) (f value)])))

(defn innermost
  "The path of `ks` in the first holder among `paths` that states it, or else at the scene's top level."
  [holders paths ks]
  (into (or (first (filter #(some? (get-in (holders %) ks)) paths)) []) ks))
