(ns fathom.pipeline.depth
  "Internal. The depth stage: :depth-buffer, :depth-func, :depth-range, :polygon-offset and :arithmetic."
  {:no-doc true}
  (:require
   [clojure.string :as str])
  (:import
   (fathom.buffer DepthFormat DepthRange Encoding)
   (fathom.draw.state Arithmetic Arithmetic$Interpolation Arithmetic$Matrices Compare DepthState)))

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

(defn ->state ^DepthState [{:keys [depth-func depth-range polygon-offset offset-in-shader?]}]
  (cond-> (DepthState. (Compare/valueOf (enum-name (:compare depth-func)))
                       (:write? depth-func)
                       (->range depth-range)
                       (double (:factor polygon-offset 0))
                       (double (:units polygon-offset 0))
                       (boolean offset-in-shader?))
    (not (:enabled? depth-func)) .disabled))

(defn ->arithmetic ^Arithmetic [{:keys [precision matrices interpolation subpixel-bits]}]
  (Arithmetic. (= :float32 precision)
               (Arithmetic$Matrices/valueOf (enum-name matrices))
               (Arithmetic$Interpolation/valueOf (enum-name (or interpolation :exact)))
               (int (or subpixel-bits 8))))
