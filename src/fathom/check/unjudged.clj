(ns fathom.check.unjudged
  "Internal. Sentences on whatever a verdict does not cover."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.check :as check]
   [fathom.number :as number]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.draw Draw)
   (fathom.mesh Model Origin$Gltf Part)
   (fathom.surface Appearance)
   (java.util IdentityHashMap)))

(set! *warn-on-reflection* true)

(def ^:private most-named 3)

(defn listed
  "Returns the first few of the object `names` as a phrase: \"a, b, c and 12 more\"."
  [names]
  (let [texts (map schema/id-text (distinct names))
        more (- (count texts) most-named)
        items (if (> more 1) (concat (take most-named texts) [(str (number/whole more) " more")]) texts)]
    (if (next items) (str (str/join ", " (butlast items)) " and " (last items)) (first items))))

(defn- draw ^Draw [surface]
  (:draw surface))

(defn- blended? [surface]
  (.blends (.alpha (draw surface))))

(defn- lines? [surface]
  (or (.wireframe (.faces (draw surface))) (pos? (.lineCount (.mesh (draw surface))))))

(defn- moves? [^Part part]
  (let [origin (.origin part)]
    (and (instance? Origin$Gltf origin)
         (let [^Origin$Gltf origin origin]
           (or (.skinned origin) (.morphed origin) (nat-int? (.animatedNode origin)))))))

(defn- moving
  "Returns those of `surfaces` that their model files animate. A Model hashes all its parts, so it is kept by identity."
  [surfaces]
  (let [known (IdentityHashMap.)
        names (fn [^Model model]
                (or (.get known model)
                    (doto (into #{} (comp (filter moves?) (map (memfn ^Part name))) (.parts model))
                      (->> (.put known model)))))]
    (filter (fn [{{:keys [model name]} :part}] (and model ((names model) name))) surfaces)))

(def ^:private limits
  [[blended? "Blended surfaces are judged against opaque ones, but not for their order among themselves: "]
   [lines? "Lines are judged where a face hides them, but not against each other: "]])

(defn- partly-read
  "Returns the surfaces of the fights that look clean, but might not with all of their material."
  [views]
  (for [fight (mapcat :fights views)
        :when (not (:visible? fight))
        surface (mapcat fight [::check/front ::check/back])
        :when (and (not (Appearance/isKnown (draw surface))) (seq (.unread (.material (draw surface)))))]
    surface))

(defn- sentence [opening surfaces]
  (when (seq surfaces)
    (str opening (listed (map :name surfaces)) ".")))

(defn sentences
  "Returns what was not judged in `checked`, a result of fathom.check.views/of."
  [{:keys [plan views]}]
  (let [{exempt true judged false} (group-by #(false? (get-in % [:state :check?])) (get-in plan [:objects :surfaces]))]
    (filterv some?
             (concat [(sentence "The scene leaves these out with :check? false: " exempt)]
                     (for [[applies? opening] limits]
                       (sentence opening (filter applies? judged)))
                     [(sentence "Parts that are animated, skinned or morphed are judged in one pose: " (moving judged))
                      (sentence "Some overlaps look the same only as far as their material was read: "
                                (partly-read views))
                      (when (:lens plan) "The view is judged through the pinhole alone, without its :distortion.")
                      (when (some #(< 1 (:camera-count %)) views)
                        "Passes with different cameras are not compared with each other.")]))))
