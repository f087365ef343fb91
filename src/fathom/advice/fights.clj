(ns fathom.advice.fights
  "Internal. What the fixes ask about a fight, and how they name its sides."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.check :as check]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.draw Extent)
   (fathom.mesh Model)
   (java.nio.file Path)))

(set! *warn-on-reflection* true)

(defn pair
  "Returns the names of the sides of `fight` as a set, which is the same from whichever side it is seen."
  [{:keys [front back]}]
  (hash-set front back))

(defn front
  "Returns the surfaces that belong in front. An object that several passes draw has one for each."
  [fight]
  (::check/front fight))

(defn back
  "Returns the surfaces that belong behind. The background has none."
  [fight]
  (::check/back fight))

(defn between-two?
  "Returns true for a fight that a change to one side can end: not of a part with itself, or with the background."
  [fight]
  (boolean (and (not= (:front fight) (:back fight)) (seq (back fight)))))

(defn size
  "Returns the diagonal of the box around `surfaces`."
  [surfaces]
  (.size (Extent. (mapv :draw surfaces))))

(defn one-sheet?
  "Returns true when the sides of `fight` are the two faces of one sheet: back to back, touching, and of a size."
  [fight]
  (and (::check/back-to-back? fight)
       (= :coplanar (:cause fight))
       (let [[smaller larger] (sort (map size [(front fight) (back fight)]))]
         (< larger (* 1.25 smaller)))))

(defn separable?
  "Returns true when one side of `fight` can be put in front. Either face of a sheet would then show from both sides."
  [fight]
  (and (between-two? fight) (not (one-sheet? fight))))

(defn self-overlap? [fight]
  (and (= (:front fight) (:back fight)) (= :coplanar (:cause fight)) (not= :lines (:detail fight))))

(defn model-file
  "Returns the name of the model file whose own faces lie in one plane in `fight`, or nil. `repair` can mend that file."
  [{:keys [cause detail] :as fight}]
  (let [[a b] (map first [(front fight) (back fight)])
        ^Model model (:model (:part a))]
    (when (and model (empty? (.unread model)) (= :coplanar cause) (nil? detail) (identical? model (:model (:part b)))
               ;; The scene has neither drawn one part twice, nor moved one onto the other.
               (= (= (:path a) (:path b)) (= (:name (:part a)) (:name (:part b))))
               (apply = (map (juxt :transform :parent) [a b])))
      (str (.getFileName ^Path (first (.sources model)))))))

(defn overlap-note
  "Returns the sentences for a mesh that overlaps itself in `fight`. They name `repair` only if that takes its file."
  [fight]
  (str (schema/id-text (:front fight)) " overlaps itself. "
       (if (model-file fight) "Use `repair` to remove the overlap." "Take the overlap out of its mesh.")))

(defn precision?
  "Returns true when the two sides are apart, and only the buffer or the arithmetic loses the gap."
  [fight]
  (contains? #{:storage :arithmetic} (:cause fight)))

(defn depth-precision?
  "Returns true when finer depth can end `fight`. It cannot end one that comes from where corners or lines land."
  [fight]
  (and (precision? fight) (not (#{:snapping :lines :matrix-order} (:detail fight)))))

(defn farthest
  "Returns the greatest distance from the eye at which any of `fights` lies."
  [fights]
  (reduce max 0.0 (map abs (mapcat :eye-depth fights))))

(def longest-shift
  "As a share of the distance from the eye. A surface that goes farther is no longer where it was meant to be."
  0.02)

(defn sides-text [{:keys [front back]}]
  (str (schema/id-text front) " and " (if (= front back) "itself" (schema/id-text back))))

(defn owner
  "Returns the name of the object or part that a patch `path` leads into."
  [path]
  (let [[_ id parts part] (drop-while #(not= :objects %) path)]
    (str (schema/id-text id) (when (= :parts parts) (str "/" part)))))

(defn listed
  "Returns the first few of `phrases`, joined, and how many more there are."
  [phrases]
  (str (str/join "; " (take 3 phrases)) (when (< 3 (count phrases)) (str "; and " (- (count phrases) 3) " more"))))
