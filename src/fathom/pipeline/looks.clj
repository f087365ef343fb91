(ns fathom.pipeline.looks
  "Internal. What a part really looks like, and how much it hides: its file's material under what the scene states."
  {:no-doc true}
  (:require
   [fathom.pipeline.cached :as cached])
  (:import
   (fathom.draw.state Alpha)
   (fathom.mesh Emission Material Material$AlphaMode Material$Builder Material$Finish Material$UvMap Mesh Srgb Texture)))

(set! *warn-on-reflection* true)

(defn alpha
  "Returns the Alpha of a part that has `material` and is painted with `texture`, under the keys of `state`."
  ^Alpha [{:keys [opacity alpha-cutoff blend?]} material ^Texture texture]
  (let [own (cond-> (Alpha/of material) opacity (.withOpacity (double opacity)))
        cutoff (double (or alpha-cutoff (.cutoff own)))
        blends? (if (some? blend?) blend? (.blends own))]
    (if (or blends? (pos? cutoff))
      (Alpha. (.opacity own) (when (some-> texture .hasAlpha) texture) true cutoff (boolean blends?))
      Alpha/OPAQUE)))

(defn- ->emission [color]
  (Emission/of (double-array (map #(Srgb/decode (double %)) color)) nil Material$UvMap/IDENTITY))

(defn- build [{:keys [^Material base color texture ^Alpha alpha unlit?]
               {:keys [name emission metallic roughness unread]} :material}]
  (let [finish (.finish base)
        mode (cond
               (.blends alpha) Material$AlphaMode/BLEND
               (.masks alpha) Material$AlphaMode/MASK
               :else Material$AlphaMode/OPAQUE)
        builder (-> (Material$Builder. (or name (.name base) ""))
                    (.color (if color (float-array color) (.color base)))
                    (.texture texture (.uvMap base))
                    (.sides (.sides base))
                    (.alpha mode (.opacity alpha) (.cutoff alpha))
                    (.emission (if emission (->emission emission) (.emission base)))
                    (.finish (Material$Finish. (double (or metallic (.metallic finish)))
                                               (double (or roughness (.roughness finish)))
                                               (or unlit? (.unlit finish)))))]
    (doseq [phrase (concat (.unread base) unread)]
      (.unread builder phrase))
    (.build builder)))

(def ^:private shared-material (cached/weakly build))

(defn of
  "Returns a map with the :material of `part` in `state`. It is nil where the scene says how the part is painted,
  and Material/NONE, whose looks are unknown, where only the palette does.
  Parts that state the same :material get the same object, for as long as one of these maps lives."
  [{:keys [color material shading] :as state} {base :material ^Mesh mesh :mesh} texture alpha]
  (cond
    material (let [stated {:base (or base Material/NONE) :color (or color (:color material)) :texture texture
                           :alpha alpha :material material :unlit? (= :unlit (:type shading))}]
               {:stated stated :material (shared-material stated)})
    (or color (:texture state)) nil
    base {:material base}
    (nil? (.colors mesh)) {:material Material/NONE}))
