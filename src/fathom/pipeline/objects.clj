(ns fathom.pipeline.objects
  "Internal. The objects of a scene's passes as Java draws, one for each part of each mesh."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.pipeline.depth :as depth]
   [fathom.pipeline.material :as material]
   [fathom.pipeline.meshes :as meshes]
   [fathom.pipeline.passes :as passes]
   [fathom.pipeline.transform :as transform]
   [fathom.scene.patch :as patch]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.draw Draw Draw$Faces Extent)
   (fathom.draw.state Cull)
   (fathom.mesh Model)
   (java.util IdentityHashMap List)))

(set! *warn-on-reflection* true)

(def ^:private inherited-keys
  (conj (keys schema/inherited) :up :background :objects-path))

(defn- check-part-names! [path overrides parts]
  (when-let [unknown (first (remove (set (map :name parts)) (keys overrides)))]
    (error/fail! (error/brief (conj path :parts unknown)) " names no part of the mesh. "
                 (when (:name (first parts)) (error/suggestion unknown (map :name parts))))))

(defn- object-surfaces
  "A surface for each part of `object`: its :name in reports, its :path in patches, its :state and its :part."
  [{:keys [objects-path up] :as inherited} read-model index object]
  (let [id (patch/object-id index object)
        path (conj objects-path id)
        parts (meshes/parts (conj path :mesh) (:mesh object) up read-model)
        state (passes/override inherited (dissoc object :mesh :parts :transform))
        placed (transform/matrix (conj path :transform) (:transform object))
        ;; Without ids, the first objects of two passes are still two objects.
        label (if (or (:id object) (= [:objects] objects-path)) id (str "pass " (second objects-path) " object " id))]
    (check-part-names! path (:parts object) parts)
    (for [{part-name :name :as part} parts
          :let [own (get (:parts object) part-name)
                part-path (conj path :parts part-name)]]
      {:name (if (next parts) (str (schema/id-text label) "/" part-name) label)
       :path (if (or (next parts) own) part-path path)
       :state (passes/override state own)
       :part part
       :transform (if (or (next parts) own) (:transform own) (:transform object))
       :parent (when (or (next parts) own) placed)
       :model (transform/product placed
                                 (some->> (:transform own) (transform/matrix (conj part-path :transform)))
                                 (:matrix part))})))

(defn- ->draw [index palette-index {:keys [path state part model]}]
  (Draw/of index (:mesh part) model
           (depth/->state state)
           (Draw$Faces. (Cull/valueOf (depth/enum-name (:cull state))) (:wireframe? state false) (:line-width state 1))
           (material/->java path state part palette-index)))

(defn- with-draw
  "`surface` with the :draw numbered `index`. One that it has from an earlier frame is kept while it is right."
  [palette index {:keys [numbers] :as surface}]
  (let [palette-index (palette (:name surface))]
    (if (= numbers [index palette-index])
      surface
      (assoc surface :numbers [index palette-index] :draw (->draw index palette-index surface)))))

(defn- pass-surfaces
  "The surfaces of the `objects` of one `pass`. An object that is the very one that `previous` had there keeps its own."
  [previous read-model pass [objects inherited]]
  (let [[old-objects old-inherited] (get (:inputs previous) pass)
        old-objects (when (= inherited old-inherited) (vec old-objects))
        kept (when old-objects (group-by :index (get (:by-pass previous) pass)))]
    (into []
          (comp (map-indexed (fn [index object]
                               (if (and object (identical? object (get old-objects index)))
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
        surfaces (into [] (comp cat (map-indexed (partial with-draw palette))) by-pass)
        starts (reductions + 0 (map count by-pass))
        by-pass (mapv #(subvec surfaces %1 %2) starts (rest starts))
        models (models surfaces)]
    {:inputs inputs
     :by-pass by-pass
     :surfaces surfaces
     :draws (mapv #(List/copyOf (mapv :draw %)) by-pass)
     :extent (Extent. (mapv :draw surfaces))
     :warnings (into [] (mapcat (memfn ^Model warnings)) models)
     :sources (-> #{}
                  (into (comp (mapcat (memfn ^Model sources)) (map str)) models)
                  (into (keep (comp :file :texture :state)) surfaces))}))

(defn compile-passes
  "The :draws of each of `passes`, the :surfaces that they number, and their :extent, :warnings and :sources.

  Gives back `previous` where it was made of the very same objects, as when only a camera moves."
  [passes previous]
  (let [inputs (mapv (juxt :objects #(select-keys % inherited-keys)) passes)
        same? (fn [[objects inherited] [old-objects old-inherited]]
                (and (identical? objects old-objects) (= inherited old-inherited)))]
    (if (and (= (count inputs) (count (:inputs previous))) (every? true? (map same? inputs (:inputs previous))))
      previous
      (compile-all inputs previous))))
