(ns fathom.pipeline.targets
  "Internal. A scene's :targets as frames. They are drawn first, in turn, and each into a buffer of its own."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.frame :as frame]
   [fathom.pipeline.objects :as objects]
   [fathom.pipeline.passes :as passes]
   [fathom.pipeline.targets.light :as light]
   [fathom.scene.schema :as schema]))

(defn- reads-target? [scene {:keys [texture]}]
  (and (map? texture) (:target (get (:textures scene) (some-> (:shared texture) schema/id-text) texture))))

(defn- without-inputs
  "Returns a `holder` of draw state without what may read the targets of `scene`. Any other stays the same value."
  [scene holder]
  (if (map? holder)
    (cond-> (dissoc holder :fragment)
      (reads-target? scene holder) (dissoc :texture)
      (map? (:parts holder)) (update :parts update-vals (partial without-inputs scene)))
    holder))

(defn- base
  "Returns what each partial scene is laid over."
  [{:keys [objects] :as scene}]
  (let [plain (mapv (partial without-inputs scene) objects)]
    (cond-> (dissoc scene :targets :passes :light :fragment)
      (not-every? true? (map identical? objects plain)) (assoc :objects plain))))

(defn- up-to-date?
  "Returns true unless something that `plan` was drawn from has changed in place."
  [{:keys [objects targets target-scenes target-lists]}]
  (and (objects/up-to-date? objects)
       (every? (fn [[k frame]]
                 (and (identical? (target-lists k) (.drawList (frame/pixels frame)))
                      (or (not (target-scenes k)) (up-to-date? (frame/plan frame)))))
               targets)))

(defn- drawn [target-name scene previous rasterizer]
  (let [old-scene (get-in previous [:target-scenes target-name])
        old (when old-scene (get-in previous [:targets target-name]))]
    (try
      (cond
        (nil? old) (frame/draw-with scene (or rasterizer (frame/rasterizer nil)))
        (and (= scene (:scene (frame/plan old))) (up-to-date? (frame/plan old))) old
        :else (frame/draw! old scene))
      (catch clojure.lang.ExceptionInfo e
        (throw (if (error/bad-input? e)
                 (ex-info (str (if (::light/casting scene) "In the :light" (str "In the target " (error/brief target-name))) ": " (ex-message e)) (ex-data e) e)
                 e))))))

(defn of
  "Returns the :targets of a checked `scene` as frames, the :target-scenes that were drawn, their :target-sources, and
  the :target-lists that the frames show.
  A frame of the `previous` plan is drawn again, or is kept if its scene is the same value."
  [scene previous rasterizer]
  (when (and (:light scene) (:light (:targets scene)))
    (error/fail! "[:targets :light] has the name that the map of the scene's :light gets. Give it another."))
  (let [under (delay (base scene))
        scenes (into {} (for [[k target] (:targets scene), :when (map? target)] [k (passes/override @under target)]))
        scenes (cond-> scenes (:light scene) (assoc :light (light/map-scene scene)))
        frames (reduce-kv #(assoc %1 %2 (drawn %2 %3 previous rasterizer)) (:targets scene) scenes)]
    ;; A shader's loop is compiled to faster code if it never has to make one.
    (run! frame/sampler (vals frames))
    {:targets frames
     ::light/lighting (when (:light scene) (light/lighting scene))
     :target-scenes scenes
     :target-sources (mapcat (comp :sources frame/plan) (vals frames))
     :target-lists (update-vals frames #(.drawList (frame/pixels %)))}))
