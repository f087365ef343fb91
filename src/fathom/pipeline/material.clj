(ns fathom.pipeline.material
  "Internal. The shading stage: :color, :texture and :fog."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.pipeline.cached :as cached]
   [fathom.pipeline.depth :as depth]
   [fathom.pipeline.program :as program]
   [fathom.pipeline.targets.light :as light]
   [fathom.rule :as rule]
   [fathom.scene.cache :as cache]
   [fathom.scene.schema :as schema]
   [fathom.scene.shared :as shared])
  (:import
   (fathom.draw.state Fog Fog$Curve Fog$Source Fragment ShadingState ShadingState$Shading)
   (fathom.frame Readback Sampler$Source)
   (fathom.io Images)
   (fathom.mesh Material Mesh Texture Texture$Wrap)
   (java.awt.image BufferedImage)
   (java.util Base64)
   (java.util.function LongConsumer)))

(set! *warn-on-reflection* true)

(defn rgb [[red green blue]]
  (Fragment/rgb (double red) (double green) (double blue)))

(defn palette
  "The colour numbered `index`. Hues a golden angle apart keep neighbours unlike, and never come round again."
  [index]
  (let [hue (+ 0.58 (* 0.381966 index))
        strength (nth [0.24 0.3 0.18] (mod (quot index 5) 3))]
    (mapv #(+ 0.68 (* strength (StrictMath/cos (* 2 Math/PI (- hue %))))) [0.0 (/ 3.0) (/ 2.0 3)])))

(def ^:private checker
  (memoize (fn [squares [a b]] (Texture/checker squares (rgb a) (rgb b)))))

(defn- decode [data path]
  (let [encoded (try
                  (.decode (Base64/getDecoder) ^String (str/replace-first data #"^data:[^,]*;base64," ""))
                  (catch IllegalArgumentException _
                    (rule/refuse! path data ". It must be an image in base64, or a data: URL of one.")))]
    (Images/texture encoded (error/brief path) (reify LongConsumer (accept [_ _pixels])))))

(defn- of-picture
  "Returns a copy of the colours of a frame or an image."
  [picture]
  (let [^BufferedImage image (if (schema/frame? picture) (Readback/color (.pixels ^Sampler$Source picture)) picture)]
    (Texture/ofArgb (.getWidth image) (.getHeight image) (Images/argb image))))

(defn- target-of [targets path target-name]
  (or (some (fn [[k frame]] (when (= (schema/id-text k) (schema/id-text target-name)) frame)) targets)
      (rule/refuse! (conj path :target) target-name ", which is not among the scene's :targets. "
                    (when (seq targets) (error/suggestion target-name (keys targets))))))

(defn- stated-texture [{:keys [file data colors wrap target] squares :checker :as spec} path targets]
  (when-not (= 1 (count (filter some? [file squares data target])))
    (rule/refuse! path spec ". It needs either :file or :checker, or else :data, :target or :shared."))
  (let [^Texture picture (cond
                           file (cache/texture file)
                           target (of-picture (target-of targets path target))
                           data (decode data (conj path :data))
                           :else (checker squares (or colors [[1 1 1] [0.45 0.45 0.45]])))
        [along-u along-v] (map #(Texture$Wrap/valueOf (depth/enum-name %)) (or wrap [:repeat :repeat]))]
    (.wrapped picture along-u along-v)))

(def ^:private embedded-texture (cached/weakly stated-texture))

(defn texture
  "Returns the Texture of a mesh `part` whose `state` is at `path`, or nil."
  [path state {:keys [^Mesh mesh ^Material material]}]
  (if-not (:texture state)
    (some-> material .texture)
    (let [[spec-path spec] (shared/resolve state :textures (conj path :texture) (:texture state))
          result (if (map? spec)
                   ((if (:data spec) embedded-texture stated-texture) spec spec-path (:targets state))
                   (of-picture spec))]
      (when-not (.uvs mesh)
        (error/fail! (error/brief (conj path :texture)) " needs a mesh with texture coordinates, such as :uvs."))
      result)))

(defn changeable
  "Returns what a part in `state` was made of that can change in place: a var, a frame or an image."
  [{:keys [fragment texture targets] :as state}]
  (let [[path spec] (when texture (shared/resolve state :textures [] texture))]
    (concat (filter var? [(some-> fragment program/function)])
            (cond
              (map? spec) (some->> (:target spec) (target-of targets path) vector)
              spec [spec]))))

(defn version
  "Returns a value that is another once one of those has changed. An image cannot tell."
  [source]
  (cond
    (var? source) @source
    (schema/frame? source) (.drawList (.pixels ^Sampler$Source source))
    :else (Object.)))

(defn- ->fog [{:keys [mode source color start end density table-size]
               :or {mode :linear source :eye-depth start 0 end 1 density 1 table-size 64}}
              background]
  (when (and (= :linear mode) (== start end))
    (rule/refuse! [:fog :end] end ", and so is :start. They must differ."))
  (when-not (= :none mode)
    (Fog. (Fog$Curve/valueOf (depth/enum-name mode)) (Fog$Source/valueOf (depth/enum-name source))
          (rgb (or color background)) start end density table-size)))

(defn ->java
  "The ShadingState of a mesh `part` whose `state` is at `path`, and whose object has the `id`.
  `palette-index` colours it if nothing else does."
  ^ShadingState [path id {:keys [shading color material fog fragment background targets] :as state} part texture palette-index]
  (let [vertex-colors? (and (nil? color) (some? (.colors ^Mesh (:mesh part))))
        lighting (light/on-surface state)
        base-color (or (:color material) (some-> ^Material (:material part) .color))]
    (ShadingState. (ShadingState$Shading/valueOf (depth/enum-name (:type shading)))
      (rgb (or color base-color (if (or texture vertex-colors?) [1 1 1] (palette palette-index))))
      vertex-colors?
      texture
      (some-> fog (->fog background))
      (cond-> (when fragment (program/->java (conj path :fragment) fragment {:id id :targets (or targets {})}))
        lighting (program/lit lighting targets)))))
