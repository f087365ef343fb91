(ns fathom.pipeline.material
  "Internal. The shading stage: :color, :texture, :fog and :fragment."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.error :as error]
   [fathom.pipeline.cached :as cached]
   [fathom.pipeline.depth :as depth]
   [fathom.rule :as rule]
   [fathom.scene.cache :as cache]
   [fathom.scene.shared :as shared])
  (:import
   (fathom.draw.state Fog Fog$Curve Fog$Source Fragment FragmentProgram ShadingState ShadingState$Shading)
   (fathom.io Images)
   (fathom.mesh Material Mesh Texture Texture$Wrap)
   (java.util Base64)
   (java.util.function Consumer LongConsumer)))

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

(defn- stated-texture [{:keys [file data colors wrap] squares :checker :as spec} path]
  (when-not (= 1 (count (filter some? [file squares data])))
    (rule/refuse! path spec ". It needs either :file or :checker, or else :data or :shared."))
  (let [^Texture picture (cond
                           file (cache/texture file)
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
          result ((if (:data spec) embedded-texture stated-texture) spec spec-path)]
      (when-not (.uvs mesh)
        (error/fail! (error/brief (conj path :texture)) " needs a mesh with texture coordinates, such as :uvs."))
      result)))

(defn- ->fog [{:keys [mode source color start end density table-size]
               :or {mode :linear source :eye-depth start 0 end 1 density 1 table-size 64}}
              background]
  (when (and (= :linear mode) (== start end))
    (rule/refuse! [:fog :end] end ", and so is :start. They must differ."))
  (when-not (= :none mode)
    (Fog. (Fog$Curve/valueOf (depth/enum-name mode)) (Fog$Source/valueOf (depth/enum-name source))
          (rgb (or color background)) start end density table-size)))

(defn- fragment-map [^Fragment fragment]
  {:x (.-x fragment) :y (.-y fragment) :z (.-windowDepth fragment) :w (.-inverseClipW fragment)
   :eye-depth (.-eyeDepth fragment)
   :uv [(.-u fragment) (.-v fragment)]
   :color [(.-red fragment) (.-green fragment) (.-blue fragment)]})

(defn- undeclared! [path action flag]
  (error/fail! (error/brief path) " " action ", which moves the depth test and so must be declared: {:fn f "
               flag " true}."))

(defn- ->program [path fragment]
  (let [{f :fn :keys [writes-depth? discards?]} (if (map? fragment) fragment {:fn fragment})
        number (rule/where number? "a number")
        result-rule (rule/table {:color (rule/tuple 3 number "[red green blue]") :depth number :discard? rule/boolean})
        result-path (conj path 'result)]
    (FragmentProgram.
      (reify Consumer
        (accept [_ given]
          (let [^Fragment fragment given
                {[red green blue] :color :keys [depth discard?]} (some->> (f (fragment-map fragment))
                                                                          (result-rule result-path))]
            (when red
              (set! (.-red fragment) (double red))
              (set! (.-green fragment) (double green))
              (set! (.-blue fragment) (double blue)))
            (when depth
              (when-not writes-depth? (undeclared! path "sets :depth" :writes-depth?))
              (set! (.-windowDepth fragment) (double depth)))
            (when discard?
              (when-not (or discards? writes-depth?) (undeclared! path "discards" :discards?))
              (set! (.-discarded fragment) true)))))
      (boolean writes-depth?)
      (boolean discards?))))

(defn ->java
  "The ShadingState of a mesh `part` whose `state` is at `path`. `palette-index` colours it if nothing else does."
  ^ShadingState [path {:keys [shading color material fog fragment background]} part texture palette-index]
  (let [vertex-colors? (and (nil? color) (some? (.colors ^Mesh (:mesh part))))
        base-color (or (:color material) (some-> ^Material (:material part) .color))]
    (ShadingState. (ShadingState$Shading/valueOf (depth/enum-name (:type shading)))
      (rgb (or color base-color (if (or texture vertex-colors?) [1 1 1] (palette palette-index))))
      vertex-colors?
      texture
      (some-> fog (->fog background))
      (some->> fragment (->program (conj path :fragment))))))
