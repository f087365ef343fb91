(ns fathom.scene.schema
  "Internal. Every key of the scene map, with the rule for its value. docs/scene.md says what they mean."
  {:no-doc true}
  (:require
   [fathom.error :as error]
   [fathom.presets :as presets]
   [fathom.rule :as rule :refer [choice number point positive table]]
   [fathom.scene.schema.camera :as camera]
   [fathom.scene.schema.stencil :as stencil])
  (:import
   (fathom.frame Sampler$Source)
   (fathom.mesh Mesh)
   (java.awt.image BufferedImage)))

(def format-version 1)

(defn- version [path value]
  (when (and (number? value) (> value format-version))
    (rule/refuse! path value ", and this release of fathom reads version " format-version ". Upgrade fathom."))
  ((rule/whole 1 format-version) path value))

(defn- depth-format [path value]
  (let [k (rule/as-keyword value)]
    (if (and (keyword? k) (re-matches #":(float32|unorm([1-9]|[12]\d|3[0-2]))" (str k)))
      k
      (rule/refuse! path value ". " (error/suggestion value [:unorm16 :unorm24 :unorm32 :float32])
                    ", or :unormK for any K from 1 to 32."))))

(defn- scale [path value]
  ((if (number? value) number point) path value))

(def ^:private id (rule/where (some-fn keyword? string? int? symbol?) "a keyword, a string or a whole number"))

(defn id-text
  "The text of an id or of a part's name, by which :sign and \"sign\" are the same."
  [id]
  (if (keyword? id) (subs (str id) 1) (str id)))

(defn- by-name
  "The rule for a map from names, which it returns as text, to values that follow `rule`."
  [rule description]
  (let [names (rule/where map? description)]
    (fn [path value]
      (into {} (for [[k v] (names path value)] [(id-text k) (rule (conj path k) v)])))))

(def ^:private axis (choice [:y :z]))

(def ^:private transform
  (let [step (table {:translate point :rotate point :scale scale :matrix rule/matrix})]
    (fn [path value]
      ((if (sequential? value) (rule/each step) step) path value))))

(def shapes [:cube :plane :quad :sphere :cylinder :cone :torus])

(def ^:private mesh-source
  {:part :file :up :file, :size :shape :segments :shape
   :triangles :positions :lines :positions :colors :positions :alphas :positions :uvs :positions
   :normals :positions})

(def ^:private mesh
  (let [rows (rule/where (some-fn sequential? rule/array?) "a vector, or an array of numbers")
        rules (table {:file rule/file :part rule/text :up axis
                      :shape (choice shapes) :size scale :segments (rule/whole 3 2048)
                      ;; Their items are checked as they become arrays, which happens once.
                      :positions rows :triangles rows :lines rows
                      :colors rows :alphas rows :uvs rows :normals rows
                      :shared id})]
    (fn [path value]
      (let [spec (if (instance? Mesh value) value (rules path value))]
        (when (and (map? spec) (not= 1 (count (filter spec [:file :shape :positions :shared]))))
          (rule/refuse! path value ". It needs exactly one of :file, :shape, :positions and :shared."))
        (doseq [k (when (map? spec) (keys spec))
                :let [source (mesh-source k k)]
                :when (not (spec source))]
          (rule/refuse! path value ", but " k " goes with " source "."))
        spec))))

(def ^:private fragment
  (let [function (rule/where #(or (fn? %) (var? %)) "a Clojure function, which a scene file cannot hold")
        declared (table {:fn function :writes-depth? rule/boolean :discards? rule/boolean})]
    (fn [path value]
      (if (and (map? value) (not (fn? value)))
        (doto (declared path value) (->> :fn (function (conj path :fn))))
        (function path value)))))

(def ^:private encoding (choice [:projective :linear :log]))

(def inherited
  "The keys that a scene or a pass sets for all its objects, and that each object may override."
  (merge
    stencil/draw-keys
    {:encoding encoding
     :depth-range (table {:near number :far number})
     :depth-func (table {:compare stencil/compare-function
                         :enabled? rule/boolean
                         :write? rule/boolean})
     :polygon-offset (table {:factor number :units number :clamp number})
     :cull (choice [:none :back :front])
     :front-face (choice [:screen :mesh])
     :shading (table {:type (choice [:lambert :unlit :none :depth :linear-depth])})
     :wireframe? rule/boolean
     :line-width (rule/whole 1 64)
     :fragment fragment
     :fog (table {:mode (choice [:linear :exp :exp2 :none])
                  :source (choice [:eye-depth :ray-distance :vertex :window-depth :table])
                  :color rule/color :start number :end number :density positive
                  :table-size (rule/whole 1 65536)})}))

(defn frame? [value]
  (instance? Sampler$Source value))

(def ^:private stated-texture
  (table {:file rule/file
          :target id
          :data rule/text
          :checker (rule/whole 1 4096)
          :colors (rule/tuple 2 rule/color "two colours")
          :shared id
          :wrap (rule/tuple 2 (choice [:repeat :clamp :mirror]) "two of :repeat, :clamp and :mirror, for u and v")}))

(defn- texture [path value]
  (if (or (frame? value) (instance? BufferedImage value)) value (stated-texture path value)))

(def ^:private part-keys
  (assoc inherited
         :color rule/color
         :texture texture
         :opacity rule/fraction
         :blend? rule/boolean
         :alpha-cutoff rule/fraction
         :material (table {:name rule/text :color rule/color :emission rule/color
                           :metallic rule/fraction :roughness rule/fraction :unread (rule/each rule/text)})
         :transform transform
         :casts-shadow? rule/boolean
         :receives-shadow? rule/boolean
         :shadow-cull (:cull inherited)
         :check? rule/boolean))

(def ^:private object-keys
  (table (assoc part-keys
                :id id
                :mesh mesh
                :parts (by-name (table part-keys) "a map from a part's name to its overrides"))))

(def ^:private sequence-of-objects (rule/where sequential? "a vector of objects"))

(defn object
  "The `value` at `index` of the objects at `path`, checked. A message names it by its id, as a patch does."
  [path index value]
  (let [path (conj path (or (when (map? value) (:id value)) index))
        checked (object-keys path value)]
    (when-not (:mesh checked)
      (error/fail! (error/brief path) " needs a :mesh, such as {:shape :cube}."))
    checked))

(defn objects
  "The rule for :objects."
  [path value]
  (into [] (map-indexed (partial object path)) (sequence-of-objects path value)))

(def view-keys
  "The keys that a pass may set too."
  (assoc inherited
         :viewport (let [offset (rule/whole -16383 16383)
                         side (rule/whole 1 16384)]
                     (table {:x offset :y offset :width side :height side}))
         :camera camera/camera
         :projection camera/projection
         :depth-buffer (table {:format depth-format
                               :encoding encoding
                               :samples (comp long (rule/where #(and (number? %) (#{1.0 2.0 4.0 8.0} (double %))) "1, 2, 4 or 8"))
                               :resolve (choice [:sample-zero :min :max :average])
                               :log-curve (choice [:ratio :from-eye :from-near])
                               :offset-in-shader? rule/boolean
                               :clear number})
         :arithmetic (table {:precision (choice [:float32 :float64])
                             :matrices (choice [:precomposed :separate :camera-relative :view-projection])
                             :interpolation (choice [:exact :snapped])
                             :subpixel-bits (rule/whole 4 8)
                             :origin point})
         :clear-stencil stencil/value
         :order (choice [:given :listed :painter])))

(defn- targets
  "The rule for :targets. Their names stay as they are written, since a shader asks for them so."
  [path value scene-rule]
  (reduce-kv #(assoc %1 %2 (if (frame? %3) %3 (scene-rule (conj path (id path %2)) %3)))
             {}
             ((rule/where map? "a map from names to frames or partial scenes") path value)))

(def ^:private light
  (table (assoc (select-keys view-keys [:camera :projection :arithmetic :cull :polygon-offset])
                :viewport (table {:width (rule/whole 1 16384) :height (rule/whole 1 16384)})
                :depth-buffer (table {:format depth-format})
                :bias number :normal-bias number :filter (choice [:nearest :pcf]) :shadows? rule/boolean
                :radius (rule/where #(and (number? %) (<= 0 % 16)) "a number of texels from 0 to 16"))))

(defn- scene-keys [objects-rule]
  (assoc view-keys
         :targets #(targets %1 %2 (table (scene-keys objects-rule)))
         :light light
         :version version
         :preset (choice (sort (keys presets/by-name)))
         :up axis
         :background rule/color
         :meshes (by-name mesh "a map from names to meshes")
         :textures (by-name texture "a map from names to textures")
         :warnings (rule/each rule/text)
         :objects objects-rule
         :passes (rule/each (table (assoc view-keys :objects objects-rule :clear-depth? rule/boolean)))))

(def top-level-keys (sort (keys (scene-keys objects))))

(defn- version-first
  "`rule`, after a look at the :version: a later format may have keys that this one does not know."
  [rule]
  (fn [path value]
    (some->> (:version value) (version (conj path :version)))
    (rule path value)))

(def scene
  "The rule for a whole scene."
  (version-first (table (scene-keys objects))))

(def settings
  "The rule for a scene but for its objects, which stay the very same value."
  (version-first (table (scene-keys sequence-of-objects))))
