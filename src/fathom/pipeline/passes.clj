(ns fathom.pipeline.passes
  "Internal. A scene as its passes, each with every default that needs no object."
  {:no-doc true}
  (:require
   [fathom.pipeline.camera :as camera]
   [fathom.pipeline.depth :as depth]
   [fathom.pipeline.lens :as lens]
   [fathom.pipeline.preset :as preset]
   [fathom.pipeline.projection :as projection]
   [fathom.pipeline.viewport :as viewport]
   [fathom.rule :as rule]
   [fathom.scene.schema :as schema]))

(defn override
  "`general` with the keys of `specific` laid over it, one level deep. A camera, function or texture is replaced whole."
  [general specific]
  (reduce-kv (fn [result k value]
               (if (and (map? value) (not (#{:camera :fragment :texture} k)))
                 (update result k merge value)
                 (assoc result k value)))
             general
             specific))

(defn- with-defaults [settings]
  (let [viewport (viewport/complete (:viewport settings))
        settings (camera/from-file settings)]
    (-> {:cull :none :shading {:type :lambert} :up :y :background [0.09 0.1 0.12] :order :given}
        (override (preset/settings settings))
        (override settings)
        (assoc :viewport viewport)
        (update :projection projection/with-lens viewport)
        ;; A lens finds its triangles by the ids that colour leaves.
        (cond-> (lens/distorts? settings) (update-in [:shading :type] #(if (= :none %) :unlit %)))
        depth/complete)))

(defn- share-buffer
  "`scene` with the format and the encoding that any pass states: the passes draw into one buffer."
  [scene]
  (reduce (fn [scene [index k]]
            (let [path [:passes index :depth-buffer k]
                  stated (get-in scene path)
                  shared (or (get-in scene [:depth-buffer k]) stated)]
              (when (and stated (not= stated shared))
                (rule/refuse! path stated ", but all passes share one buffer, which is " shared "."))
              (cond-> scene stated (assoc-in [:depth-buffer k] shared))))
          scene
          (for [index (range (count (:passes scene))), k [:format :encoding :log-curve :samples :resolve]] [index k])))

(defn- base [scene]
  (dissoc scene :passes :objects :version))

(defn settings
  "The scene's own keys, checked and with their defaults, but without objects or passes."
  [scene]
  (with-defaults (base (share-buffer (schema/settings [] scene)))))

(defn of
  "Returns what `scene` draws in turn: its settings, each with :objects, the :path of the pass and the :objects-path.

  :stated has the :cull and the :write? that the scene or the pass itself gives, since those overrule a material.
  A pass without :objects draws the scene's. If no pass does, they are drawn first, in a pass of their own."
  [scene]
  (let [{:keys [objects passes] :as scene} (share-buffer (schema/settings [] scene))
        own-pass? (or (empty? passes) (and (seq objects) (every? :objects passes)))]
    (vec (for [[path pass] (concat (when own-pass? [[[] {}]])
                                   (map-indexed (fn [index pass] [[:passes index] pass]) passes))
               :let [first? (or (empty? path) (and (not own-pass?) (zero? (peek path))))
                     own (override (cond-> (base scene) (not first?) (dissoc :clear-stencil)) pass)]]
           (assoc (with-defaults own)
                  :stated {:cull (:cull own) :write? (:write? (:depth-func own))}
                  :path path
                  :objects (:objects pass objects)
                  :objects-path (conj (if (:objects pass) path []) :objects))))))
