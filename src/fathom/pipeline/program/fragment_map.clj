(ns fathom.pipeline.program.fragment-map
  "Internal. The map that a fragment function is given. It holds bare numbers, and makes a value when that is asked for."
  {:no-doc true}
  (:import
   (clojure.lang IPersistentMap)
   (fathom.draw.state Span)
   (java.util Map)))

(set! *warn-on-reflection* true)

(def ^:private all-keys [:x :y :z :w :eye-depth :uv :color :alpha :position :normal :front? :id :targets])

(defn- whole ^IPersistentMap [fragment]
  (zipmap all-keys (map #(get fragment %) all-keys)))

(deftype FragmentMap [^double x ^double y ^double z ^double w ^double eye-depth ^double u ^double v
                      ^double red ^double green ^double blue ^double alpha ^double px ^double py ^double pz
                      ^double nx ^double ny ^double nz ^boolean front? context]
  clojure.lang.MapEquivalence
  IPersistentMap
  (valAt [this k] (.valAt this k nil))
  (valAt [_ k absent]
    (case k
      :x x :y y :z z :w w :eye-depth eye-depth :alpha alpha :front? (if front? true false)
      :uv [u v] :color [red green blue] :position [px py pz] :normal [nx ny nz]
      (:id :targets) (k context)
      absent))
  (containsKey [this k] (contains? (whole this) k))
  (entryAt [this k] (find (whole this) k))
  (seq [this] (seq (whole this)))
  (count [_] (count all-keys))
  (cons [this entry] (conj (whole this) entry))
  (empty [_] {})
  (equiv [this other] (= (whole this) other))
  (assoc [this k value] (assoc (whole this) k value))
  (without [this k] (dissoc (whole this) k))
  (iterator [this] (.iterator (whole this)))

  clojure.lang.IHashEq
  (hasheq [this] (hash (whole this)))

  clojure.lang.IFn
  (invoke [this k] (get this k))
  (invoke [this k absent] (get this k absent))

  Map
  (size [this] (count this))
  (get [this k] (get this k))
  (entrySet [this] (.entrySet ^Map (whole this))))

(defn of
  "Returns the map of the fragment at `index` of `span`. The `context` has its :id and the :targets."
  [^Span span ^long index context]
  (FragmentMap. (+ (.-x span) index) (.-y span) (aget (.-windowDepth span) index) (aget (.-inverseClipW span) index)
                (aget (.-eyeDepth span) index) (aget (.-u span) index) (aget (.-v span) index)
                (aget (.-red span) index) (aget (.-green span) index) (aget (.-blue span) index)
                (aget (.-alpha span) index)
                (aget (.-positionX span) index) (aget (.-positionY span) index) (aget (.-positionZ span) index)
                (aget (.-normalX span) index) (aget (.-normalY span) index) (aget (.-normalZ span) index)
                (aget (.-front span) index) context))
