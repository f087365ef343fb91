(ns fathom.check.explain
  "Internal. One pixel's history."
  {:no-doc true}
  (:require
   [clojure.string :as str]
   [fathom.check :as check]
   [fathom.error :as error]
   [fathom.io.table :as table]
   [fathom.number :refer [text]]
   [fathom.pipeline :as pipeline]
   [fathom.pipeline.frame :as frame]
   [fathom.scene.schema :as schema])
  (:import
   (fathom.check History History$Entry)
   (fathom.draw DrawCall)
   (java.util Locale)))

(set! *warn-on-reflection* true)

(defn- enum-keyword [^Enum value]
  (keyword (.toLowerCase (.name value) Locale/ROOT)))

(defn- fragment [surfaces ^History$Entry entry]
  (let [^DrawCall call (.call entry)]
    {:object (get-in surfaces [(.surface (.-draw call)) :name])
     :pass (.-passIndex call)
     :triangle (.element call (.id entry))
     :eye-depth (.eyeDepth entry)
     :clip-z (.clipZ entry)
     :clip-w (.clipW entry)
     :ndc-depth (/ (.clipZ entry) (.clipW entry))
     :window-depth (.windowDepth entry)
     :code (Integer/toUnsignedLong (.code call (.windowDepth entry)))
     :compare (enum-keyword (.-compare call))
     :stored (Integer/toUnsignedLong (.storedCode entry))
     :outcome (enum-keyword (.outcome entry))
     ::color? (.-writesColor call)}))

(defn- with-truth
  "`fragments`, each with whether it is the one :shown?, and whether it is the :nearest? or level with it."
  [fragments]
  (let [contends? #(and (::color? %) (not= :discarded (:outcome %)))
        shown (last (keep-indexed #(when (and (contends? %2) (= :passed (:outcome %2))) %1) fragments))
        nearest (reduce min ##Inf (map :eye-depth (filter contends? fragments)))]
    (into []
          (map-indexed (fn [index fragment]
                         (assoc (dissoc fragment ::color?)
                                :shown? (= index shown)
                                :nearest? (and (contends? fragment)
                                               (<= (:eye-depth fragment) (+ nearest (* 1e-13 (abs nearest))))))))
          fragments)))

(defn- cells [{:keys [object triangle eye-depth clip-z clip-w ndc-depth window-depth code compare stored outcome]
               :as fragment}]
  (concat [(schema/id-text object) triangle]
          (map #(text % 9) [eye-depth clip-z clip-w ndc-depth window-depth])
          [code (name compare) stored (name outcome)
           (str/join ", " (keep (fn [[k word]] (when (fragment k) word)) [[:nearest? "nearest"] [:shown? "shown"]]))]))

(defn lines
  "The table of a `history`."
  [history]
  (if (empty? history)
    ["  No fragment covers this pixel."]
    (table/lines 1 (cons ["object" "triangle" "eye depth" "clip z" "clip w" "NDC z" "window z"
                          "code" "test" "stored" "outcome" "truth"]
                         (map cells history)))))

(defmethod print-method ::history [history ^java.io.Writer out]
  (.write out (str "\n" (str/join "\n" (lines history)))))

(defn history
  "The fragments of the pixel `x` `y` of `scene`."
  [scene x y]
  (let [{:keys [draw-list objects]} (check/showing (pipeline/plan scene))]
    (frame/check-pixel! draw-list x y)
    (-> (mapv #(fragment (:surfaces objects) %)
              (error/translating (History/of (frame/rasterizer nil) draw-list (int x) (int y))))
        with-truth
        (with-meta {:type ::history}))))
