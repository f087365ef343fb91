(ns fathom.pipeline.targets.light
  "Internal. A scene's :light as the scene of its map, and as the settings of its shader. See docs/shadows.md."
  {:no-doc true}
  (:require
   [fathom.pipeline.passes :as passes]
   [fathom.pipeline.preset :as preset]
   [fathom.pipeline.projection :as projection]
   [fathom.scene.schema :as schema]))

(defn- three-js? [scene]
  (= :three-js (:preset scene)))

(defn- complete
  "Returns the light of a checked `scene` with the defaults of its preset."
  [{{:keys [projection] :as light} :light :as scene}]
  (let [kind (or (:type projection) (when (some #(get projection %) [:fovy :fx :matrix]) (projection/implied-type projection)))
        parallel? (= :orthographic (or kind :orthographic))
        side (if (three-js? scene) 512 1024)]
    (-> {:viewport {:width side :height side} :projection (if parallel? {:type :orthographic ::projection/tight? true} {})
         :bias 0 :normal-bias 0 :radius 1 :shadows? true :filter (if (three-js? scene) :pcf :nearest)}
        (passes/override (when (and (three-js? scene) (not= :matrix kind))
                           {:projection (merge {:near 0.5 :far 500} (if parallel? {:left -5 :right 5 :bottom -5 :top 5} {:fovy 50}))}))
        (passes/override light)
        (assoc :spot? (not (or parallel? (= :matrix kind)))))))

(defn map-scene
  "Returns the scene that the light of a checked `scene` draws into its map."
  [{:keys [objects passes] :as scene}]
  (let [{:keys [shadows? cull] :as light} (complete scene)
        own (select-keys light [:camera :projection :viewport :depth-buffer :polygon-offset :arithmetic])]
    (-> (if (three-js? scene)
          (select-keys scene [:preset :cull :front-face])
          ;; A preset's planes are those of its camera.
          (update (preset/settings (assoc own :preset (:preset scene))) :projection dissoc :near :far))
        (merge (select-keys scene [:meshes :textures :up :fathom.pipeline.roles/level]))
        (passes/override own)
        (assoc :shading {:type :none}
               :objects (reduce into objects (keep :objects passes))
               ::casting {:cull cull})
        (cond-> (not shadows?) (assoc :viewport {:width 2 :height 2})))))

(defn lighting
  "Returns what the shader needs of the light of a checked `scene`. It stays the same while the light only moves."
  [scene]
  (let [{:keys [spot? shadows? viewport] :as light} (complete scene)]
    (cond-> (select-keys light [:bias :normal-bias :radius :shadows? :filter])
      (and (three-js? scene) (= :pcf (:filter light))) (assoc :filter :spiral)
      spot? (assoc :cone (if shadows? (mapv #(/ (viewport %) 2.0) [:width :height]) [1 1])))))

(defn on-surface
  "Returns the lighting of a surface in `state`, or nil if the light leaves it as it is."
  [{::keys [lighting] :keys [shading cull receives-shadow?] :as state}]
  (when (and lighting (= :lambert (:type shading)))
    (cond-> (assoc lighting :unturned? (and (three-js? state) (= :none cull)))
      (false? receives-shadow?) (assoc :shadows? false))))

(def ^:private camera-keys
  "What an object states for the camera's depth buffer, and not for the map."
  (conj (keys (dissoc schema/inherited :cull :front-face :wireframe? :line-width)) :color))

(defn as-caster
  "Returns the `state` of a surface as it is drawn into the map, if that is what the `inherited` state is for."
  [state {::keys [casting] :as inherited} unbounded? blends?]
  (if casting
    (-> (apply dissoc state camera-keys)
        (merge (select-keys inherited camera-keys))
        (assoc-in [:depth-func :write?] (:casts-shadow? state (not (or unbounded? blends?))))
        (assoc :cull (or (:cull casting) (:shadow-cull state)
                         (if (three-js? state) ({:back :front :front :back} (:cull state) :none) :none))))
    state))
