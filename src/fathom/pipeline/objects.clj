(ns fathom.pipeline.objects
  "Internal. The objects of a scene's passes as Java draws, one for each part of each mesh."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.depth :as depth]
   [fathom.pipeline.looks :as looks]
   [fathom.pipeline.material :as material]
   [fathom.pipeline.meshes :as meshes]
   [fathom.pipeline.passes :as passes]
   [fathom.pipeline.roles :as roles]
   [fathom.pipeline.targets.light :as light]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.patch :as patch]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.draw Draw Draw$Faces Draws Extent)
   (fathom.draw.state Alpha Cull)
   (fathom.mesh Material Material$Sides Model)
   (java.util IdentityHashMap)
   (org.joml Matrix4d)))

(set! *warn-on-reflection* true)

(def ^:private inherited-keys
  (conj (keys schema/inherited) :up :background :objects-path :stated :meshes :textures :targets :preset ::roles/level
        ::light/casting ::light/lighting))

(defn- inherited-by-objects [pass]
  (assoc (select-keys pass inherited-keys) :depth-buffer (select-keys (:depth-buffer pass) [:offset-in-shader? :encoding :log-curve])))

(defn- check-part-names! [path overrides parts]
  (when-let [unknown (first (remove (set (map :name parts)) (keys overrides)))]
    (error/fail! (error/brief (conj path :parts unknown)) " names no part of the mesh. "
                 (when (:name (first parts)) (error/suggestion unknown (map :name parts))))))

(defn- viewer-cull [^Material material]
  (when material
    ({Material$Sides/FRONT :back Material$Sides/BOTH :none} (.sides material))))

(defn- as-a-viewer-draws
  "Returns `state` with the culling of the part's `material`, and with no depth write if its `alpha` blends.
  What the scene or any of the `holders` states wins."
  [{:keys [stated] :as state} holders material ^Alpha alpha]
  (let [cull (when-not (or (some :cull (cons stated holders)) (= :depth-camera (:preset state))) (viewer-cull material))
        asks-write? (or (:write? stated) (some (comp :write? :depth-func) holders))]
    (cond-> state
      cull (assoc :cull cull :front-face (:front-face state :mesh))
      (and (.blends alpha) (not asks-write?)) (assoc-in [:depth-func :write?] false))))

(defn- object-surfaces
  "A surface for each part of `object`: its :name in reports, its :path in patches, its :state and its :part."
  [{:keys [objects-path] :as inherited} read-model index object]
  (let [id (patch/object-id index object)
        path (conj objects-path id)
        overrides (some-> (:parts object) (update-keys error/printable))
        parts (meshes/parts (conj path :mesh) (:mesh object) inherited read-model)
        object-state (passes/override inherited (dissoc object :mesh :parts :transform))
        placed (transform/matrix (conj path :transform) (:transform object))
        ;; Without ids, the first objects of two passes are still two objects.
        label (if (or (:id object) (= [:objects] objects-path)) id (str "pass " (second objects-path) " object " id))]
    (check-part-names! path overrides parts)
    (for [{part-name :name :as part} parts
          :let [own (get overrides part-name)
                part-path (conj path :parts part-name)
                as-part? (or (and part-name (next parts)) own)
                path (if as-part? part-path path)
                state (cond-> (passes/override object-state own)
                        (:unbounded? part) (assoc :check? false)
                        (= :depth-camera (:preset inherited)) (update :blend? boolean))
                casting? (::light/casting inherited)
                ;; A map is drawn before the targets that a texture may show.
                state (cond-> state (and casting? (map? (:texture state)) (:target (:texture state))) (dissoc :texture))
                texture (material/texture path state part)
                alpha (looks/alpha state (:material part) texture)
                blends? (and (.blends ^Alpha alpha) (not= :three-js (:preset state)))
                placement (transform/product placed (some->> (:transform own)
                                                             (transform/matrix (conj part-path :transform))))
                model (transform/product placement (:matrix part))]]
      {:name (if (and part-name (next parts)) (str (schema/id-text label) "/" part-name) label)
       :object label
       :path path
       :state (light/as-caster (as-a-viewer-draws state [object own] (:material part) alpha) inherited (:unbounded? part) blends?)
       :part part
       :versions (mapv (juxt identity material/version) (material/changeable state))
       :texture texture
       :alpha alpha
       :looks (looks/of state part texture alpha)
       :transform (if as-part? (:transform own) (:transform object))
       :parent (when as-part? placed)
       :model model
       ;; A reader has already rewound the parts that their own file mirrors.
       :mirrored? (neg? (.determinant3x3 ^Matrix4d (if (:model part) placement model)))})))

