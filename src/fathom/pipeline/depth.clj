(ns fathom.pipeline.depth
  "Internal. The depth stage: :depth-buffer, :depth-func, :depth-range, :polygon-offset and :arithmetic,
  and the tests before it."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.rule :as rule])
  (:import
   (fathom.buffer DepthFormat DepthRange Encoding)
   (fathom.draw.state Arithmetic Arithmetic$Interpolation Arithmetic$Matrices Compare DepthState DepthState$Offset EarlierTests EarlierTests$Bounds EarlierTests$Scissor Multisampling Multisampling$Resolve Stencil Stencil$Operation)))

(set! *warn-on-reflection* true)

(defn enum-name
  "\"LINEAR_DEPTH\" for :linear-depth."
  ^String [k]
  (.toUpperCase (str/replace (name k) "-" "_") java.util.Locale/ROOT))

(defn complete
  "`settings` with the defaults of the depth keys, which follow a reversed projection."
  [settings]
  (let [reversed? (get-in settings [:projection :reversed?])]
    (merge-with merge
                {:depth-range {:near 0.0 :far 1.0}
                 :depth-func {:compare (if reversed? :greater :less) :enabled? true :write? true}
                 :depth-buffer {:format :unorm24 :encoding :projective :clear (if reversed? 0.0 1.0)}
                 :arithmetic {:precision :float32 :matrices :precomposed}}
                settings)))

(defn ->format ^DepthFormat [{:keys [format]}]
  (if (= :float32 format)
    DepthFormat/FLOAT32
    (DepthFormat/unorm (parse-long (subs (name format) (count "unorm"))))))

(defn ->encoding ^Encoding [{:keys [encoding log-curve]}]
  (case (when (= :log encoding) log-curve)
    :from-eye Encoding/LOG_FROM_EYE
    :from-near Encoding/LOG_FROM_NEAR
    (Encoding/valueOf (enum-name encoding))))

(defn ->range ^DepthRange [{:keys [near far]}]
  (DepthRange. (double near) (double far)))

(defn- ->compare [k]
  (Compare/valueOf (enum-name k)))

(defn- ->stencil [{:keys [compare ref read-mask write-mask] :or {compare :always ref 0 read-mask 255 write-mask 255} :as side}]
  (let [operation #(Stencil$Operation/valueOf (enum-name (side % :keep)))]
    (Stencil. (->compare compare) ref read-mask write-mask (operation :fail) (operation :depth-fail) (operation :pass))))

(defn- ->earlier-tests [{:keys [stencil scissor] {:keys [min max] :or {min 0 max 1} :as bounds} :depth-bounds}]
  (when (< max min)
    (rule/refuse! [:depth-bounds] bounds ". Its :min cannot be above its :max."))
  (when (or stencil scissor bounds)
    (EarlierTests. (when-let [{:keys [x y width height] :or {x 0 y 0 width 65536 height 65536}} scissor]
                     (EarlierTests$Scissor. x y width height))
      (when bounds (EarlierTests$Bounds. min max))
      (some-> stencil ->stencil)
      (some-> stencil (merge (:back stencil)) ->stencil))))

(defn ->state ^DepthState [{:keys [depth-func depth-range encoding depth-buffer preset]
                            {:keys [factor units clamp] :or {factor 0 units 0 clamp 0}} :polygon-offset
                            :as state}]
  (cond-> (DepthState. (->compare (:compare depth-func))
            (:write? depth-func)
            (->range depth-range)
            (DepthState$Offset. factor units clamp (boolean (:offset-in-shader? depth-buffer)))
            (= :webgpu preset)
            (when (and encoding (not= encoding (:encoding depth-buffer)))
              (->encoding (assoc depth-buffer :encoding encoding)))
            (->earlier-tests state))
    (not (:enabled? depth-func)) .disabled))

(defn ->multisampling ^Multisampling [{:keys [samples resolve] :or {samples 1 resolve :sample-zero}}]
  (Multisampling. samples (Multisampling$Resolve/valueOf (enum-name resolve))))

(defn ->arithmetic ^Arithmetic [{:keys [precision matrices interpolation subpixel-bits]}]
  (Arithmetic. (= :float32 precision)
               (Arithmetic$Matrices/valueOf (enum-name matrices))
               (Arithmetic$Interpolation/valueOf (enum-name (or interpolation :exact)))
               (int (or subpixel-bits 8))))