(defn- ->faces [{:keys [cull front-face wireframe? line-width]} mirrored?]
  (let [turned? (and mirrored? (= :mesh front-face))
        on-screen (if turned? ({:back :front :front :back} cull cull) cull)]
    (Draw$Faces. (Cull/valueOf (depth/enum-name on-screen)) (boolean wireframe?) (or line-width 1) (boolean turned?))))

(defn- ->draw [index palette-index {:keys [name path state part model texture alpha looks mirrored?]}]
  (-> (Draw/of index (:mesh part) model (depth/->state state) (->faces state mirrored?)
               (material/->java path name state part texture palette-index))
      (.withAlpha alpha)
      (.withMaterial (:material looks))))

(defn- with-draw
  "`surface` with the :draw numbered `index`. One that it has from an earlier frame is kept while it is right."
  [palette index {:keys [numbers] :as surface}]
  (let [palette-index (palette (:name surface))]
    (if (= numbers [index palette-index])
      surface
      (assoc surface :numbers [index palette-index] :draw (->draw index palette-index surface)))))

(defn- current?
  "Returns true unless one of the `versions`, each a source and its version, is out of date."
  [versions]
  (every? (fn [[source version]] (identical? version (material/version source))) versions))

(defn up-to-date?
  "Returns true unless a var, a frame or an image has changed since the `objects` were compiled."
  [objects]
  (current? (:versions objects)))

(defn- pass-surfaces
  "The surfaces of the `objects` of one `pass`. An object that is the very one that `previous` had there keeps its own."
  [previous read-model pass [objects inherited]]
  (let [[old-objects old-inherited] (get (:inputs previous) pass)
        old-objects (when (= inherited old-inherited) (vec old-objects))
        kept (when old-objects (group-by :index (get (:by-pass previous) pass)))]
    (into []
          (comp (map-indexed (fn [index object]
                               (if (and object (identical? object (get old-objects index))
                                        (every? (comp current? :versions) (kept index)))
                                 (kept index)
                                 (->> (schema/object (:objects-path inherited) index object)
                                      (object-surfaces inherited read-model index)
                                      (map #(assoc % :pass pass :index index))))))
                cat)
          objects)))

(defn- models
  "The models behind `surfaces`. A Model hashes all its parts, so they are told apart by identity."
  [surfaces]
  (let [seen (IdentityHashMap.)]
    (into [] (comp (keep (comp :model :part)) (remove #(.put seen % true))) surfaces)))

(defn- compile-all [inputs previous]
  (let [by-pass (into [] (map-indexed (partial pass-surfaces previous (meshes/model-reader))) inputs)
        palette (zipmap (into [] (comp cat (map :name) (distinct)) by-pass) (range))
        level (::roles/level (second (first inputs)))
        surfaces (cond-> (into [] (comp cat (map-indexed (partial with-draw palette))) by-pass)
                   level roles/with-levels)
        draws #(into [] (comp (filter (partial roles/drawn? level)) (map :draw)) %)
        starts (reductions + 0 (map count by-pass))
        by-pass (mapv #(subvec surfaces %1 %2) starts (rest starts))
        models (models surfaces)]
    {:inputs inputs
     :by-pass by-pass
     :surfaces surfaces
     :draws (mapv #(Draws/of (draws %)) by-pass)
     :extent (Extent. (draws (remove (comp :unbounded? :part) surfaces)))
     :encodings (into #{} (keep (comp :encoding :state)) surfaces)
     :versions (into {} (mapcat :versions) surfaces)
     :warnings (into [] (mapcat (memfn ^Model warnings)) models)
     :unread (into [] (mapcat (memfn ^Model unread)) models)
     :sources (-> #{}
                  (into (comp (mapcat (memfn ^Model sources)) (map str)) models)
                  (into (keep (comp :file :texture :state)) surfaces)
                  (into (comp (mapcat (comp vals :textures second)) (keep :file)) inputs))}))

(defn compile-passes
  "The :draws of each of `passes`, the :surfaces that they number, and their :extent, :warnings, :unread and :sources.

  Gives back `previous` where it was made of the very same objects, as when only a camera moves."
  [passes previous]
  (let [inputs (mapv (juxt :objects inherited-by-objects) passes)
        same? (fn [[objects inherited] [old-objects old-inherited]]
                (and (identical? objects old-objects) (= inherited old-inherited)))]
    (if (and (= (count inputs) (count (:inputs previous))) (every? true? (map same? inputs (:inputs previous)))
             (up-to-date? previous))
      previous
      (compile-all inputs previous))))
